package ladon.sim.world;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Encodable;
import ladon.core.crypto.Hasher;
import ladon.core.crypto.Sink;

/**
 * The JDK's SHA-256 over a canonical encoding, with each byte string replaced by its own hash: a
 * simulated load repeats one payload, which is thus read only once. Not thread-safe.
 */
final class Sha256 implements Hasher, Sink {
  private final MessageDigest digest;
  private final ByteBuffer word = ByteBuffer.allocate(Long.BYTES);

  private final MessageDigest inner;

  Sha256() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
      inner = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  @Override
  public Digest hash(Encodable value) {
    value.encode(this);
    return Digest.of(digest.digest());
  }

  @Override
  public Sink put(long value) {
    digest.update(word.putLong(0, value).array());
    return this;
  }

  @Override
  public Sink put(Bytes bytes) {
    bytes.digest(this::hashOf).encode(this);
    return this;
  }

  private Digest hashOf(byte[] array, int offset, int length) {
    inner.update(array, offset, length);
    return Digest.of(inner.digest());
  }
}
