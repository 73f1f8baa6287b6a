package ladon.node.run;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import ladon.core.config.Limits;

/**
 * What a replica notes of one client: which of its numbers have arrived and when, whether two
 * processes share its key, and its budgets.
 */
final class ClientAccount {
  private static final long SHARED_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int REMEMBERED_LIVES = 8;

  /** For work that orders nothing new, which is charged as the bytes that take as long. */
  final Budget waste;

  /** For its results, which a few bytes of a bundle can make large. */
  final Budget results;

  final SlowStart slowStart;

  private final int window;
  private final LongSupplier clockNanos;

  /** When each number that is not yet executed first arrived. */
  private final TreeMap<Long, Long> arrivals = new TreeMap<>();

  /** The nonces of the processes that have sent bundles, the latest first. */
  private final Deque<Long> lives = new ArrayDeque<>();

  private long sharedUntilNanos;

  ClientAccount(Limits limits, LongSupplier clockNanos) {
    this.clockNanos = clockNanos;
    this.window = limits.clientWindow();
    this.slowStart = new SlowStart(limits.batchBytes(), clockNanos);
    this.waste = new Budget(16 << 20, 4, clockNanos);
    this.results = new Budget(64 << 20, 600, clockNanos);
    this.sharedUntilNanos = clockNanos.getAsLong();
  }

  /** Notes a number that may wait, from {@code next} on, and says whether it is the first time. */
  synchronized boolean onArrival(long sequence, long next) {
    // The numbers that a snapshot skips are never executed here.
    arrivals.headMap(next - window).clear();
    return arrivals.putIfAbsent(sequence, clockNanos.getAsLong()) == null;
  }

  /** Returns how long ago the number first arrived, or -1 if it never did. */
  synchronized long onExecuted(long sequence) {
    Long arrival = arrivals.remove(sequence);
    return arrival == null ? -1 : clockNanos.getAsLong() - arrival;
  }

  /**
   * Notes whose bundle came, and says whether that newly shows the key to be shared. A process that
   * has ended sends nothing more, so one that is heard again after another runs beside it.
   */
  synchronized boolean onNonce(long nonce) {
    if (!lives.isEmpty() && lives.element() == nonce) {
      return false;
    }
    boolean news = lives.remove(nonce) && !isShared();
    lives.push(nonce);
    if (lives.size() > REMEMBERED_LIVES) {
      lives.removeLast();
    }
    if (news) {
      sharedUntilNanos = clockNanos.getAsLong() + SHARED_NANOS;
    }
    return news;
  }

  synchronized boolean isShared() {
    return sharedUntilNanos - clockNanos.getAsLong() > 0;
  }
}
