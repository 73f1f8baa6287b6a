package ladon.crypto;

import java.security.SecureRandom;
import java.util.List;
import java.util.stream.Stream;
import ladon.core.crypto.Bytes;
import supranational.blst.SecretKey;

/** A replica's secret keys: one, or the K of Ladon-opt. */
public final class ReplicaKeys {
  private static final int SEED_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final List<SecretKey> secrets;

  /** A public key with the proof that its owner holds the secret, which rules out rogue keys. */
  public record Public(Bytes key, Bytes proofOfPossession) {}

  ReplicaKeys(List<SecretKey> secrets) {
    this.secrets = secrets;
  }

  /** The keys are independent: were they related, a report's rank could be changed by anyone. */
  public static ReplicaKeys generate(int count) {
    return fromSeeds(Stream.generate(ReplicaKeys::newSeed).limit(count).toList());
  }

  static Bytes newSeed() {
    byte[] seed = new byte[SEED_BYTES];
    RANDOM.nextBytes(seed);
    return Bytes.wrap(seed);
  }

  static ReplicaKeys fromSeeds(List<Bytes> seeds) {
    return new ReplicaKeys(seeds.stream().map(seed -> secret(seed.toArray())).toList());
  }

  /** The one key that the BLS draft's KeyGen derives from a seed of at least 32 bytes. */
  public static ReplicaKeys fromSeed(byte[] seed) {
    return new ReplicaKeys(List.of(secret(seed)));
  }

  private static SecretKey secret(byte[] seed) {
    if (seed.length < SEED_BYTES) {
      throw new IllegalArgumentException("a seed needs 32 bytes, not " + seed.length);
    }
    Bls.load();
    SecretKey secret = new SecretKey();
    secret.keygen(seed);

    return secret;
  }

  public List<Public> publicKeys() {
    return secrets.stream()
        .map(s -> new Public(Bytes.wrap(Bls.publicKey(s)), Bytes.wrap(Bls.provePossession(s))))
        .toList();
  }

  byte[] sign(int key, byte[] message) {
    return Bls.sign(secrets.get(key), message);
  }
}
