package ladon.node.run;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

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

  private final LongSupplier clockNanos;

  /** Rings with a place for each number that may wait. */
  private final long[] sequences;

  private final long[] arrivals;

  /** The nonces of the processes that have sent bundles, the latest first. */
  private final Deque<Long> lives = new ArrayDeque<>();

  private long sharedUntilNanos;

  ClientAccount(int window, LongSupplier clockNanos) {
    this.clockNanos = clockNanos;
    this.sequences = new long[2 * window];
    this.arrivals = new long[2 * window];
    this.waste = new Budget(16 << 20, 4, clockNanos);
    this.results = new Budget(64 << 20, 600, clockNanos);
    this.sharedUntilNanos = clockNanos.getAsLong();
    Arrays.fill(sequences, -1);
  }

  /** Notes a number that may wait, and says whether it is the first time. */
  synchronized boolean onArrival(long sequence) {
    int place = Math.floorMod(sequence, sequences.length);
    if (sequences[place] == sequence) {
      return false;
    }
    sequences[place] = sequence;
    arrivals[place] = clockNanos.getAsLong();
    return true;
  }

  /** How long ago the number first arrived, or -1 if it never did. */
  synchronized long nanosSinceArrival(long sequence) {
    int place = Math.floorMod(sequence, sequences.length);
    return sequences[place] == sequence ? clockNanos.getAsLong() - arrivals[place] : -1;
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
