package ladon.conformance.ordering;

import java.util.HashMap;
import java.util.Map;
import ladon.conformance.format.BadTrace;
import ladon.conformance.format.Origin;
import org.jspecify.annotations.Nullable;

/** What one replica has said about one epoch, and where that puts its bar. */
final class EpochState {
  /** The open instance that holds the bar, which is then (passed + 1, instance). */
  record Bar(long passed, int instance) {
    boolean isAbove(Block block) {
      return block.rank <= passed || (block.rank - 1 == passed && block.slot.instance() < instance);
    }
  }

  private static final InstanceState SILENT = new InstanceState();

  private final long epoch;

  /** Only those that an event has named, so that a wide config costs nothing by itself. */
  private final Map<Integer, InstanceState> instances = new HashMap<>(2);

  private int firstUnnamed;
  private int lastNamed = -1;
  private int size;
  private @Nullable Origin sizedAt;
  private long highestRank = Long.MIN_VALUE;

  EpochState(long epoch, int size) {
    this.epoch = epoch;
    this.size = size;
  }

  int size() {
    return size;
  }

  void resize(int newSize, Origin origin) {
    if (sizedAt != null && newSize != size) {
      throw new BadTrace(
          origin, "this replica gave epoch %d %d instances at %s".formatted(epoch, size, sizedAt));
    }
    if (newSize <= lastNamed) {
      throw new BadTrace(
          origin,
          "this replica has already named instance %d of epoch %d".formatted(lastNamed, epoch));
    }
    size = newSize;
    sizedAt = origin;
  }

  /** The state of an instance that the event at {@code origin} names. */
  InstanceState named(int instance, Origin origin) {
    if (instance >= size) {
      throw new BadTrace(
          origin,
          ("there is no instance %d: epoch %d has %d, counted from 0, unless this replica's"
                  + " \"epoch\" event says otherwise first")
              .formatted(instance, epoch, size));
    }
    InstanceState state = instances.get(instance);
    if (state == null) {
      state = new InstanceState();
      instances.put(instance, state);
      lastNamed = Math.max(lastNamed, instance);
      while (instances.containsKey(firstUnnamed)) {
        firstUnnamed++;
      }
    }
    return state;
  }

  /** The instances that an event has named. */
  Map<Integer, InstanceState> instances() {
    return instances;
  }

  /** The state of an instance, for reading only. */
  InstanceState instance(int instance) {
    return instances.getOrDefault(instance, SILENT);
  }

  void sawRank(long rank) {
    highestRank = Math.max(highestRank, rank);
  }

  long highestRank() {
    return highestRank;
  }

  /** The bar, or null if every instance is closed. */
  @Nullable Bar bar(RankRange range) {
    int holder = firstUnnamed < size ? firstUnnamed : -1;
    long lowest = SILENT.passed(range);
    for (Map.Entry<Integer, InstanceState> named : instances.entrySet()) {
      long passed = named.getValue().passed(range);
      if (!named.getValue().isClosed(range)
          && (holder < 0 || passed < lowest || (passed == lowest && named.getKey() < holder))) {
        holder = named.getKey();
        lowest = passed;
      }
    }
    return holder < 0 ? null : new Bar(lowest, holder);
  }
}
