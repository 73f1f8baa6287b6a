package ladon.sim.baseline;

import java.util.ArrayList;
import java.util.List;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.data.StableCheckpoint;
import ladon.core.epoch.Checkpoints;
import ladon.core.epoch.Epoch;
import ladon.core.epoch.Pacemaker;
import ladon.core.instance.Context;
import ladon.core.instance.Instance;
import ladon.core.instance.Lane;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.message.Progress;
import ladon.core.step.Effect;
import ladon.core.step.Timer;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** One epoch of a baseline: an instance for each leader, their merge, and the checkpoint. */
final class Segments implements Lane.Listener {
  private final Context context;
  private final Pacemaker chain;
  private final Checkpoints checkpoints;
  private final Relay relay;
  private final Committed committed;
  private final Batches batches;
  private final Merge merge;
  private final @Nullable Sequencer sequencer;
  private final List<Lane> lanes = new ArrayList<>();
  private final List<Instance> instances = new ArrayList<>();
  private final List<Block> log = new ArrayList<>();

  /** The whole epoch as a peer has supplied it, after which the instances have no more to do. */
  private @Nullable List<Block> transferred;

  /** {@code chain} serves only as the log's hash chain. */
  Segments(Seat seat, Epoch epoch, Baseline baseline, Pacemaker chain, Relay relay) {
    this.context = SlotRules.context(seat, epoch, this::endsWithNil);
    this.chain = chain;
    this.checkpoints = new Checkpoints(context.membership(), seat.crypto(), seat.effects());
    this.relay = relay;
    this.committed = new Committed(epoch.instances());
    this.batches = new Batches(seat.effects());
    this.merge = baseline.merge(context, committed, this::ask);
    this.sequencer = merge.sequencer();
    for (int index = 0; index < epoch.instances(); index++) {
      lanes.add(new Lane(context, index, this));
      instances.add(Instance.of(context, index, lanes.get(index)));
    }
  }

  Epoch epoch() {
    return context.epoch();
  }

  /** The blocks confirmed in this epoch. */
  List<Block> log() {
    return log;
  }

  void start() {
    context
        .effects()
        .trace(new TraceEvent.StartEpoch(epoch().number(), epoch().minRank(), epoch().leaders()));
    forward();
    advance();
  }

  /** The stable checkpoint, once the whole epoch is confirmed here. */
  @Nullable StableCheckpoint end() {
    return committed.isFinished() ? checkpoints.stable() : null;
  }

  void onMessage(int from, Message message) {
    if (message.epoch() < 0) {
      onOrdering(from, message);
    } else if (message instanceof InstanceMessage about) {
      onInstanceMessage(from, about);
    } else if (message instanceof Message.CheckpointVote vote) {
      checkpoints.onVote(from, vote);
    } else if (message instanceof Message.Status status) {
      help(from, status);
    } else if (message instanceof Message.Transfer transfer) {
      onTransfer(from, transfer);
    } else if (message instanceof Message.Fetch fetch) {
      batches.serve(from, fetch.block(), lanes.get(fetch.block().instance()));
    } else if (message instanceof Message.Fetched fetched) {
      lanes.get(fetched.instance()).offer(fetched.batch());
      if (transferred == null) {
        instances.get(fetched.instance()).advance();
      }
    }
  }

  void onTimeout(Timer timer) {
    if (transferred != null) {
      return;
    }
    if (epoch().hasInstance(timer.instance())) {
      instances.get(timer.instance()).onTimeout(timer);
    } else if (sequencer != null && timer.instance() == Sequencer.TIMER) {
      sequencer.onTimeout(timer);
    }
  }

  void onTick() {
    lanes.forEach(Lane::onTick);
    instances.forEach(Instance::onTick);
    forward();
    List<Progress> progress = instances.stream().map(Instance::progress).toList();
    context.effects().broadcast(new Message.Status(epoch().number(), progress));
    if (sequencer != null) {
      sequencer.onTick();
    }
  }

  void advance() {
    if (transferred == null) {
      instances.forEach(Instance::advance);
      if (sequencer != null) {
        sequencer.advance();
      }
    }
  }

  @Override
  public void onCommit(Block block, Batch batch) {
    context.effects().trace(new TraceEvent.Commit(block));
    context.buckets().commit(batch);
    committed.add(block, batch);
    batches.keep(batch);
    if (transferred == null) {
      merge.onCommit(block);
    }
    confirm();
  }

  @Override
  public void onEnd(int instance) {
    committed.end(instance);
    relay.onEnd(instance);
    confirm();
  }

  private boolean endsWithNil(int view) {
    return merge.endsWithNil(view);
  }

  private void ask(int instance, int view) {
    instances.get(instance).ask(view);
  }

  private void forward() {
    for (int index = 0; index < instances.size(); index++) {
      relay.refill(index, instances.get(index).leader());
    }
  }

  private void onOrdering(int from, Message message) {
    if (sequencer != null && transferred == null) {
      boolean wasFinished = sequencer.isFinished();
      sequencer.onMessage(from, message);
      confirm();
      if (sequencer.isFinished() && !wasFinished) {
        advance();
      }
    }
  }

  private void onInstanceMessage(int from, InstanceMessage message) {
    if (transferred == null) {
      Instance instance = instances.get(message.instance());
      int rounds = committed.rounds(message.instance());
      instance.onMessage(from, message);
      merge.onMessage(from, message);
      if (committed.rounds(message.instance()) > rounds
          || message instanceof InstanceMessage.NewView) {
        relay.refill(message.instance(), instance.leader());
      }
    }
  }

  private void help(int peer, Message.Status status) {
    if (peer != context.self() && transferred == null) {
      checkpoints.help(peer);
      for (int index = 0; index < instances.size(); index++) {
        Progress theirs = status.instances().get(index);
        // HotStuff would repeat its last certificate even to a peer that has filled every slot.
        if (epoch().minRank() + theirs.decided() <= epoch().maxRank()) {
          instances.get(index).help(peer, theirs);
        }
      }
    }
  }

  private void onTransfer(int from, Message.Transfer transfer) {
    if (transferred == null
        && chain.proves(transfer.stable().checkpoint(), transfer.blocks())
        && checkpoints.accept(transfer.stable())) {
      transferred = transfer.blocks();
      context.effects().trace(new TraceEvent.Transfer(epoch().number()));
      transfer.blocks().forEach(block -> lanes.get(block.instance()).decide(block));
      for (Lane lane : lanes) {
        lane.end();
        lane.fetchFrom(from);
      }
    }
  }

  private void confirm() {
    for (int instance = next(); instance != Merge.NOBODY; instance = next()) {
      Committed.Entry entry = committed.take(instance);
      long sn = chain.append(entry.block());
      log.add(entry.block());
      context.effects().trace(new TraceEvent.Confirm(sn, entry.block()));
      context.effects().add(new Effect.Confirm(sn, entry.block(), entry.batch()));
      if (!entry.batch().requests().isEmpty()) {
        context.effects().add(new Effect.Respond(context.buckets().confirm(sn, entry.batch())));
      }
    }
    if (committed.isFinished()) {
      checkpoints.checkpoint(chain.checkpoint());
    }
  }

  private int next() {
    if (transferred == null) {
      return merge.next();
    }
    Block block = log.size() < transferred.size() ? transferred.get(log.size()) : null;
    return block != null && committed.waits(block.instance(), block.round())
        ? block.instance()
        : Merge.NOBODY;
  }
}
