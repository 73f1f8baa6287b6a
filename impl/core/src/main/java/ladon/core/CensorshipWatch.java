package ladon.core;

import java.util.List;
import java.util.stream.Stream;
import ladon.core.config.Timing;
import ladon.core.data.Block;
import ladon.core.instance.Context;
import ladon.core.instance.Instance;
import ladon.core.instance.Lane;

/**
 * Times a leader by the requests that it leaves waiting, where nothing else would. Any block resets
 * the view timer, and a censored request waits for the next epoch, which an honest leader brings
 * about. But with f leaders or fewer all may be faulty, and draw the epoch out block by block.
 */
final class CensorshipWatch {
  private static final int VIEW_TIMEOUTS = 2;

  /** What has been seen of one instance. */
  private static final class Watched {
    int view;
    int rounds;
    int fullBatches;

    /** In how many ticks it brought no block, while a request waited for the epoch to end. */
    long parkedTicks;

    /** For how many ticks the leader has had room, and yet has left a request waiting. */
    long idleTicks;
  }

  private final Context context;
  private final List<Instance> instances;
  private final List<Lane> lanes;
  private final List<Watched> watched;

  CensorshipWatch(Context context, List<Instance> instances, List<Lane> lanes) {
    this.context = context;
    this.instances = instances;
    this.lanes = lanes;
    this.watched = Stream.generate(Watched::new).limit(instances.size()).toList();
  }

  void onTick() {
    Timing timing = context.config().timing();
    boolean mayAllBeFaulty =
        instances.stream().mapToInt(Instance::leader).distinct().count()
            <= context.membership().faults();
    for (int index = 0; index < instances.size(); index++) {
      Watched seen = watched.get(index);
      update(seen, index);
      long waitedMs = Math.max(seen.idleTicks, seen.parkedTicks) * timing.statusIntervalMs();
      if (mayAllBeFaulty && waitedMs >= VIEW_TIMEOUTS * timing.viewTimeoutMs()) {
        instances.get(index).ask(seen.view + 1);
      }
    }
  }

  /** Until its first block is decided a leader is left to the view timer, which backs off. */
  private void update(Watched seen, int index) {
    int view = instances.get(index).progress().view();
    Lane lane = lanes.get(index);
    Block last = lane.lastDecided();
    boolean leads = view == seen.view && last != null && last.view() == view;
    int hadRoom = lane.fullBatches() == seen.fullBatches ? 1 : 0;
    int wasQuiet = lane.decidedRounds() == seen.rounds ? 1 : 0;
    seen.view = view;
    seen.fullBatches = lane.fullBatches();
    seen.rounds = lane.decidedRounds();
    seen.idleTicks =
        leads ? Math.min(seen.idleTicks + hadRoom, context.buckets().waitedTicks(index)) : 0;
    seen.parkedTicks =
        leads && context.buckets().awaitsNextEpoch(index) ? seen.parkedTicks + wasQuiet : 0;
  }
}
