package ladon.node.run;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Limits how far one client's bundles may run ahead of their execution, since their cost shows only
 * then. The limit starts as if each would give the largest results, and grows while the client uses
 * it and results are small. A bundle beyond it is held for a moment, to spare its client a retry.
 */
final class SlowStart {
  /** What the results of the bundles within the limit are expected to total. */
  private static final long RESULT_BYTES = 32 << 20;

  /** Held frames can stop the reading of their connection, and so of the one that they wait for. */
  private static final long HOLD_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private record Held(Runnable order, Runnable drop, long sinceNanos) {}

  private final long firstLimit;
  private final LongSupplier clockNanos;
  private final TreeMap<Long, Held> held = new TreeMap<>();
  private long limit;
  private long highest;
  private long executedAtNanos;

  SlowStart(int maxResultBytes, LongSupplier clockNanos) {
    this.firstLimit = bundlesOf(maxResultBytes);
    this.limit = firstLimit;
    this.clockNanos = clockNanos;
    this.executedAtNanos = clockNanos.getAsLong();
  }

  private static long bundlesOf(int resultBytes) {
    return Math.max(RESULT_BYTES / Math.max(resultBytes, 1), 1);
  }

  /** How many numbers, from the client's next one on, may be ordered. */
  synchronized long limit() {
    if (clockNanos.getAsLong() - executedAtNanos > IDLE_NANOS) {
      limit = firstLimit;
    }
    return limit;
  }

  synchronized void onExecuted(long sequence, int resultBytes) {
    long before = limit();
    boolean inUse = highest - sequence >= before / 2;
    limit = Math.min(inUse ? before + 2 : before, bundlesOf(resultBytes));
    executedAtNanos = clockNanos.getAsLong();
  }

  /** Keeps a bundle until {@link #release}, and says whether it does: it keeps one of a number. */
  synchronized boolean hold(long sequence, Runnable order, Runnable drop) {
    highest = Math.max(highest, sequence);
    return held.putIfAbsent(sequence, new Held(order, drop, clockNanos.getAsLong())) == null;
  }

  /** Orders the held bundles whose numbers are below {@code end}. */
  void release(long end) {
    List<Held> due;
    synchronized (this) {
      due = List.copyOf(held.headMap(end).values());
      held.headMap(end).clear();
    }
    due.forEach(each -> each.order().run());
  }

  void dropOverdue() {
    List<Held> overdue = new ArrayList<>();
    synchronized (this) {
      long now = clockNanos.getAsLong();
      held.values().removeIf(each -> now - each.sinceNanos() > HOLD_NANOS && overdue.add(each));
    }
    overdue.forEach(each -> each.drop().run());
  }
}
