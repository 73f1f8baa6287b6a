package ladon.node.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import ladon.core.crypto.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A request's payload: transactions that one signature covers.
 *
 * @param nonce tells the client's present life from its earlier ones
 * @param answered the client needs no result of a lower sequence number any more
 */
public record Bundle(long nonce, long answered, List<ByteBuffer> transactions) {
  public static final int MAX_TRANSACTIONS = 1024;
  public static final int HEAD_BYTES = 2 * Long.BYTES;
  static final int NOT_KEPT = -1;

  public static Bytes pack(long nonce, long answered, List<byte[]> transactions) {
    int size = HEAD_BYTES;
    for (byte[] transaction : transactions) {
      size += Integer.BYTES + transaction.length;
    }
    ByteBuffer out = ByteBuffer.allocate(size).putLong(nonce).putLong(answered);
    transactions.forEach(transaction -> out.putInt(transaction.length).put(transaction));
    return Bytes.wrap(out.array());
  }

  /** Reads a payload. One that a faulty client has malformed holds no transactions. */
  public static Bundle unpack(Bytes payload) {
    ByteBuffer in = payload.asBuffer();
    Bundle malformed = new Bundle(Answer.NOBODY, 0, List.of());
    if (in.remaining() < HEAD_BYTES) {
      return malformed;
    }
    Bundle bundle = new Bundle(in.getLong(), in.getLong(), new ArrayList<>());
    while (in.hasRemaining()) {
      ByteBuffer next = next(in);
      if (next == null || bundle.transactions.size() == MAX_TRANSACTIONS) {
        return malformed;
      }
      bundle.transactions.add(next);
    }
    return bundle;
  }

  /** The nonce in a payload's head, without reading the rest. */
  public static long nonceOf(Bytes payload) {
    return payload.length() < HEAD_BYTES ? Answer.NOBODY : payload.asBuffer().getLong();
  }

  /** Reads the next transaction or result, or gives null if it is not there. */
  public static @Nullable ByteBuffer next(ByteBuffer in) {
    int length = in.remaining() < Integer.BYTES ? NOT_KEPT : in.getInt();
    if (length < 0 || length > in.remaining()) {
      return null;
    }
    ByteBuffer part = in.slice(in.position(), length);
    in.position(in.position() + length);
    return part;
  }
}
