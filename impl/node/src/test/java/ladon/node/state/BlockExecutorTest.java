package ladon.node.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.LongStream;
import ladon.core.crypto.Bytes;
import ladon.core.data.Request;
import ladon.crypto.RawSignature;
import ladon.node.app.Application;
import ladon.node.app.KeyValueStore;
import ladon.node.app.Transaction;
import ladon.node.wire.Answer;
import ladon.node.wire.Bundle;
import ladon.node.wire.ResultPacker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class BlockExecutorTest {
  private static final int MEGABYTE = 1 << 20;
  private static final int TRANSACTIONS = 100;

  /** Gives each transaction a result that starts with how many came before it. */
  private static final class Counter implements Application {
    private final String style;
    private final IntUnaryOperator bytes;
    private final List<Integer> calls = new ArrayList<>();
    private int count;

    Counter(String style, IntUnaryOperator bytes) {
      this.style = style;
      this.bytes = bytes;
    }

    @Override
    public int maxTransactionsPerCall() {
      return style.equals("copy") ? 7 : Integer.MAX_VALUE;
    }

    @Override
    public List<byte[]> execute(long sn, List<Transaction> all) {
      calls.add(all.size());
      Function<Transaction, byte[]> one = each -> resultOf(count, bytes.applyAsInt(count++));
      List<byte[]> results = new ArrayList<>();
      switch (style) {
        case "stream" -> results = all.stream().map(one).toList();
        case "copy" -> results = List.copyOf(all).stream().map(one).toList();
        case "array" -> {
          results = Arrays.asList(new byte[all.size()][]);
          for (int index = 0; index < all.size(); index++) {
            results.set(index, one.apply(all.get(index)));
          }
        }
        default -> {
          for (Transaction each : all) {
            results.add(one.apply(each));
          }
        }
      }
      return results;
    }

    @Override
    public void snapshot(OutputStream out) {}

    @Override
    public void restore(InputStream in) {}
  }

  private static byte[] resultOf(int count, int bytes) {
    return ByteBuffer.allocate(bytes).putInt(count).array();
  }

  private static List<Request> block(int bundles, List<byte[]> transactions) {
    Bytes payload = Bundle.pack(7, 0, transactions);
    return LongStream.range(0, bundles)
        .mapToObj(sequence -> new Request(0, sequence, payload, new RawSignature(Bytes.EMPTY)))
        .toList();
  }

  /** Fails unless each answer is what one call for the whole block would have given. */
  private static void count(Counter counter) throws IOException {
    List<Request> block = block(4, Collections.nCopies(TRANSACTIONS, new byte[0]));
    List<Long> answered = new ArrayList<>();
    new BlockExecutor(new ApplicationGuard(counter), 4 * MEGABYTE)
        .execute(
            9,
            block,
            (client, answer, before) -> {
              ResultPacker expected = new ResultPacker(4 * MEGABYTE);
              int first = (int) answer.sequence() * TRANSACTIONS;
              for (int count = first; count < first + TRANSACTIONS; count++) {
                expected.add(resultOf(count, counter.bytes.applyAsInt(count)));
              }
              assertThat(answer.equals(new Answer(answer.sequence(), 7, 9, expected.finish())))
                  .isTrue();
              answered.add(answer.sequence());
            });
    assertThat(answered).containsExactly(0L, 1L, 2L, 3L);
    assertThat(counter.count).isEqualTo(4 * TRANSACTIONS);
  }

  @Test
  void aBlockThatFitsInMemoryIsOneCallUnlessTheApplicationAsks() throws IOException {
    Counter whole = new Counter("stream", count -> 100_000);
    count(whole);
    assertThat(whole.calls).containsExactly(4 * TRANSACTIONS);

    Counter asking = new Counter("copy", count -> 4);
    count(asking);
    assertThat(asking.calls).hasSize(58).containsOnly(7, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:+UseSerialGC", "-XX:+UseG1GC"})
  void blocksWhoseResultsAreSeveralHeapsAreExecutedAlike(String collector) throws Exception {
    Process small =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx96m",
                collector,
                "-cp",
                System.getProperty("java.class.path"),
                BlockExecutorTest.class.getName())
            .redirectErrorStream(true)
            .start();
    try {
      String output = String.join("\n", small.inputReader().lines().toList());
      assertThat(small.waitFor()).as(output).isZero();
      assertThat(output).contains("was about to run out of memory");
    } finally {
      small.destroyForcibly();
    }
  }

  /** What that test runs in a small heap. */
  public static void main(String[] arguments) throws IOException {
    for (String style : List.of("stream", "loop", "array", "copy")) {
      count(new Counter(style, count -> count % 10 == 9 ? 4 : 900_000));
    }

    BlockExecutor store =
        new BlockExecutor(new ApplicationGuard(new KeyValueStore()), 4 * MEGABYTE);
    BlockExecutor.Answers ignored = (client, answer, before) -> {};
    store.execute(0, block(1, List.of(KeyValueStore.put("k", "x".repeat(MEGABYTE)))), ignored);
    List<byte[]> reads = Collections.nCopies(1024, KeyValueStore.get("k"));
    assertThat(store.execute(1, block(100, reads), ignored)).isEqualTo(102_400);
    List<byte[]> empty = Collections.nCopies(1024, new byte[0]);
    assertThat(store.execute(2, block(2048, empty), ignored)).isEqualTo(2 * MEGABYTE);
  }
}
