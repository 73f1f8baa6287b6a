package ladon.node.client;

import java.util.concurrent.TimeUnit;

/** How long answers have been taking, and so how long to wait for company or before a retry. */
final class Latency {
  private static final long FIRST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long LONGEST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(4);
  private static final long LONGEST_LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** A parcel that is not full waits this part of the usual latency for company. */
  private static final int LINGER_SHARE = 8;

  private long usualNanos;
  private long slowNanos;

  void onAnswer(long nanos, int retries) {
    long sample = Math.min(nanos, LONGEST_RETRY_NANOS);
    // It falls fast and rises slowly, so that one slow leader does not hold up the rest.
    usualNanos += (sample - usualNanos) / (sample < usualNanos ? 2 : 64);
    if (retries == 0 || sample < 2 * FIRST_RETRY_NANOS) {
      // This one rises fast, since retries add to the load that delays the answers.
      slowNanos += (sample - slowNanos) / (sample > slowNanos ? 2 : 64);
    }
  }

  long lingerNanos() {
    return Math.min(usualNanos / LINGER_SHARE, LONGEST_LINGER_NANOS);
  }

  long retryNanos(int retries) {
    long first = Math.max(FIRST_RETRY_NANOS, 2 * slowNanos);
    return Math.min(first << Math.min(retries, 3), LONGEST_RETRY_NANOS);
  }
}
