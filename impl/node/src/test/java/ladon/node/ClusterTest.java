package ladon.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static ladon.node.Rig.await;
import static ladon.node.Rig.awaitOneHealthyState;
import static ladon.node.Rig.call;
import static ladon.node.app.KeyValueStore.get;
import static ladon.node.app.KeyValueStore.increment;
import static ladon.node.app.KeyValueStore.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import ladon.node.app.Application;
import ladon.node.app.KeyValueStore;
import ladon.node.app.Transaction;
import ladon.node.local.Scratch;
import ladon.node.wire.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The library, as its users call it. */
@Timeout(180)
class ClusterTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"strict, pbft, 2", "strict, hotstuff, 1000", "paper, pbft-opt, 1000"})
  void writesOutliveARestartOfEveryReplicaAndOfTheClient(
      String profile, String engine, String snapshotEpochs) throws Exception {
    try (Rig rig =
        new Rig(
            directory,
            "profile",
            profile,
            "engine",
            engine,
            "snapshot-epochs",
            snapshotEpochs,
            "report-keys",
            "2")) {
      for (int life = 0; life < 3; life++) {
        rig.start(0, 1, 2, 3);
        try (Client client = rig.cluster.connect(0)) {
          for (int count = 1; count <= 12; count++) {
            assertThat(call(client, increment("n"))).isEqualTo(String.valueOf(12 * life + count));
          }
        }
        rig.stop(0, 1, 2, 3);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReplicaWhoseEpochsArePrunedCatchesUpBySnapshotAndVotesAgain(boolean wiped)
      throws Exception {
    try (Rig rig =
        new Rig(directory, "snapshot-epochs", "1", "view-timeout-ms", "300").start(0, 1, 2, 3)) {
      Client client = rig.client();
      String large = "x".repeat(3 * Frame.Chunk.BYTES / 2);
      call(client, put("large", large));
      rig.stop(3);
      if (wiped) {
        new Scratch(rig.data(3)).close();
      }
      long left = client.status(0).get().epoch();
      int count = 0;
      while (client.status(0).get().epoch() < left + 4) {
        call(client, increment("n"));
        count++;
      }

      rig.start(3);
      awaitOneHealthyState(client);
      rig.stop(0);

      assertThat(call(client, increment("n"))).isEqualTo(String.valueOf(count + 1));
      assertThat(call(client, get("large"))).isEqualTo(large);
      try (Stream<Path> snapshots = Files.list(rig.data(0).resolve("snapshots"))) {
        assertThat(snapshots).hasSize(2);
      }
    }
  }

  @Test
  void aWipedReplicaDoesNotMakeUpAQuorum() throws Exception {
    try (Rig rig = new Rig(directory).start(3)) {
      rig.stop(3);
      new Scratch(rig.data(3)).close();
      rig.start(0, 1, 3);
      CompletableFuture<byte[]> result = rig.client().submit(increment("n"));

      await(() -> rig.node(3).trouble().orElse("").contains("lost its disk"));
      assertThatThrownBy(() -> result.get(2, TimeUnit.SECONDS))
          .isInstanceOf(TimeoutException.class);
      rig.start(2);
      assertThat(KeyValueStore.valueOf(result.get())).contains("1");
    }
  }

  @Test
  void whatCannotBeSentOrAnsweredFailsAloneAndSaysWhy() throws Exception {
    try (Rig rig = new Rig(directory, "batch-bytes", "4096").start(0, 1, 2, 3)) {
      Client client = rig.client();
      assertThatThrownBy(() -> client.submit(new byte[4096]).get())
          .hasMessageContaining("batch-bytes allows 3948");
      assertThatThrownBy(() -> call(client, new byte[3948]))
          .hasMessageContaining("operation is unknown");
      assertThatThrownBy(() -> call(client, new byte[0])).hasMessageContaining("malformed");
      call(client, put("k", "text"));
      assertThatThrownBy(() -> call(client, increment("k"))).hasMessageContaining("not a number");
      assertThat(call(client, KeyValueStore.delete("k"))).isEqualTo("text");
      assertThat(call(client, get("k"))).isNull();
    }
  }

  @Test
  void anApplicationThatThrowsStopsItsNode() throws Exception {
    try (Rig rig = new Rig(directory).start(0, 1, 2)) {
      Node node =
          rig.own(
              rig.cluster.start(
                  3,
                  new Application() {
                    @Override
                    public List<byte[]> execute(long sn, List<Transaction> transactions) {
                      throw new ArithmeticException("a bug");
                    }

                    @Override
                    public void snapshot(OutputStream out) {}

                    @Override
                    public void restore(InputStream in) {}
                  }));
      rig.client().submit(increment("n"));

      assertThatThrownBy(() -> node.stopped().get()).hasCauseInstanceOf(ArithmeticException.class);
      assertThat(node.trouble().orElseThrow())
          .matches("stopped: the application's execute of block \\d+ threw .*: a bug");
    }
  }

  @Test
  void healthAndMetricsFollowTheReplica() throws Exception {
    try (Rig rig = new Rig(directory).start(0)) {
      String base = "http://" + rig.home.charter().replicas().get(0).monitor();
      assertThatThrownBy(() -> fetch(base + "/health")).hasMessageContaining("503");
      rig.start(1, 2, 3);
      Client client = rig.client();
      for (int count = 0; count < 4; count++) {
        call(client, increment("n"));
      }
      awaitOneHealthyState(client);

      assertThat(fetch(base + "/health")).isEqualTo("ok\n");
      assertThat(fetch(base + "/metrics"))
          .contains(
              "ladon_transactions_total 4.0",
              "ladon_bar_instance ",
              "ladon_bar_rank ",
              "ladon_request_latency_seconds_bucket")
          .contains(
              "ladon_instance_rank{index=\"3\"}",
              "ladon_instance_floor{index=\"3\"}",
              "ladon_instance_view{index=\"3\"}");
    }
  }

  private static String fetch(String address) throws IOException {
    try (InputStream in =
        URI.create(address).toURL().openConnection(java.net.Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
