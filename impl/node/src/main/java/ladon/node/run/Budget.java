package ladon.node.run;

import java.util.function.LongSupplier;

/** Bytes that may be spent, and that come back at a steady rate. Spending may run up a debt. */
final class Budget {
  /** What may be spent at once. */
  static final long BURST_BYTES = 64 << 20;

  private final long bytesPerSecond;
  private final long maxDebtBytes;
  private final LongSupplier clockNanos;
  private double bytes = BURST_BYTES;
  private long refilledAtNanos;

  /** Any debt is paid off within {@code maxDebtSeconds}. */
  Budget(long bytesPerSecond, int maxDebtSeconds, LongSupplier clockNanos) {
    this.bytesPerSecond = bytesPerSecond;
    this.maxDebtBytes = bytesPerSecond * maxDebtSeconds;
    this.clockNanos = clockNanos;
    this.refilledAtNanos = clockNanos.getAsLong();
  }

  synchronized boolean isSpent() {
    refill();
    return bytes <= 0;
  }

  synchronized void charge(long spentBytes) {
    refill();
    bytes = Math.max(bytes - spentBytes, (double) -maxDebtBytes);
  }

  private void refill() {
    long now = clockNanos.getAsLong();
    bytes = Math.min((double) BURST_BYTES, bytes + (now - refilledAtNanos) / 1e9 * bytesPerSecond);
    refilledAtNanos = now;
  }
}
