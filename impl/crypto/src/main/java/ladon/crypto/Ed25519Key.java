package ladon.crypto;

import java.nio.ByteBuffer;
import java.security.KeyPair;
import java.util.Arrays;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signature;
import ladon.core.crypto.Statement;

/** A secret Ed25519 key: a client's, or a replica's where certificates are lists of signatures. */
public final class Ed25519Key {
  private final Ed25519.Signer signer;
  private final byte[] publicKey;

  /** Reads what {@link #newSecret} wrote, or throws {@link IllegalArgumentException}. */
  public Ed25519Key(Bytes secret) {
    byte[] both = secret.toArray();
    int split = Math.max(both.length - Ed25519.X509_BYTES, 0);
    this.signer = Ed25519.FASTEST.signer(Arrays.copyOf(both, split));
    this.publicKey = Arrays.copyOfRange(both, split, both.length);
    if (!Ed25519.FASTEST
        .ownVerifier(publicKey, "the secret")
        .verify(publicKey, signer.sign(publicKey))) {
      throw new IllegalArgumentException("the two halves of the secret do not belong together");
    }
  }

  /** The private key in PKCS #8 and then the public one, which Java cannot derive from it. */
  public static Bytes newSecret() {
    KeyPair pair = Ed25519.generate();
    byte[] pkcs8 = pair.getPrivate().getEncoded();
    return Bytes.wrap(
        ByteBuffer.allocate(pkcs8.length + Ed25519.X509_BYTES)
            .put(pkcs8)
            .put(pair.getPublic().getEncoded())
            .array());
  }

  public static Ed25519Key generate() {
    return new Ed25519Key(newSecret());
  }

  /** The public key, in X.509 encoding. */
  public Bytes publicKey() {
    return Bytes.wrap(publicKey);
  }

  public Signature sign(Digest cluster, Statement statement) {
    return RawSignature.of(sign(Sha256.signedBytes(cluster, statement)));
  }

  byte[] sign(byte[] message) {
    return signer.sign(message);
  }
}
