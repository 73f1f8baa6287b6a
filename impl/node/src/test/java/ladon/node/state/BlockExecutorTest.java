package ladon.node.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import ladon.core.crypto.Bytes;
import ladon.core.data.Request;
import ladon.crypto.RawSignature;
import ladon.node.Client;
import ladon.node.Node;
import ladon.node.Rig;
import ladon.node.app.Application;
import ladon.node.app.KeyValueStore;
import ladon.node.app.Transaction;
import ladon.node.wire.Answer;
import ladon.node.wire.Bundle;
import ladon.node.wire.ResultPacker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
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
    private int garbageBytes;
    private final AtomicReference<byte[]> garbage = new AtomicReference<>();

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
      Function<Transaction, byte[]> one =
          each -> {
            garbage.set(new byte[garbageBytes]);
            return resultOf(count, bytes.applyAsInt(count++));
          };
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

  private static final class CallCounter implements Application {
    private final int hoardedBytes;
    private int calls;

    CallCounter(int hoardedBytes) {
      this.hoardedBytes = hoardedBytes;
    }

    @Override
    public List<byte[]> execute(long sn, List<Transaction> all) {
      List<byte[]> hoard = all.stream().map(each -> new byte[hoardedBytes]).toList();
      return Collections.nCopies(hoard.size(), resultOf(++calls, 4));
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
  private static long count(Counter counter) throws IOException {
    List<Request> block = block(4, Collections.nCopies(TRANSACTIONS, new byte[0]));
    List<Long> answered = new ArrayList<>();
    BlockExecutor executor = new BlockExecutor(new ApplicationGuard(counter), 4 * MEGABYTE);
    executor.execute(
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
    return executor.firstSplit();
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
    assertThat(inASmallHeap(collector, "results")).contains("was about to run out of memory");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:+UseSerialGC", "-XX:+UseG1GC"})
  void garbageBesideALargeStateSplitsNoBlock(String collector) throws Exception {
    assertThat(inASmallHeap(collector, "garbage")).doesNotContain("was about to run out");
  }

  @Test
  void aReplicaThatDivergesAfterSplittingABlockSaysSo(@TempDir Path directory) throws Exception {
    assertThat(inASmallHeap("-XX:+UseSerialGC", directory.toString()))
        .containsPattern("replica 3 stops: diverged: .* split blocks into several calls");
  }

  private static String inASmallHeap(String collector, String work) throws Exception {
    Process small =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx96m",
                collector,
                "-cp",
                System.getProperty("java.class.path"),
                BlockExecutorTest.class.getName(),
                work)
            .redirectErrorStream(true)
            .start();
    try {
      String output = String.join("\n", small.inputReader().lines().toList());
      assertThat(small.waitFor()).as(output).isZero();
      return output;
    } finally {
      small.destroyForcibly();
    }
  }

  /** What those tests run in a small heap. */
  public static void main(String[] arguments) throws Exception {
    switch (arguments[0]) {
      case "garbage" -> makeGarbage();
      case "results" -> makeResults();
      default -> diverge(Path.of(arguments[0]));
    }
  }

  /** Each result is the number of calls so far. Only replica 3 hoards memory during a call. */
  private static void diverge(Path directory) throws Exception {
    try (Rig rig = new Rig(directory)) {
      List<Node> nodes = new ArrayList<>();
      for (int id = 0; id < 4; id++) {
        nodes.add(rig.own(rig.cluster.start(id, new CallCounter(id == 3 ? 200_000 : 0))));
      }
      Client client = rig.client();
      IntStream.range(0, 2000).forEach(each -> client.submit(new byte[0]));
      nodes.get(3).stopped().exceptionally(diverged -> null).get(60, TimeUnit.SECONDS);
    }
  }

  private static void makeGarbage() throws IOException {
    List<byte[]> state = new ArrayList<>();
    for (int percent : new int[] {55, 70, 80}) {
      while (state.size() * 10_000L < Runtime.getRuntime().maxMemory() / 100 * percent) {
        state.add(new byte[10_000]);
      }
      Counter counter = new Counter("loop", count -> 4);
      counter.garbageBytes = 100_000;
      count(counter);
      assertThat(counter.calls).as("with %d%% live", percent).containsExactly(4 * TRANSACTIONS);
    }
    Reference.reachabilityFence(state);
  }

  private static void makeResults() throws IOException {
    for (String style : List.of("stream", "loop", "array", "copy")) {
      long split = count(new Counter(style, count -> count % 10 == 9 ? 4 : 900_000));
      assertThat(split).isEqualTo(style.equals("copy") ? -1 : 9);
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
