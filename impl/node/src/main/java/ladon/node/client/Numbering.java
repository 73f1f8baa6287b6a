package ladon.node.client;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import ladon.core.data.Membership;

/** The epoch and the client's next sequence number, as far as f+1 replicas vouch for them. */
final class Numbering {
  /**
   * A liar and a replica that lags can together vouch for a number used so long ago that nobody
   * could say what became of a bundle. So the first number waits this long for the others' word.
   */
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

  /** For so long must a quorum lack a used number, before it counts as lost and not as late. */
  private static final long LOST_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Membership membership;

  /** By replica: the latest that it said, or -1. */
  private final long[] epochs;

  private final long[] nexts;
  private long next;
  private boolean vouchedFor;
  private long vouchedAtNanos;
  private boolean settled;
  private long lacked = -1;
  private long lackedSinceNanos;

  Numbering(Membership membership) {
    this.membership = membership;
    this.epochs = LongStream.generate(() -> -1).limit(membership.replicas()).toArray();
    this.nexts = epochs.clone();
  }

  void onWord(int replica, long epoch, long nextThere) {
    epochs[replica] = epoch;
    nexts[replica] = nextThere;
    long vouched = vouched(nexts);
    next = Math.max(next, vouched);
    if (vouched >= 0 && !vouchedFor) {
      vouchedFor = true;
      vouchedAtNanos = System.nanoTime();
    }
  }

  boolean isKnown() {
    if (vouchedFor && !settled) {
      long agreeing = LongStream.of(nexts).filter(each -> each == next).count();
      settled = agreeing >= membership.quorum() || System.nanoTime() - vouchedAtNanos > GRACE_NANOS;
    }
    return settled;
  }

  long peek() {
    return next;
  }

  long take() {
    return next++;
  }

  /** Goes back to the first number that the replicas have not used. */
  void restart() {
    next = Math.max(vouched(nexts), 0);
  }

  /**
   * The first number that the client is done with and that a quorum have lacked for a while, as
   * after they all went back to a backup; or -1. It is to be asked regularly.
   */
  long firstLost(LongPredicate isUnanswered) {
    long first =
        LongStream.of(nexts)
            .filter(each -> each >= 0)
            .sorted()
            .skip(membership.quorum() - 1L)
            .findFirst()
            .orElse(next);
    if (first >= next || isUnanswered.test(first)) {
      lacked = -1;
    } else if (first != lacked) {
      lacked = first;
      lackedSinceNanos = System.nanoTime();
    }
    return System.nanoTime() - lackedSinceNanos > LOST_NANOS ? lacked : -1;
  }

  long epoch() {
    return vouched(epochs);
  }

  /** The highest value that f+1 replicas have reached, and so an honest one. */
  private long vouched(long[] values) {
    long[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length - membership.weakQuorum()];
  }
}
