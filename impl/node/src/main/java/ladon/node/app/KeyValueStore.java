package ladon.node.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A map of strings, in memory. Its static methods make transactions and read their results. Reads
 * go through the log like writes, so all are linearizable.
 */
public final class KeyValueStore implements Application {
  private static final byte PUT = 1;
  private static final byte GET = 2;
  private static final byte DELETE = 3;
  private static final byte INCREMENT = 4;

  private static final byte NOTHING = 0;
  private static final byte VALUE = 1;
  private static final byte REFUSAL = 2;

  private static final int FORMAT = 1;

  private static final int TRANSACTIONS_PER_CALL = 4096;

  /**
   * The result of a longer value is not copied, so that reading it again and again costs nothing.
   */
  private static final int COPIED_BYTES = 256;

  /** Each value is kept as the result that reads it: after its tag. */
  private final Map<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);

  /** Sets the key. The result has no value. */
  public static byte[] put(String key, String value) {
    return command(PUT, key, value);
  }

  /** The result has the key's value, if it has one. */
  public static byte[] get(String key) {
    return command(GET, key, "");
  }

  /** Removes the key. The result has the value that it had. */
  public static byte[] delete(String key) {
    return command(DELETE, key, "");
  }

  /** Adds one to the key's value, a decimal number or absent. The result has the sum. */
  public static byte[] increment(String key) {
    return command(INCREMENT, key, "");
  }

  /**
   * The value in a result.
   *
   * @throws IllegalArgumentException if the store refused the transaction
   */
  public static Optional<String> valueOf(byte[] result) {
    if (result.length == 0) {
      throw new IllegalArgumentException("the result is not a key-value store's");
    }
    String text = new String(result, 1, result.length - 1, UTF_8);
    if (result[0] == REFUSAL) {
      throw new IllegalArgumentException(text);
    }
    return result[0] == VALUE ? Optional.of(text) : Optional.empty();
  }

  private static byte[] command(byte operation, String key, String value) {
    byte[] name = key.getBytes(UTF_8);
    byte[] rest = value.getBytes(UTF_8);
    return ByteBuffer.allocate(1 + Integer.BYTES + name.length + rest.length)
        .put(operation)
        .putInt(name.length)
        .put(name)
        .put(rest)
        .array();
  }

  @Override
  public int maxTransactionsPerCall() {
    return TRANSACTIONS_PER_CALL;
  }

  /** The results must not be changed: a long one is the store's own array. */
  @Override
  public List<byte[]> execute(long sn, List<Transaction> transactions) {
    return transactions.stream().map(transaction -> execute(transaction.payload())).toList();
  }

  private byte[] execute(ByteBuffer in) {
    byte operation = in.hasRemaining() ? in.get() : 0;
    int length = in.remaining() >= Integer.BYTES ? in.getInt() : -1;
    if (length < 0 || length > in.remaining()) {
      return refusal("the transaction is malformed");
    }
    byte[] key = new byte[length];
    in.get(key);
    return switch (operation) {
      case PUT -> {
        entries.put(key, ByteBuffer.allocate(1 + in.remaining()).put(VALUE).put(in).array());
        yield result(null);
      }
      case GET -> result(entries.get(key));
      case DELETE -> result(entries.remove(key));
      case INCREMENT -> addOne(key);
      default -> refusal("the operation is unknown");
    };
  }

  private byte[] addOne(byte[] key) {
    byte[] before = entries.get(key);
    // So much of a longer value is enough to refuse it.
    String text =
        before == null ? "0" : new String(before, 1, Math.min(before.length - 1, 20), UTF_8);
    if (!text.matches("-?[0-9]{1,18}")) {
      return refusal("the value is not a number of at most 18 digits");
    }
    byte[] after = tagged(VALUE, Long.toString(Long.parseLong(text) + 1).getBytes(UTF_8));
    entries.put(key, after);
    return result(after);
  }

  private static byte[] result(byte @Nullable [] value) {
    if (value == null) {
      return new byte[] {NOTHING};
    }
    return value.length > COPIED_BYTES ? value : value.clone();
  }

  private static byte[] refusal(String cause) {
    return tagged(REFUSAL, cause.getBytes(UTF_8));
  }

  private static byte[] tagged(byte tag, byte[] bytes) {
    return ByteBuffer.allocate(1 + bytes.length).put(tag).put(bytes).array();
  }

  @Override
  public void snapshot(OutputStream out) throws IOException {
    DataOutputStream data = new DataOutputStream(out);
    data.writeInt(FORMAT);
    data.writeInt(entries.size());
    for (Map.Entry<byte[], byte[]> entry : entries.entrySet()) {
      data.writeInt(entry.getKey().length);
      data.write(entry.getKey());
      data.writeInt(entry.getValue().length - 1);
      data.write(entry.getValue(), 1, entry.getValue().length - 1);
    }
  }

  @Override
  public void restore(InputStream in) throws IOException {
    DataInputStream data = new DataInputStream(in);
    if (data.readInt() != FORMAT) {
      throw new IOException("the snapshot is not a key-value store's of format " + FORMAT);
    }
    entries.clear();
    for (int left = data.readInt(); left > 0; left--) {
      entries.put(data.readNBytes(data.readInt()), tagged(VALUE, data.readNBytes(data.readInt())));
    }
  }
}
