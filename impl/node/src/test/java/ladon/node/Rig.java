package ladon.node;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import ladon.node.app.KeyValueStore;
import ladon.node.setup.Home;
import ladon.node.wire.Party;

/** A small cluster in this JVM, whose replicas a test starts and stops. */
public final class Rig implements AutoCloseable {
  public final Home home;
  public final Cluster cluster;
  private final Map<Integer, Node> nodes = new HashMap<>();
  private final List<AutoCloseable> others = new ArrayList<>();

  /** Options come in pairs. */
  public Rig(Path directory, String... options) throws IOException {
    Plan plan =
        Cluster.plan(4)
            .basePort(0)
            .clients(2)
            .set("certificates", "ed25519")
            .set("epoch-length", "8")
            .set("grace-ms", "50")
            .set("status-interval-ms", "100");
    for (int at = 0; at < options.length; at += 2) {
      plan.set(options[at], options[at + 1]);
    }
    this.home = new Home(directory);
    this.cluster = plan.create(directory);
  }

  public Rig start(int... ids) throws IOException {
    for (int id : ids) {
      nodes.put(id, cluster.start(id, new KeyValueStore()));
    }
    return this;
  }

  public void stop(int... ids) {
    Arrays.stream(ids).forEach(id -> nodes.remove(id).close());
  }

  public Node node(int id) {
    return nodes.get(id);
  }

  public Client client() throws IOException {
    return own(cluster.connect());
  }

  public <T extends AutoCloseable> T own(T part) {
    others.add(0, part);
    return part;
  }

  public Path data(int id) {
    return home.of(Party.replica(id)).resolve("data");
  }

  public static String call(Client client, byte[] transaction) {
    try {
      return KeyValueStore.valueOf(client.submit(transaction).get()).orElse(null);
    } catch (InterruptedException | ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The test's own time-out ends a wait that is in vain. */
  public static void await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(20);
    }
  }

  public static void awaitOneHealthyState(Client client) throws Exception {
    await(
        () -> {
          Set<String> hashes = new HashSet<>();
          for (int id = 0; id < 4; id++) {
            Client.Status status =
                client.status(id).completeOnTimeout(null, 1, TimeUnit.SECONDS).get();
            if (status == null || !status.trouble().isEmpty()) {
              return false;
            }
            hashes.add(status.stateHash());
          }
          return hashes.size() == 1;
        });
  }

  @Override
  public void close() throws Exception {
    for (AutoCloseable other : others) {
      other.close();
    }
    nodes.values().forEach(Node::close);
  }
}
