package ladon.node.run;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import ladon.core.data.Request;
import ladon.node.state.Machine;
import org.jspecify.annotations.Nullable;

/**
 * Notices that requests wait and none is executed. It follows one signed request that has its
 * client's next number, since a working cluster orders such a one whatever its client does next.
 */
final class StallWatch {
  private static final long REPEAT_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Machine machine;
  private final Consumer<Request> repeat;
  private @Nullable Request followed;
  private long bundles;
  private long sinceNanos;
  private long repeatedAtNanos;

  /** {@code repeat} gives the core the request again, as it may have had no room for it. */
  StallWatch(Machine machine, Consumer<Request> repeat) {
    this.machine = machine;
    this.repeat = repeat;
  }

  synchronized void onRequest(Request request) {
    if (followed == null && request.sequence() == machine.next(request.client())) {
      followed = request;
      sinceNanos = System.nanoTime();
      repeatedAtNanos = sinceNanos;
    }
  }

  synchronized void onTick() {
    long now = System.nanoTime();
    if (bundles != machine.bundles()) {
      bundles = machine.bundles();
      sinceNanos = now;
    }
    if (followed != null && machine.isUsed(followed.client(), followed.sequence())) {
      followed = null;
    } else if (followed != null && now - repeatedAtNanos > REPEAT_NANOS) {
      repeatedAtNanos = now;
      repeat.accept(followed);
    }
  }

  synchronized long stalledMs() {
    return followed == null ? 0 : TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - sinceNanos);
  }
}
