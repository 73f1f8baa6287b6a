package ladon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import ladon.cli.fleet.Fleet;
import ladon.model.tlc.Heap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small input with large numbers in it gets a verdict, or is turned down with its limit. */
class LimitsTest {
  private static final String CONFIG =
      "{'event':'config','format':1,'profile':'strict','epochLength':64,'replicas':%d,"
          + "'instances':%<d%s}\n";
  private static final String COMMIT =
      "{'event':'commit','replica':%d,'epoch':%d,'instance':%d,'round':1,'rank':%d,'digest':'b'}\n";

  @TempDir Path directory;

  private String file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text.replace('\'', '"')).toString();
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining());
  }

  /** State for each pair of replica and instance, or buffers for each file, would not fit. */
  private static void assertPassesInASmallHeap(String trace) throws Exception {
    List<String> command =
        new ArrayList<>(Fleet.ladon(List.of("-Xmx128m", "-XX:TieredStopAtLevel=1")));
    command.addAll(List.of("conform", trace));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  @Test
  void aWideTraceIsJudgedAtTheOrderingLevel() throws Exception {
    assertPassesInASmallHeap(
        file("t", CONFIG.formatted(4096, "") + lines(4096, r -> COMMIT.formatted(r, 0, 4095, 0))));
  }

  @Test
  void aWideTraceIsJudgedAtTheMessageLevel() throws Exception {
    assertPassesInASmallHeap(
        file(
            "t",
            CONFIG.formatted(1024, ",'engine':'pbft','policy':'all','reportKeys':1,'floors':true")
                + "{'event':'epoch','replica':0,'epoch':0,'instances':1024,'minRank':0,'leaders':%s}\n"
                    .formatted(Collections.nCopies(1024, 0))
                + lines(1024, r -> "{'event':'restart','replica':" + r + ",'epoch':0}\n")
                + lines(
                    1024,
                    i -> "{'event':'floor','replica':0,'epoch':0,'rank':-1,'instance':" + i + "}\n")
                + "{'event':'viewchange','replica':0,'epoch':0,'instance':0,'view':1}\n"));
  }

  @Test
  void aTraceOfManyFilesIsJudged() throws Exception {
    for (int part = 0; part < 4096; part++) {
      file(part + ".jsonl", COMMIT.formatted(part, 0, 0, 0));
    }
    file("last.jsonl", CONFIG.formatted(4096, ""));
    assertPassesInASmallHeap(directory.toString());
  }

  @Test
  void tlcIsNotGivenAWideTraceOfManyEpochs() throws IOException {
    String trace = file("t", CONFIG.formatted(1024, "") + COMMIT.formatted(0, 65535, 0, 1 << 30));
    Run run = Run.ladon("conform", "--tlc", trace);
    assertThat(run.exit()).isEqualTo(Exit.NO_VERDICT);
    assertThat(run.out()).contains("2^20");
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "verify", "worker 1", "prove", "conform t", "suite export d"})
  void eachCommandThatRunsTlcTakesAHeap(String command) {
    Run run = Run.ladon((command + " --heap 1m").split(" ", -1));
    assertThat(run.exit()).isEqualTo(Exit.BAD_INPUT);
    assertThat(run.err()).contains("--heap must be a size", "'1m'");
  }

  @Test
  void tlcThatRunsOutOfItsHeapSaysSoAndShowsWhatWasPrinted() throws IOException {
    String module =
        file(
            "Mine.tla",
            """
            ---- MODULE Mine ----
            EXTENDS RankedBroadcast, TLC
            Inv == Print('hungry', TRUE) /\\ (Decided = {} => ToString([i \\in 1..900000 |-> <<i>>]) # '')
            ====
            """);
    try {
      Run run =
          Run.ladon(
              "check",
              "ranks-any-order-strict",
              "--invariant",
              module,
              "--simulate",
              "1",
              "--heap",
              "24m");
      assertThat(run.exit()).as(run.out()).isEqualTo(Exit.NO_VERDICT);
      assertThat(run.out()).contains("out of memory in its heap of 24m", "Printed: \"hungry\"");
    } finally {
      System.clearProperty(Heap.PROPERTY);
    }
  }

  @Test
  void equalPrintsInARowAreShownOnceWithTheirCount() throws IOException {
    String text =
        """
        ---- MODULE Mine ----
        EXTENDS RankedBroadcast, TLC
        Say(words) == \\A i \\in DOMAIN words : PrintT(words[i])
        Inv == Decided = {} => ~Say(<<'a', 'a', 'a', 'b', 'a', 'a'>>)
        ====
        """;
    String module = file("Mine.tla", text);
    Run run =
        Run.ladon("check", "ranks-any-order-strict", "--invariant", module, "--simulate", "1");
    assertThat(run.out().lines().filter(line -> line.contains("Printed:")))
        .as(run.out())
        .startsWith("  Printed: \"a\" (3 times)", "  Printed: \"b\"")
        .last()
        .isEqualTo("  Printed: \"a\" (2 times)");
  }

  @Test
  void tooManyThreadsAndTooLongARequestAreRefused() {
    assertThat(Run.ladon("check", "--list", "--workers", "2000000000").err()).contains("most 1024");
    InputStream before = System.in;
    System.setIn(new ByteArrayInputStream(new byte[2 << 20]));
    try {
      assertThat(Run.ladon("adapter").err()).contains("longer than");
    } finally {
      System.setIn(before);
    }
  }
}
