package ladon.sim.fuzz;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import ladon.core.crypto.Bytes;
import ladon.core.data.Reply;
import ladon.core.data.Request;
import ladon.core.step.Effect;
import ladon.sim.check.Oracle;
import ladon.sim.check.Violation;
import ladon.sim.world.Clients;
import ladon.sim.world.Clock;
import ladon.sim.world.Host;
import ladon.sim.world.Observer;
import ladon.sim.world.World;

/**
 * The honest clients of a run. Each request must be answered, and be confirmed by every honest
 * replica, within the bound of when it was made or the network became stable.
 */
final class HonestLoad implements Observer {
  private static final int CLIENTS = 3;
  private static final long RETRY_US = 2000 * Clock.MS;
  private static final int SPAN_MS = 12_000;
  private static final int BURST_GAP_MS = 60;

  /** A request that is not yet through. */
  private static final class Open {
    final long sinceUs;
    final BitSet confirmedBy = new BitSet();
    boolean answered;

    Open(long sinceUs) {
      this.sinceUs = sinceUs;
    }
  }

  private final World world;
  private final Oracle oracle;
  private final Clients clients;
  private final Map<Request.Id, Open> open = new LinkedHashMap<>();
  private final long[] sequences = new long[CLIENTS];
  private int unissued;
  private long longestWaitUs;

  HonestLoad(World world, Oracle oracle, Random random) {
    this.world = world;
    this.oracle = oracle;
    this.clients =
        new Clients(
            world,
            RETRY_US,
            request -> random.nextInt(world.membership().replicas()),
            this::onAnswer);
    world.observe(clients);
    for (int left = 4 + random.nextInt(8); left > 0; left--) {
      plan(random.nextInt(SPAN_MS), random);
    }
    // One after another, so many take the cluster through an epoch's end.
    int startMs = random.nextInt(SPAN_MS / 2);
    int burst = random.nextInt(4) == 0 ? 3 * world.hosts().get(0).config().epochLength() / 2 : 0;
    for (int index = 0; index < burst; index++) {
      plan(startMs + index * BURST_GAP_MS, random);
    }
  }

  boolean isServed() {
    return unissued == 0 && open.isEmpty();
  }

  long answered() {
    return clients.answered();
  }

  long longestWaitMs() {
    return longestWaitUs / Clock.MS;
  }

  /** Reports the oldest request if it is past the bound. */
  void check(long boundMs) {
    open.entrySet().stream()
        .findFirst()
        .filter(oldest -> world.clock().nowUs() - oldest.getValue().sinceUs > boundMs * Clock.MS)
        .ifPresent(
            oldest ->
                oracle.report(
                    Violation.Rule.PROGRESS,
                    "after %d s of a stable network, request %d of client %d is %s, and of the honest replicas only %s have confirmed it"
                        .formatted(
                            boundMs / 1000,
                            oldest.getKey().sequence(),
                            oldest.getKey().client(),
                            oldest.getValue().answered ? "answered" : "unanswered",
                            oldest.getValue().confirmedBy)));
  }

  @Override
  public void onConfirm(Host host, Effect.Confirm confirm) {
    if (host.isHonest()) {
      confirm
          .batch()
          .requests()
          .forEach(request -> update(request.id(), each -> each.confirmedBy.set(host.id())));
    }
  }

  private void onAnswer(Reply reply, long latencyUs) {
    oracle.onAnswer(reply);
    update(new Request.Id(reply.client(), reply.sequence()), each -> each.answered = true);
  }

  private void update(Request.Id id, Consumer<Open> change) {
    Open request = open.get(id);
    if (request != null) {
      change.accept(request);
      if (request.answered
          && request.confirmedBy.cardinality()
              == world.hosts().stream().filter(Host::isHonest).count()) {
        open.remove(id);
        longestWaitUs = Math.max(longestWaitUs, world.clock().nowUs() - request.sinceUs);
      }
    }
  }

  private void plan(long atMs, Random random) {
    int client = random.nextInt(CLIENTS);
    Bytes payload = HostileClients.payload(random.nextInt(16) == 0 ? 1 << 20 : 100);
    unissued++;
    world
        .clock()
        .after(
            atMs * Clock.MS,
            () -> {
              long sequence = sequences[client]++;
              unissued--;
              open.put(
                  new Request.Id(client, sequence),
                  new Open(Math.max(world.clock().nowUs(), world.weather().healsAtUs())));
              oracle.onSigned(
                  world.keys().request(client, sequence, payload), world.hosts().get(0).crypto());
              clients.issue(client, payload);
            });
  }
}
