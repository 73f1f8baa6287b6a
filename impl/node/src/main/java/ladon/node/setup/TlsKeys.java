package ladon.node.setup;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import ladon.core.crypto.Bytes;
import org.bouncycastle.math.ec.ECCurve;
import org.bouncycastle.math.ec.custom.sec.SecP256R1Curve;

/** Checks P-256 keys. A party is known by its key's bytes, so a key may have only one spelling. */
final class TlsKeys {
  /** The DER of RFC 5480 for the named curve, and the tag of an uncompressed point. */
  private static final byte[] PREFIX =
      HexFormat.of().parseHex("3059301306072a8648ce3d020106082a8648ce3d03010703420004");

  private static final int KEY_BYTES = PREFIX.length + 64;

  private TlsKeys() {}

  static void requireCanonical(Bytes key, String owner) {
    if (key.length() != KEY_BYTES
        || !Arrays.equals(key.toArray(), 0, PREFIX.length, PREFIX, 0, PREFIX.length)) {
      throw new IllegalArgumentException(
          "the tls-key of %s is not a P-256 key in its canonical encoding of %d bytes"
              .formatted(owner, KEY_BYTES));
    }
  }

  /** The JDK does not look at a point until it is used. This curve has no small subgroup. */
  static void requireOnCurve(Bytes key, String owner) {
    ECCurve curve = new SecP256R1Curve();
    try {
      curve.decodePoint(Arrays.copyOfRange(key.toArray(), PREFIX.length - 1, KEY_BYTES));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the tls-key of " + owner + " is not a point of P-256", e);
    }
  }

  /** Reads a private key, which must be the one that has signed its own certificate. */
  static PrivateKey privateKey(Bytes pkcs8, X509Certificate certificate)
      throws GeneralSecurityException {
    KeyFactory factory = KeyFactory.getInstance("EC");
    ECPublicKey certified = (ECPublicKey) certificate.getPublicKey();
    ECPrivateKey read =
        (ECPrivateKey) factory.generatePrivate(new PKCS8EncodedKeySpec(pkcs8.toArray()));
    // Made anew, so that BoringSSL does not meet a spelling that only the JDK takes.
    PrivateKey key =
        factory.generatePrivate(new ECPrivateKeySpec(read.getS(), certified.getParams()));
    certificate.verify(certified);
    Signature probe = Signature.getInstance("SHA256withECDSA");
    probe.initSign(key);
    byte[] signature = probe.sign();
    probe.initVerify(certified);
    if (!probe.verify(signature)) {
      throw new GeneralSecurityException("the key is not the certificate's");
    }
    return key;
  }
}
