package ladon.node.link;

import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The bytes that one party's frames take while they wait. It outlasts the party's connections. */
final class Allowance {
  /** Charged to each frame for its objects, so that tiny frames are bounded too. */
  static final int OVERHEAD_BYTES = 512;

  private final long limitBytes;
  private final List<Channel> paused = new ArrayList<>();
  private long bytes;

  Allowance(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  /**
   * Charges a frame, and stops reading from its channel while that exceeds the limit.
   *
   * @return what refunds it, or null if the party has run up twice the limit by reconnecting
   */
  synchronized @Nullable Runnable charge(int frameBytes, Channel channel) {
    if (bytes > 2 * limitBytes) {
      return null;
    }
    long cost = (long) frameBytes + OVERHEAD_BYTES;
    bytes += cost;
    if (bytes > limitBytes && channel.config().isAutoRead()) {
      channel.config().setAutoRead(false);
      paused.add(channel);
    }
    // Once only: a receiver that throws may or may not have run it.
    AtomicLong owed = new AtomicLong(cost);
    return () -> refund(owed.getAndSet(0));
  }

  private synchronized void refund(long cost) {
    bytes -= cost;
    while (bytes <= limitBytes && !paused.isEmpty()) {
      Channel channel = paused.remove(paused.size() - 1);
      if (channel.isActive()) {
        channel.config().setAutoRead(true);
      }
    }
  }
}
