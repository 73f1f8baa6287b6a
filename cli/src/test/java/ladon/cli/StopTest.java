package ladon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class StopTest {
  /** The command line in a JVM that is slow to halt, which gives its threads time to go on. */
  static final class Lingering {
    private Lingering() {}

    public static void main(String[] args) {
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(() -> LockSupport.parkNanos(Duration.ofSeconds(2).toNanos())));
      Main.main(args);
    }
  }

  @Test
  @Timeout(180)
  @DisabledOnOs(OS.WINDOWS)
  void sigtermLeavesNoErrorVerdictProcessOrFile(@TempDir Path scratch, @TempDir Path logs)
      throws Exception {
    Path log = logs.resolve("output");
    Process ladon = check(scratch, log);
    List<ProcessHandle> tlc = awaitTlc(ladon);

    ladon.destroy();

    assertThat(ladon.waitFor()).isEqualTo(128 + 15);
    assertThat(Files.readAllLines(log, UTF_8))
        .filteredOn(line -> !line.startsWith("Picked up"))
        .containsExactly("[1/2] ladon-strict: checking");
    assertThat(tlc).noneMatch(ProcessHandle::isAlive);
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  @Timeout(180)
  @DisabledOnOs(OS.WINDOWS)
  void tlcTidiesUpAfterAParentThatIsKilledOutright(@TempDir Path scratch, @TempDir Path logs)
      throws Exception {
    Process ladon = check(scratch, logs.resolve("output"));
    List<ProcessHandle> tlc = awaitTlc(ladon);
    File working = scratch.toFile().listFiles()[0];
    // The first child is the JDK's helper, which dies with its parent until it has become TLC.
    while (!tlc.get(0).info().command().orElse("").endsWith("java")) {
      Thread.sleep(20);
    }

    ladon.destroyForcibly().waitFor();

    assertThat(tlc).isNotEmpty();
    while (working.exists()) {
      Thread.sleep(100);
    }
    assertThat(scratch).isEmptyDirectory();
  }

  private static Process check(Path scratch, Path log) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:ActiveProcessorCount=1",
            "-Djava.io.tmpdir=" + scratch,
            "-Dladon.home=" + System.getProperty("ladon.home"),
            "-cp",
            System.getProperty("java.class.path"),
            Lingering.class.getName(),
            "check",
            "ladon-strict",
            "ladon-paper")
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }

  private static List<ProcessHandle> awaitTlc(Process ladon) throws InterruptedException {
    List<ProcessHandle> tlc = List.of();
    while (tlc.isEmpty() && ladon.isAlive()) {
      Thread.sleep(100);
      tlc = ladon.descendants().toList();
    }

    return tlc;
  }
}
