package ladon.node;

import static ladon.node.Rig.await;
import static ladon.node.Rig.call;
import static ladon.node.app.KeyValueStore.get;
import static ladon.node.app.KeyValueStore.increment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import ladon.node.app.KeyValueStore;
import ladon.node.local.Scratch;
import ladon.node.run.Launch;
import ladon.node.run.Service;
import ladon.node.setup.Charter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A key in two places, too many disks lost, and an outage: each is named, and can be left. */
@Timeout(90)
class OperatorSlipsTest {
  @TempDir Path directory;
  @TempDir Path otherHost;

  private Client twinOfClientZero() throws IOException {
    Files.createDirectory(otherHost.resolve("client-0"));
    for (String file : List.of("cluster.toml", "client-0/secret.key")) {
      Files.copy(
          directory.resolve(file), otherHost.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
    }
    return Cluster.open(otherHost).connect(0);
  }

  @Test
  void oneKeyOnTwoHostsIsNamedAndExecutesNothingTwice() throws Exception {
    try (Rig rig = new Rig(directory, "client-window", "2").start(0, 1, 2, 3)) {
      Logs logs = rig.own(new Logs());
      List<Client> twins = List.of(rig.own(rig.cluster.connect(0)), rig.own(twinOfClientZero()));
      List<CompletableFuture<byte[]>> latest = new ArrayList<>();
      twins.forEach(twin -> latest.add(CompletableFuture.completedFuture(null)));
      int keys = 0;
      while (!logs.has("client 0: another process is using") || keys < 10) {
        for (int twin = 0; twin < 2; twin++) {
          if (latest.get(twin).isDone()) {
            latest.set(twin, twins.get(twin).submit(increment("k" + keys++)));
          }
        }
        Thread.sleep(1);
      }
      twins.forEach(Client::close);

      assertThat(logs.has("two processes use the key of client 0")).isTrue();
      Client reader = rig.own(rig.cluster.connect(1));
      List<CompletableFuture<byte[]>> counts = new ArrayList<>();
      for (int key = 0; key < keys; key++) {
        counts.add(reader.submit(get("k" + key)));
      }
      assertThat(counts)
          .map(count -> KeyValueStore.valueOf(count.join()).orElse("0"))
          .isSubsetOf("0", "1")
          .contains("1");
    }
  }

  @Test
  void aClientThatTheReplicasDoNotListOrWhoseSettingsDifferIsToldSo() throws Exception {
    try (Rig rig = new Rig(directory)) {
      Charter all = rig.home.charter();
      Charter one =
          new Charter(all.id(), all.settings(), all.replicas(), all.clients().subList(0, 1));
      for (int id = 0; id < 2; id++) {
        rig.own(Service.start(new Launch(rig.home, one, id, new KeyValueStore())));
      }
      assertThatThrownBy(rig.own(rig.cluster.connect(1)).submit(increment("n"))::get)
          .hasMessageContainingAll("was not sent", "does not list our TLS key");

      Path file = directory.resolve("cluster.toml");
      Files.writeString(
          file, Files.readString(file).replace("epoch-length = 8", "epoch-length = 9"));
      assertThatThrownBy(rig.own(Cluster.open(directory).connect(0)).submit(increment("n"))::get)
          .hasMessageContainingAll("was not sent", "other fixed settings");
    }
  }

  @Test
  void aClientThatIsRevokedAtHalfTheReplicasIsToldSo() throws Exception {
    try (Rig rig = new Rig(directory).start(0, 1)) {
      Client client = rig.own(rig.cluster.connect(1));
      client.status(0).get();
      client.status(1).get();
      CompletableFuture<byte[]> waiting = client.submit(increment("n"));
      Charter all = rig.home.charter();
      Charter one =
          new Charter(all.id(), all.settings(), all.replicas(), all.clients().subList(0, 1));
      for (int id = 2; id < 4; id++) {
        rig.own(Service.start(new Launch(rig.home, one, id, new KeyValueStore())));
      }
      assertThatThrownBy(waiting::get).hasMessageContaining("replicas {2, 3} refuse client 1");
      assertThatThrownBy(client.submit(increment("n"))::get)
          .hasMessageContainingAll("was not sent", "does not list our TLS key");
    }
  }

  @Test
  void badArgumentsAndOddFilesAreNamed() throws Exception {
    try (Rig rig = new Rig(directory)) {
      Client client = rig.client();
      for (int replica : new int[] {-1, 4}) {
        assertThatThrownBy(() -> client.status(replica))
            .isInstanceOf(IllegalArgumentException.class)
            .hasMessage("there is no replica %d; the ids are 0 to 3", replica);
      }
      assertThatThrownBy(() -> rig.cluster.start(0, null)).hasMessage("the application is null");

      Files.createSymbolicLink(rig.data(0), otherHost.resolve("unmounted"));
      assertThatThrownBy(() -> rig.start(0))
          .hasMessageContainingAll(rig.data(0) + ": it is a symbolic link", "unmounted");

      rig.start(1).stop(1);
      Path count = rig.data(1).resolve("synced");
      Files.delete(count);
      Files.createDirectory(count);
      assertThatThrownBy(() -> rig.start(1)).hasMessageContaining(count + " is a directory");
    }
  }

  private static void loseDisks(Rig rig) throws IOException {
    rig.stop(2, 3);
    new Scratch(rig.data(2)).close();
    new Scratch(rig.data(3)).close();
  }

  @Test
  void survivorsOfTwoLostDisksSaySoAndAForcedVoteIsTheWayBack() throws Exception {
    try (Rig rig = new Rig(directory, "snapshot-epochs", "1", "view-timeout-ms", "300")) {
      Client client = rig.start(0, 1, 2, 3).client();
      int count = 0;
      while (client.status(0).get().epoch() < 4) {
        call(client, increment("n"));
        count++;
      }
      Rig.awaitOneHealthyState(client);
      loseDisks(rig);
      rig.start(2, 3);
      String cause =
          "only 2 of 4 replicas vote, where 3 must; replicas [2, 3] have lost their data";
      await(() -> rig.node(0).trouble().orElse("").equals(cause));
      await(() -> rig.node(1).trouble().orElse("").equals(cause));

      rig.stop(2);
      assertThatThrownBy(() -> rig.cluster.startAndForceVote(2, new KeyValueStore()))
          .hasMessageContaining("first move its data/ away");
      new Scratch(rig.data(2)).close();
      rig.own(rig.cluster.startAndForceVote(2, new KeyValueStore()));

      assertThat(call(client, increment("n"))).isEqualTo(String.valueOf(count + 1));
      Rig.awaitOneHealthyState(client);
    }
  }

  @Test
  void whatIsGivenUpDuringAnOutageLeavesNoGapForThisLifeOrTheNext() throws Exception {
    try (Rig rig = new Rig(directory, "client-window", "2", "view-timeout-ms", "300").start(0, 1)) {
      for (int life = 0; life < 2; life++) {
        try (Client client = rig.cluster.connect(0)) {
          client.status(0).get();
          client.status(1).get();
          for (int count = 0; count < 8; count++) {
            CompletableFuture<byte[]> result = client.submit(increment("given up"));
            assertThatThrownBy(() -> result.orTimeout(100, TimeUnit.MILLISECONDS).get())
                .hasMessageContaining("Timeout");
          }
          if (life == 1) {
            rig.start(2, 3);
            for (int count = 1; count <= 6; count++) {
              assertThat(call(client, increment("n"))).isEqualTo(String.valueOf(count));
            }
            assertThat(call(client, get("given up"))).isIn(null, "1", "2");
          }
        }
      }
    }
  }

  @Test
  void aClientKeyThatHalfTheReplicasListOtherwiseFailsTheClientAndStallsTheOtherHalf()
      throws Exception {
    try (Rig rig = new Rig(directory, "view-timeout-ms", "1000").start(0, 1)) {
      Charter right = rig.home.charter();
      List<Charter.Keys> keys = right.clients();
      Charter wrong =
          new Charter(
              right.id(),
              right.settings(),
              right.replicas(),
              List.of(new Charter.Keys(keys.get(0).tls(), keys.get(1).signing())));
      for (int id = 2; id < 4; id++) {
        rig.own(Service.start(new Launch(rig.home, wrong, id, new KeyValueStore())));
      }
      Client client = rig.own(rig.cluster.connect(0));
      Rig.awaitOneHealthyState(client);

      assertThatThrownBy(client.submit(increment("n"))::get)
          .hasMessageContaining("another signing key for client 0");
      await(() -> rig.node(0).trouble().orElse("").startsWith("no progress: a request waits"));
    }
  }
}
