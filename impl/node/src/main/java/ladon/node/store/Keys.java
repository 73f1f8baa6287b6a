package ladon.node.store;

import java.nio.ByteBuffer;
import java.util.Arrays;
import ladon.core.crypto.Digest;

/** The keys of stored format 1. Numbers are big-endian, so that keys sort by epoch. */
final class Keys {
  static final byte[] OWNER = {'m', 'o'};

  /** Present from a loss or a rollback of the disk until the replica votes again. */
  static final byte[] WIPED = {'m', 'w'};

  /** How far the trace file matches the journal. */
  static final byte[] TRACE = {'m', 't'};

  /** How many writes there have been since they were first counted; see {@link WriteCount}. */
  static final byte[] WRITES = {'m', 'n'};

  static final byte FACT = 'f';
  static final byte BATCH = 'b';
  static final byte EXTENT = 'x';
  static final byte TRANSFER = 't';
  static final byte SNAPSHOT = 's';

  private static final int EPOCH_END = 1 + Long.BYTES;

  private Keys() {}

  /** A transfer's or a snapshot's key; for the other kinds, less than all of the epoch's. */
  static byte[] of(byte kind, long epoch) {
    return ByteBuffer.allocate(EPOCH_END).put(kind).putLong(epoch).array();
  }

  static byte[] fact(long epoch, long number) {
    return ByteBuffer.allocate(EPOCH_END + Long.BYTES).put(of(FACT, epoch)).putLong(number).array();
  }

  /** Of a small batch itself, or of a large one's extent. */
  static byte[] batch(byte kind, long epoch, int instance, Digest digest) {
    return ByteBuffer.allocate(EPOCH_END + Integer.BYTES + Digest.BYTES)
        .put(of(kind, epoch))
        .putInt(instance)
        .put(digest.toArray())
        .array();
  }

  static int instanceOf(byte[] batchKey) {
    return ByteBuffer.wrap(batchKey).getInt(EPOCH_END);
  }

  static Digest digestOf(byte[] batchKey) {
    return Digest.of(Arrays.copyOfRange(batchKey, EPOCH_END + Integer.BYTES, batchKey.length));
  }

  static long epochOf(byte[] key) {
    return ByteBuffer.wrap(key).getLong(1);
  }
}
