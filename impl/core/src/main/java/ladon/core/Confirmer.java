package ladon.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.epoch.Checkpoints;
import ladon.core.epoch.Epoch;
import ladon.core.epoch.Pacemaker;
import ladon.core.fact.Fact;
import ladon.core.floor.Promises;
import ladon.core.instance.Context;
import ladon.core.instance.Lane;
import ladon.core.order.GlobalOrder;
import ladon.core.order.Position;
import ladon.core.step.Effect;
import ladon.core.step.Effects;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/**
 * Takes one epoch's blocks from commit to confirmation. When a block waits, it lifts the floor of
 * the instance that holds the bar, as far as promises allow.
 */
final class Confirmer implements Lane.Listener {
  private static final int NOBODY = -1;

  /** Told when an instance starts or stops keeping a committed block waiting. */
  @FunctionalInterface
  interface Blame {
    void set(int instance, boolean holdsTheBar);
  }

  private final Context context;
  private final Effects effects;
  private final Pacemaker pacemaker;
  private final Checkpoints checkpoints;
  private final Blame blame;
  private final GlobalOrder order;

  /**
   * By instance: the batches that are committed and not yet confirmed, and the rounds committed.
   */
  private final List<Deque<Batch>> batches = new ArrayList<>();

  private final int[] rounds;
  private int blamed = NOBODY;

  Confirmer(Context context, Pacemaker pacemaker, Checkpoints checkpoints, Blame blame) {
    Epoch epoch = context.epoch();
    this.context = context;
    this.effects = context.effects();
    this.pacemaker = pacemaker;
    this.checkpoints = checkpoints;
    this.blame = blame;
    this.order = new GlobalOrder(epoch.instances(), epoch.minRank(), epoch.maxRank());

    this.rounds = new int[epoch.instances()];
    epoch.leaders().forEach(leader -> batches.add(new ArrayDeque<>()));
  }

  /** The block's batch, if it waits here for confirmation. */
  @Nullable Batch find(Block block) {
    return batches.get(block.instance()).stream()
        .filter(batch -> batch.digest().equals(block.digest()))
        .findFirst()
        .orElse(null);
  }

  long floorOf(int instance) {
    Position hold = order.holdOf(instance);
    return hold == null ? Promises.NEVER : hold.rank() - 1;
  }

  int holder() {
    Position bar = order.bar();
    return bar == null ? NOBODY : bar.instance();
  }

  void recall(Fact.Lifted lifted) {
    if (lifted.rank() == Promises.NEVER) {
      order.close(lifted.instance());
    } else {
      order.floor(lifted.instance(), lifted.rank());
    }
    confirm();
  }

  boolean isFinished() {
    return order.isFinished();
  }

  @Override
  public void onCommit(Block block, Batch batch) {
    effects.trace(new TraceEvent.Commit(block));
    context.buckets().commit(batch);
    batches.get(block.instance()).add(batch);
    rounds[block.instance()]++;
    order.commit(block);
    confirm();
  }

  @Override
  public void onEnd(int instance) {
    if (!order.isClosed(instance)) {
      close(instance);
      confirm();
    }
  }

  /** Confirms every block that commits and promises now allow. */
  void confirm() {
    do {
      for (Block block = order.confirm(); block != null; block = order.confirm()) {
        confirm(block);
      }
    } while (context.config().floors() && lift());
    Position bar = order.bar();
    blame(bar != null && order.hasWaiting() ? bar.instance() : NOBODY);
    if (order.isFinished()) {
      checkpoints.checkpoint(pacemaker.checkpoint());
    }
  }

  private void confirm(Block block) {
    Batch batch = batches.get(block.instance()).remove();
    long sn = pacemaker.append(block);
    effects.trace(new TraceEvent.Confirm(sn, block));
    effects.add(new Effect.Confirm(sn, block, batch));
    if (!batch.requests().isEmpty()) {
      effects.add(new Effect.Respond(context.buckets().confirm(sn, batch)));
    }
  }

  /** Raises the bar by a floor or a close, and says whether it could. */
  private boolean lift() {
    Position bar = order.bar();
    if (bar == null) {
      return false;
    }
    int instance = bar.instance();
    long floor = context.promises().floor(instance, rounds[instance] + 1);
    if (floor == Promises.NEVER) {
      close(instance);
    } else if (order.hasWaiting() && floor >= bar.rank()) {
      effects.trace(new TraceEvent.Floor(context.epoch().number(), instance, floor));
      order.floor(instance, floor);
    } else {
      return false;
    }
    effects.persist(new Fact.Lifted(instance, floor));
    blame(NOBODY);
    return true;
  }

  private void close(int instance) {
    effects.trace(new TraceEvent.Close(context.epoch().number(), instance));
    order.close(instance);
  }

  private void blame(int instance) {
    int before = blamed;
    blamed = instance;
    if (before != instance && before != NOBODY) {
      blame.set(before, false);
    }
    if (before != instance && instance != NOBODY) {
      blame.set(instance, true);
    }
  }
}
