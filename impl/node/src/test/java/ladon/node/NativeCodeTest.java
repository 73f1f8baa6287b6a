package ladon.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import ladon.node.app.KeyValueStore;
import ladon.node.local.Scratch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Starts a replica in a process of its own, where its native libraries are yet to be loaded. */
@Timeout(180)
class NativeCodeTest {
  @TempDir Path directory;
  private Path temp;
  private final List<Process> children = new ArrayList<>();

  /** Says whether a replica starts, and then waits to be killed. */
  public static void main(String[] args) throws IOException {
    try {
      Cluster.open(Path.of(args[0])).start(0, new KeyValueStore());
      System.out.println(Scratch.create("ladon-test").path());
    } catch (IOException | UncheckedIOException e) {
      System.out.println(e.getMessage());
    }
    System.in.read();
    Runtime.getRuntime().halt(0);
  }

  @BeforeEach
  void makeTemp() throws IOException {
    temp = Files.createDirectory(directory.resolve("temp"));
  }

  @AfterEach
  void killAll() throws InterruptedException {
    for (Process child : children) {
      child.destroyForcibly().waitFor();
    }
  }

  /** Returns the child's first line, and leaves it running. */
  private String start(String scheme, String... options) throws IOException {
    Path cluster = Files.createTempDirectory(directory, "cluster");
    Cluster.plan(4).basePort(0).clients(1).set("certificates", scheme).create(cluster);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + temp));
    command.addAll(List.of(options));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), getClass().getName()));
    command.add(cluster.toString());
    Process child =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    children.add(child);
    return child.inputReader(UTF_8).readLine();
  }

  private void assertOnlyScratchIsLeftOf(String... lines) {
    assertThat(temp.toFile().list())
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(lines)
                .map(line -> Path.of(line).getFileName().toString())
                .flatMap(name -> Stream.of(name, name + ".ladon-lock"))
                .toList());
  }

  @Test
  void aKillLeavesNoLibraryAndTheNextProcessRemovesOnlyWhatTheDeadHaveLeft() throws Exception {
    String killed = start("bls");
    killAll();
    assertOnlyScratchIsLeftOf(killed);
    assertOnlyScratchIsLeftOf(start("ed25519"), start("ed25519"));
  }

  @Test
  void aLibraryThatCannotLoadHasItsCauseNamed() throws Exception {
    assertThat(start("bls", "-Dos.arch=vax"))
        .contains("blst cannot be loaded", "does not run on this", "vax");
    Files.delete(temp);
    assertThat(start("bls")).contains("blst cannot be loaded", temp + " does not exist");
    Files.createFile(temp);
    assertThat(start("ed25519")).contains("RocksDB cannot be loaded", temp + " is not a directory");
  }
}
