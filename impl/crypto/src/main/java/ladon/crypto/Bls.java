package ladon.crypto;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import ladon.crypto.platform.NativeLibraries;
import org.jspecify.annotations.Nullable;
import supranational.blst.BLST_ERROR;
import supranational.blst.P1;
import supranational.blst.P1_Affine;
import supranational.blst.P2;
import supranational.blst.P2_Affine;
import supranational.blst.Pairing;
import supranational.blst.SecretKey;

/**
 * The proof-of-possession scheme of the IRTF's BLS signature draft, with signatures in G1: they are
 * half the size and faster to make, and keys never travel.
 *
 * <p>The binding keeps points in Java arrays, so there is no native memory to free. Its operations
 * change their receiver, so shared points are affine and only ever passed as arguments.
 */
final class Bls {
  static final int SIGNATURE_BYTES = 48;
  private static final int KEY_BYTES = 96;
  private static final String SIGNATURE_TAG = "BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_POP_";
  private static final String POSSESSION_TAG = "BLS_POP_BLS12381G1_XMD:SHA-256_SSWU_RO_POP_";

  private Bls() {}

  /** To be called before any key is made, so that a failure to load has its cause named. */
  static void load() {
    try {
      NativeLibraries.require("blst", unused -> P1.generator());
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** A message and the proven keys that are said to have signed it. */
  static final class Signed {
    private final List<P2_Affine> keys;
    private final byte[] message;

    Signed(List<P2_Affine> keys, byte[] message) {
      this.keys = keys;
      this.message = message;
    }
  }

  static byte[] publicKey(SecretKey secret) {
    return new P2(secret).compress();
  }

  static byte[] sign(SecretKey secret, byte[] message) {
    return new P1().hash_to(message, SIGNATURE_TAG).sign_with(secret).compress();
  }

  static byte[] provePossession(SecretKey secret) {
    return new P1().hash_to(publicKey(secret), POSSESSION_TAG).sign_with(secret).compress();
  }

  /** The key as a point, or null unless it is a valid key and the proof is its holder's. */
  static @Nullable P2_Affine provenKey(byte[] key, byte[] proof) {
    if (key.length != KEY_BYTES) {
      return null;
    }
    load();
    P2_Affine point;
    try {
      point = new P2_Affine(key);
    } catch (RuntimeException notAPoint) {
      return null;
    }
    boolean proven =
        !point.is_inf()
            && point.in_group()
            && verify(List.of(new Signed(List.of(point), key)), proof, POSSESSION_TAG);
    return proven ? point : null;
  }

  /** The sum, or no bytes if one is not a point. Only the sum is checked for its subgroup. */
  static byte[] aggregate(List<byte[]> signatures) {
    P1 sum = new P1();
    for (byte[] signature : signatures) {
      P1_Affine point = point(signature);
      if (point == null) {
        return new byte[0];
      }
      sum.add(point);
    }
    return sum.compress();
  }

  static boolean verify(List<Signed> parts, byte[] signature) {
    return verify(parts, signature, SIGNATURE_TAG);
  }

  private static boolean verify(List<Signed> parts, byte[] signature, String tag) {
    P1_Affine point = point(signature);
    if (point == null || !point.in_group()) {
      return false;
    }
    Pairing pairing = new Pairing(true, tag);
    boolean first = true;
    for (Signed part : parts) {
      P2 key = new P2();
      part.keys.forEach(key::add);
      // Colluders can pick keys that cancel out, and then so do their signatures. Refusing those
      // would let them spoil an honest aggregate with shares that each verify.
      if (!key.is_inf()) {
        if (pairing.aggregate(key.to_affine(), first ? point : null, part.message)
            != BLST_ERROR.BLST_SUCCESS) {
          return false;
        }
        first = false;
      }
    }
    pairing.commit();
    return !first && pairing.finalverify();
  }

  /** Null unless the bytes are a compressed point of the curve other than infinity. */
  private static @Nullable P1_Affine point(byte[] signature) {
    if (signature.length != SIGNATURE_BYTES) {
      return null;
    }
    try {
      P1_Affine point = new P1_Affine(signature);
      return point.is_inf() ? null : point;
    } catch (RuntimeException notAPoint) {
      return null;
    }
  }
}
