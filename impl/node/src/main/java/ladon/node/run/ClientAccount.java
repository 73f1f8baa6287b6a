package ladon.node.run;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * What a replica notes of one client: which of its numbers have arrived and when, whether two
 * processes share its key, and its budget for work that orders nothing new.
 */
final class ClientAccount {
  /** The budget is in bytes, and other work is charged as the bytes that take as long. */
  static final long BYTES_PER_SECOND = 16 << 20;

  static final long BURST_BYTES = 4 * BYTES_PER_SECOND;
  private static final long SHARED_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int REMEMBERED_LIVES = 8;

  private final LongSupplier clockNanos;

  /** Rings with a place for each number that may wait. */
  private final long[] sequences;

  private final long[] arrivals;

  /** The nonces of the processes that have sent bundles, the latest first. */
  private final Deque<Long> lives = new ArrayDeque<>();

  private double budgetBytes = BURST_BYTES;
  private long refilledAtNanos;
  private long sharedUntilNanos;

  ClientAccount(int window, LongSupplier clockNanos) {
    this.clockNanos = clockNanos;
    this.sequences = new long[2 * window];
    this.arrivals = new long[2 * window];
    this.refilledAtNanos = clockNanos.getAsLong();
    this.sharedUntilNanos = refilledAtNanos;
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

  synchronized boolean hasBudget() {
    long now = clockNanos.getAsLong();
    budgetBytes =
        Math.min(BURST_BYTES, budgetBytes + (now - refilledAtNanos) / 1e9 * BYTES_PER_SECOND);
    refilledAtNanos = now;
    return budgetBytes > 0;
  }

  /** The debt is bounded, so that a client that mends its ways is soon served again. */
  synchronized void charge(long bytes) {
    budgetBytes = Math.max(budgetBytes - bytes, -BURST_BYTES);
  }
}
