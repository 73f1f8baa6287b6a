package ladon.node;

import static ladon.node.Rig.await;
import static ladon.node.Rig.call;
import static ladon.node.app.KeyValueStore.increment;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import ladon.node.local.Scratch;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class RestoredBackupTest {
  @TempDir Path directory;
  @TempDir Path backup;

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
  }

  /** The copy is of the replica's whole directory, so nothing on its disk gives it away. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReplicaAbstainsAndThenVotesAgain(boolean copiedBeforeItsFirstStart) throws Exception {
    try (Rig rig = new Rig(directory, "view-timeout-ms", "500")) {
      Logs logs = rig.own(new Logs());
      Client client = rig.client();
      Path home = rig.data(1).getParent();
      int count = 0;
      if (!copiedBeforeItsFirstStart) {
        rig.start(0, 1, 2, 3);
        call(client, increment("n"));
        count++;
        rig.stop(0, 1, 2, 3);
      }
      copy(home, backup.resolve("copy"));

      // Without replica 3 every certificate has replica 1's vote.
      rig.start(0, 1, 2);
      call(client, increment("n"));
      rig.stop(0, 1, 2);
      assertThat(logs.has("abstains")).isFalse();

      new Scratch(home).close();
      copy(backup.resolve("copy"), home);
      rig.start(0, 1, 2);
      await(
          () ->
              rig.node(1).trouble().orElse("").startsWith("not voting yet, as its data is older"));
      assertThat(logs.has("replica 1 abstains: a peer has shown it a signature")).isTrue();

      rig.stop(1);
      rig.start(1);
      await(() -> rig.node(1).trouble().orElse("").startsWith("not voting yet"));

      rig.start(3);
      Rig.awaitOneHealthyState(client);
      rig.stop(0);
      assertThat(call(client, increment("n"))).isEqualTo(String.valueOf(count + 2));
    }
  }
}
