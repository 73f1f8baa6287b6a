package ladon.sim.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ladon.core.trace.TraceEvent;
import ladon.sim.world.Clock;
import ladon.sim.world.Host;
import ladon.sim.world.Observer;
import ladon.sim.world.World;

/**
 * Reports an honest replica that loses an instance which it leads from the epoch's start, though
 * the network has been stable and every honest replica has been in that epoch for a whole timeout.
 * Under a policy that bans leaders, that would let the faulty ones choose who leads.
 */
public final class HonestLeaders implements Observer {
  private record Place(long epoch, int instance) {}

  private final World world;
  private final Oracle oracle;
  private final long[] epochs;
  private final Map<Long, List<Integer>> leaders = new HashMap<>();

  /** When the last honest replica entered each epoch. */
  private final Map<Long, Long> enteredUs = new HashMap<>();

  /** Whether the first to leave an instance's view 0 did so in such calm. */
  private final Map<Place, Boolean> leftWithoutCause = new HashMap<>();

  public HonestLeaders(World world, Oracle oracle) {
    this.world = world;
    this.oracle = oracle;
    this.epochs = new long[world.membership().replicas()];
  }

  @Override
  public void onTrace(Host host, TraceEvent event) {
    if (!host.isHonest()) {
      return;
    }
    long nowUs = world.clock().nowUs();
    if (event instanceof TraceEvent.StartEpoch start) {
      epochs[host.id()] = start.epoch();
      leaders.put(start.epoch(), start.leaders());
      if (world.correct().allMatch(each -> epochs[each.id()] >= start.epoch())) {
        enteredUs.put(start.epoch(), nowUs);
      }
    } else if (event instanceof TraceEvent.ViewChange request) {
      long sinceUs =
          Math.max(enteredUs.getOrDefault(request.epoch(), nowUs), world.weather().healsAtUs());
      leftWithoutCause.putIfAbsent(
          new Place(request.epoch(), request.instance()),
          nowUs - sinceUs >= host.config().timing().viewTimeoutMs() * Clock.MS);
    } else if (event instanceof TraceEvent.NewView begun
        && leftWithoutCause.getOrDefault(new Place(begun.epoch(), begun.instance()), false)) {
      int leader = Objects.requireNonNull(leaders.get(begun.epoch())).get(begun.instance());
      if (world.hosts().get(leader).isHonest()) {
        oracle.report(
            Violation.Rule.HONEST_LEADER,
            "replica %d lost instance %d of epoch %d at %d ms, on a stable network"
                .formatted(leader, begun.instance(), begun.epoch(), nowUs / Clock.MS));
      }
    }
  }
}
