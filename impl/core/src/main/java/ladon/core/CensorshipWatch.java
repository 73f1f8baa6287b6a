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
    int fullBatches;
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
      long waitedMs = seen.idleTicks * timing.statusIntervalMs();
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
    boolean busy = lane.fullBatches() > seen.fullBatches;
    seen.view = view;
    seen.fullBatches = lane.fullBatches();
    seen.parkedTicks = context.buckets().awaitsNextEpoch(index) ? seen.parkedTicks + 1 : 0;
    long waitedTicks = Math.max(context.buckets().waitedTicks(index), seen.parkedTicks);
    seen.idleTicks = leads ? Math.min(seen.idleTicks + (busy ? 0 : 1), waitedTicks) : 0;
  }
}
