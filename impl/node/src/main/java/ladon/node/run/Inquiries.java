package ladon.node.run;

import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import ladon.core.crypto.Digest;
import ladon.node.state.Machine;
import ladon.node.wire.Frame;
import ladon.node.wire.Party;

/**
 * Tells clients how the replica is doing. All who ask share one task on the application's thread,
 * for a fresh hash of its state, and get an older hash if that thread takes too long.
 */
final class Inquiries {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final Machine.StateHash NONE =
      new Machine.StateHash(Frame.Standing.NOT_HASHED, Digest.NIL);

  private final Machine machine;
  private final Stage<Stage.Task> application;
  private final Supplier<String> trouble;
  private final BiConsumer<Party, Frame> send;
  private final Set<Party> asking = new LinkedHashSet<>();
  private boolean queued;
  private long queuedAtNanos;

  Inquiries(
      Machine machine,
      Stage<Stage.Task> application,
      Supplier<String> trouble,
      BiConsumer<Party, Frame> send) {
    this.machine = machine;
    this.application = application;
    this.trouble = trouble;
    this.send = send;
  }

  synchronized void onInquiry(Party from) {
    asking.add(from);
    if (!queued) {
      queued = true;
      queuedAtNanos = System.nanoTime();
      application.put(
          () -> {
            machine.refreshStateHash();
            onHashed();
          },
          0);
    }
  }

  synchronized void onTick() {
    if (!asking.isEmpty() && System.nanoTime() - queuedAtNanos > PATIENCE_NANOS) {
      answer();
    }
  }

  private synchronized void onHashed() {
    queued = false;
    answer();
  }

  private void answer() {
    Machine.StateHash state = Objects.requireNonNullElse(machine.stateHash(), NONE);
    Frame standing =
        new Frame.Standing(
            trouble.get(), machine.epoch(), machine.blocks(), state.blocks(), state.hash());
    asking.forEach(client -> send.accept(client, standing));
    asking.clear();
  }
}
