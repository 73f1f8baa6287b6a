package ladon.crypto;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.util.BigIntegers;
import org.junit.jupiter.api.Test;
import supranational.blst.P2_Affine;

/** A key has one spelling, and a signature one verdict, whichever provider is asked. */
class CanonicalFormTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final List<Ed25519> PROVIDERS = List.of(Ed25519.JDK, Ed25519.FASTEST);
  private static final BigInteger P = TWO.pow(255).subtract(BigInteger.valueOf(19));
  private static final BigInteger ORDER =
      TWO.pow(252).add(new BigInteger("27742317777372353535851937790883648493"));
  private static final String PREFIX = "302a300506032b6570032100";

  /** The base point: as a key its secret scalar is 1, and as a signature's R its nonce is. */
  private static final BigInteger BASE =
      BigInteger.valueOf(4).multiply(BigInteger.valueOf(5).modInverse(P)).mod(P);

  /** The base point plus the point of order 2, which negates both coordinates. */
  private static final BigInteger MIXED = P.subtract(BASE).setBit(255);

  private static final byte[] MESSAGE = new byte[32];

  private static String hex(BigInteger value) {
    return HEX.formatHex(
        org.bouncycastle.util.Arrays.reverse(BigIntegers.asUnsignedByteArray(32, value)));
  }

  private static BigInteger number(byte[] littleEndian) {
    return new BigInteger(1, org.bouncycastle.util.Arrays.reverse(littleEndian));
  }

  private static void assertRefused(String key, String cause) {
    for (Ed25519 provider : PROVIDERS) {
      assertThatThrownBy(() -> provider.verifier(HEX.parseHex(key), "it"), "%s", key)
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining(cause);
    }
  }

  @Test
  void pointsOfSmallOrMixedOrderAreRefusedInEverySpelling() {
    BigInteger orderEight =
        number(HEX.parseHex("26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc05"));
    List<BigInteger> points =
        new ArrayList<>(
            List.of(
                BigInteger.ZERO, ONE, P.subtract(ONE), orderEight, P.subtract(orderEight), MIXED));
    for (BigInteger y = P; y.bitLength() <= 255; y = y.add(ONE)) {
      points.add(y);
    }
    for (BigInteger point : points) {
      assertRefused(PREFIX + hex(point), "small or mixed order");
      assertRefused(PREFIX + hex(point.flipBit(255)), "small or mixed order");
    }
  }

  @Test
  void aGoodPointInAnotherWrappingIsRefused() {
    String point = hex(BASE);
    for (String key :
        List.of(
            PREFIX + point + "00",
            "30812a300506032b6570032100" + point,
            "302c300706032b65700500032100" + point,
            "302b300506032b6570032200" + point + "00",
            "302a300506032b6570032101" + point,
            point)) {
      assertRefused(key, "canonical encoding");
    }
  }

  /** Signs as the holder of the base point, with any R, and adds {@code extra} to S. */
  private static void assertVerdict(boolean valid, BigInteger r, int nonce, BigInteger extra)
      throws NoSuchAlgorithmException {
    MessageDigest hash = MessageDigest.getInstance("SHA-512");
    hash.update(HEX.parseHex(hex(r) + hex(BASE)));
    BigInteger s = number(hash.digest(MESSAGE)).add(BigInteger.valueOf(nonce)).mod(ORDER);
    for (Ed25519 provider : PROVIDERS) {
      assertThat(
              provider
                  .verifier(HEX.parseHex(PREFIX + hex(BASE)), "it")
                  .verify(MESSAGE, HEX.parseHex(hex(r) + hex(s.add(extra)))))
          .as("%s, R = %s", provider, hex(r))
          .isEqualTo(valid);
    }
  }

  @Test
  void theProvidersAgreeOnWhatOnlyAKeysHolderCanCraft() throws NoSuchAlgorithmException {
    BigInteger none = BigInteger.ZERO;
    assertVerdict(true, BASE, 1, none);
    assertVerdict(true, ONE, 0, none);
    assertVerdict(false, BASE, 1, ORDER);
    assertVerdict(false, BASE, 1, ORDER.shiftLeft(3));
    assertVerdict(false, MIXED, 1, none);
    assertVerdict(false, P.subtract(ONE), 0, none);
    assertVerdict(false, P.add(ONE), 0, none);
    assertVerdict(false, ONE.setBit(255), 0, none);
  }

  @Test
  void aBlsKeyHasOneSpelling() {
    ReplicaKeys.Public listed = ReplicaKeys.fromSeed(new byte[32]).publicKeys().get(0);
    byte[] key = listed.key().toArray();
    byte[] proof = listed.proofOfPossession().toArray();
    assertThat(Bls.provenKey(key, proof)).isNotNull();
    assertThat(Bls.provenKey(new P2_Affine(key).serialize(), proof)).isNull();
    assertThat(Bls.provenKey(Arrays.copyOf(key, key.length + 1), proof)).isNull();

    // The same point, with the field's modulus added to the second half of its coordinate.
    BigInteger modulus =
        new BigInteger(
            "1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf"
                + "6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab",
            16);
    byte[] unreduced = BigIntegers.asUnsignedByteArray(96, new BigInteger(1, key).add(modulus));
    assertThatThrownBy(() -> new P2_Affine(unreduced)).hasMessageContaining("encoding");
  }
}
