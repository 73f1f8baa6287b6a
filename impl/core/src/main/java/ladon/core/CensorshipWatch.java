package ladon.core;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import ladon.core.config.Timing;
import ladon.core.data.Block;
import ladon.core.instance.Context;
import ladon.core.instance.Instance;
import ladon.core.instance.Lane;

/**
 * Times a leader by the requests that it leaves waiting, where nothing else would. Any block resets
 * the view timer, and a censored request waits for the next epoch, which an honest leader brings
 * about. But with f leaders or fewer all may be faulty, and draw the epoch out block by block, or
 * race through one epoch after another.
 */
final class CensorshipWatch {
  private static final int VIEW_TIMEOUTS = 2;

  /**
   * By replica: for how many ticks it has led, had room, and left an old request waiting. That
   * outlasts the epoch, but never exceeds the age of the oldest request.
   */
  static final class Blame {
    private final long[] ticks;

    Blame(int replicas) {
      this.ticks = new long[replicas];
    }
  }

  /** What has been seen of one instance. */
  private static final class Watched {
    int view;
    int rounds;
    int fullBatches;

    /**
     * Ticks that count once a block or the epoch's end shows that the network was not the cause.
     */
    long doubtfulTicks;

    /** In how many ticks it brought no block, while a request waited for the epoch to end. */
    long parkedTicks;
  }

  private final Context context;
  private final List<Instance> instances;
  private final List<Lane> lanes;
  private final List<Watched> watched;
  private final long[] blame;
  private final long limitTicks;

  CensorshipWatch(Context context, List<Instance> instances, List<Lane> lanes, Blame blame) {
    Timing timing = context.config().timing();
    this.context = context;
    this.instances = instances;
    this.lanes = lanes;
    this.watched = Stream.generate(Watched::new).limit(instances.size()).toList();
    this.blame = blame.ticks;
    this.limitTicks =
        Math.max(VIEW_TIMEOUTS * timing.viewTimeoutMs() / timing.statusIntervalMs(), 1);
  }

  /** A leader that is to blame already gets no time to end this epoch too. */
  void onStart() {
    if (mayAllBeFaulty()) {
      IntStream.range(0, instances.size()).filter(this::isCensored).forEach(this::replace);
    }
  }

  void onTick() {
    boolean mayAllBeFaulty = mayAllBeFaulty();
    long oldest = context.buckets().longestWaitedTicks();
    Arrays.setAll(blame, replica -> Math.min(blame[replica], oldest));
    for (int index = 0; index < instances.size(); index++) {
      boolean hasLed = update(watched.get(index), index);
      if (mayAllBeFaulty
          && hasLed
          && (isCensored(index) || watched.get(index).parkedTicks >= limitTicks)) {
        replace(index);
      }
    }
  }

  void onEnd() {
    IntStream.range(0, instances.size()).forEach(this::charge);
  }

  private boolean mayAllBeFaulty() {
    return instances.stream().mapToInt(Instance::leader).distinct().count()
        <= context.membership().faults();
  }

  private boolean isCensored(int index) {
    return blame[instances.get(index).leader()] >= limitTicks
        && context.buckets().waitedTicks(index) >= limitTicks;
  }

  /** Asks for the first view whose leader is not to blame. Of f + 1 in a row, one cannot be. */
  private void replace(int index) {
    int view = instances.get(index).progress().view();
    instances
        .get(index)
        .ask(
            IntStream.rangeClosed(view + 1, view + context.membership().faults())
                .filter(next -> blame[context.epoch().leader(index, next)] < limitTicks)
                .findFirst()
                .orElse(view + 1));
  }

  /** Says whether the leader has had a block decided. Until then it is left to the view timer. */
  private boolean update(Watched seen, int index) {
    int view = instances.get(index).progress().view();
    Lane lane = lanes.get(index);
    Block last = lane.lastDecided();
    boolean hasLed = view == seen.view && last != null && last.view() == view;
    boolean ignored =
        lane.fullBatches() == seen.fullBatches
            && context.buckets().waitedTicks(index) >= context.config().timing().patienceTicks();
    int wasQuiet = lane.decidedRounds() == seen.rounds ? 1 : 0;
    seen.doubtfulTicks = view == seen.view ? seen.doubtfulTicks + (ignored ? 1 : 0) : 0;
    seen.parkedTicks =
        hasLed && context.buckets().awaitsNextEpoch(index) ? seen.parkedTicks + wasQuiet : 0;
    seen.view = view;
    seen.fullBatches = lane.fullBatches();
    seen.rounds = lane.decidedRounds();
    if (hasLed) {
      charge(index);
    }
    return hasLed;
  }

  private void charge(int index) {
    Watched seen = watched.get(index);
    blame[context.epoch().leader(index, seen.view)] += seen.doubtfulTicks;
    seen.doubtfulTicks = 0;
  }
}
