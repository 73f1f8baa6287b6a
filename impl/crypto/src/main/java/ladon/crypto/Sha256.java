package ladon.crypto;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Encodable;
import ladon.core.crypto.Hasher;
import ladon.core.crypto.Sink;
import ladon.core.crypto.Statement;

/** SHA-256 over the core's canonical encodings. */
public final class Sha256 implements Hasher {
  public static final Sha256 HASHER = new Sha256();

  /** Longer byte strings enter as their hash, so that a payload is read only once. */
  private static final int INLINE_BYTES = 1024;

  private Sha256() {}

  public static MessageDigest newState() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  /** For long inputs. The JDK's is as fast only once its last compiler has got round to it. */
  public static MessageDigest newBulkState() {
    try {
      return Corretto.PROVIDER != null
          ? MessageDigest.getInstance("SHA-256", Corretto.PROVIDER)
          : newState();
    } catch (NoSuchAlgorithmException e) {
      return newState();
    }
  }

  private static Digest hash(byte[] array, int offset, int length) {
    MessageDigest state = newBulkState();
    state.update(array, offset, length);
    return Digest.of(state.digest());
  }

  @Override
  public Digest hash(Encodable value) {
    DigestSink sink = new DigestSink();
    value.encode(sink);
    return Digest.of(sink.state.digest());
  }

  /** What is really signed for a statement: it is worthless in any other cluster. */
  static byte[] signedBytes(Digest cluster, Statement statement) {
    return HASHER
        .hash(
            sink -> {
              cluster.encode(sink);
              statement.encode(sink);
            })
        .toArray();
  }

  private static final class DigestSink implements Sink {
    private final MessageDigest state = newState();
    private final ByteBuffer word = ByteBuffer.allocate(Long.BYTES);

    @Override
    public Sink put(long value) {
      state.update(word.clear().putLong(value).flip());
      return this;
    }

    @Override
    public Sink put(Bytes bytes) {
      put(bytes.length());
      if (bytes.length() > INLINE_BYTES) {
        bytes.digest(Sha256::hash).encode(this);
      } else {
        state.update(bytes.toArray());
      }
      return this;
    }
  }
}
