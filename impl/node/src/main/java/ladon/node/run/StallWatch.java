package ladon.node.run;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import ladon.core.data.Request;
import ladon.node.state.Machine;
import org.jspecify.annotations.Nullable;

/**
 * Notices that requests wait and none is executed. It follows one signed request that has its
 * client's next number, since a working cluster orders such a one whatever its client does next. It
 * lets go of one that its client has stopped repeating, as the core does.
 */
final class StallWatch {
  private static final long REPEAT_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** A client that still waits has tried again several times by then. */
  private static final long ABANDONED_NANOS = TimeUnit.SECONDS.toNanos(15);

  private final Machine machine;
  private final Consumer<Request> repeat;
  private final LongSupplier clockNanos;
  private @Nullable Request followed;
  private long bundles;
  private long sinceNanos;
  private long repeatedAtNanos;
  private long heardAtNanos;

  /** {@code repeat} gives the core the request again, as it may have had no room for it. */
  StallWatch(Machine machine, Consumer<Request> repeat, LongSupplier clockNanos) {
    this.machine = machine;
    this.repeat = repeat;
    this.clockNanos = clockNanos;
  }

  synchronized void onRequest(Request request) {
    if (followed == null && request.sequence() == machine.next(request.client())) {
      followed = request;
      sinceNanos = clockNanos.getAsLong();
      repeatedAtNanos = sinceNanos;
      heardAtNanos = sinceNanos;
    } else if (followed != null
        && followed.client() == request.client()
        && followed.sequence() == request.sequence()) {
      followed = request;
      heardAtNanos = clockNanos.getAsLong();
    }
  }

  synchronized void onTick() {
    long now = clockNanos.getAsLong();
    if (bundles != machine.bundles()) {
      bundles = machine.bundles();
      sinceNanos = now;
    }
    if (followed != null
        && (machine.isUsed(followed.client(), followed.sequence())
            || now - heardAtNanos > ABANDONED_NANOS)) {
      followed = null;
    } else if (followed != null && now - repeatedAtNanos > REPEAT_NANOS) {
      repeatedAtNanos = now;
      repeat.accept(followed);
    }
  }

  synchronized long stalledMs() {
    return followed == null
        ? 0
        : TimeUnit.NANOSECONDS.toMillis(clockNanos.getAsLong() - sinceNanos);
  }
}
