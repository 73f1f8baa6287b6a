package ladon.node;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import ladon.node.app.Application;
import ladon.node.client.Courier;
import ladon.node.client.Lease;
import ladon.node.run.Launch;
import ladon.node.run.Service;
import ladon.node.setup.Charter;
import ladon.node.setup.Home;
import ladon.node.wire.Party;

/**
 * A cluster's directory: {@code cluster.toml}, and the secrets of whichever replicas and clients
 * run here. Whatever is wrong with it is an {@link IllegalArgumentException} that names the cause.
 */
public final class Cluster {
  private final Home home;
  private final Charter charter;

  private Cluster(Home home, Charter charter) {
    this.home = home;
    this.charter = charter;
  }

  /** Begins to describe a new cluster of four replicas or more. */
  public static Plan plan(int replicas) {
    return new Plan(replicas);
  }

  /** Opens a directory that {@link Plan#create} or {@code ladon init} wrote. */
  public static Cluster open(Path directory) throws IOException {
    Home home = new Home(directory);
    return new Cluster(home, home.charter());
  }

  /** How many replicas there are. Their ids count from 0. */
  public int replicas() {
    return charter.replicas().size();
  }

  /**
   * Starts a replica, and returns once the application has been brought up to what its disk holds.
   *
   * @throws IOException if its port is in use or its data is damaged
   */
  public Node start(int replica, Application application) throws IOException {
    return new Node(Service.start(new Launch(home, charter, replica, application)));
  }

  /**
   * Starts a replica that has lost its data, and has it vote at once. This is the last resort when
   * too few others can vote: it may contradict the votes that it has forgotten, and so fork the
   * log. A replica that has voted since its loss starts as usual.
   */
  public Node startAndForceVote(int replica, Application application) throws IOException {
    return new Node(
        Service.start(
            new Launch(
                home,
                charter,
                replica,
                application,
                charter.config(),
                Launch.Loss.FORCE_VOTE,
                Launch.Tracing.NONE)));
  }

  /** Connects as any client whose secrets are here and that nobody else is using. */
  public Client connect() throws IOException {
    return connect(IntStream.range(0, charter.clients().size()).boxed().toList());
  }

  /** Connects as the given client, waiting up to 30 seconds if somebody here is using it. */
  public Client connect(int client) throws IOException {
    return connect(List.of(client));
  }

  private Client connect(List<Integer> ids) throws IOException {
    Lease lease = Lease.take(home, ids);
    try {
      return new Client(
          lease, new Courier(charter, lease.id(), home.secrets(charter, Party.client(lease.id()))));
    } catch (IOException | RuntimeException e) {
      lease.close();
      throw e;
    }
  }
}
