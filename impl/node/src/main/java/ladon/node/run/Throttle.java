package ladon.node.run;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import ladon.core.peer.Quota;

/** Lets each peer be served so many bytes a second. One thread uses it. */
final class Throttle {
  private final long bytesPerMs;
  private final LongSupplier nanoTime;
  private final Quota quota;
  private long grantedAtMs;

  Throttle(int replicas, long bytesPerSecond, LongSupplier nanoTime) {
    this.bytesPerMs = bytesPerSecond / TimeUnit.SECONDS.toMillis(1);
    this.nanoTime = nanoTime;
    this.quota = new Quota(replicas, bytesPerSecond);
    this.grantedAtMs = nowMs();
  }

  boolean allows(int peer) {
    long nowMs = nowMs();
    quota.grant((nowMs - grantedAtMs) * bytesPerMs);
    grantedAtMs = nowMs;
    return quota.allows(peer);
  }

  void spend(int peer, long bytes) {
    quota.spend(peer, bytes);
  }

  private long nowMs() {
    return TimeUnit.NANOSECONDS.toMillis(nanoTime.getAsLong());
  }
}
