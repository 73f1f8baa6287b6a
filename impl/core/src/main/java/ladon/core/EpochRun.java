package ladon.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import ladon.core.client.Forwarder;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.data.Certificate;
import ladon.core.data.Checkpoint;
import ladon.core.data.Outlook;
import ladon.core.data.Request;
import ladon.core.data.StableCheckpoint;
import ladon.core.epoch.Checkpoints;
import ladon.core.epoch.Epoch;
import ladon.core.epoch.Pacemaker;
import ladon.core.fact.Fact;
import ladon.core.instance.Context;
import ladon.core.instance.Instance;
import ladon.core.instance.Lane;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.step.Effect;
import ladon.core.step.Effects;
import ladon.core.step.Timer;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** One epoch as this replica runs it: the instances, their global order, and the checkpoint. */
final class EpochRun {
  private final Context context;
  private final Pacemaker pacemaker;
  private final Epoch epoch;
  private final Effects effects;
  private final Checkpoints checkpoints;
  private final Confirmer confirmer;
  private final Forwarder forwarder;
  private final CensorshipWatch censorship;
  private final CatchUp catchUp;
  private final List<Lane> lanes = new ArrayList<>();
  private final List<Instance> instances = new ArrayList<>();

  /** Set once a peer has supplied all the epoch's blocks: the instances have no more to do. */
  private boolean transferred;

  private boolean closing;

  /**
   * Set in a replica that cannot trust its disk: it waits for the transfer, and signs only the
   * checkpoint.
   */
  private boolean abstains;

  /** Whether it has entered this epoch, in this life or by its journal. */
  private boolean entered;

  EpochRun(Context context, Pacemaker pacemaker, CatchUp catchUp, CensorshipWatch.Blame blame) {
    this.catchUp = catchUp;
    this.context = context;
    this.pacemaker = pacemaker;
    this.epoch = context.epoch();
    this.effects = context.effects();
    this.checkpoints = new Checkpoints(context.membership(), context.crypto(), effects);
    this.forwarder = new Forwarder(context.buckets(), effects, epoch, context.self());
    this.confirmer =
        new Confirmer(
            context,
            pacemaker,
            checkpoints,
            (index, holds) -> instances.get(index).setHoldsTheBar(holds));
    for (int index = 0; index < epoch.instances(); index++) {
      Lane lane = new Lane(context, index, confirmer);
      lanes.add(lane);
      instances.add(Instance.of(context, index, lane));
    }
    this.censorship = new CensorshipWatch(context, instances, lanes, blame);
  }

  long number() {
    return epoch.number();
  }

  void start(boolean votes) {
    entered = true;
    abstains = !votes;
    effects.persist(new Fact.Entered(epoch.number(), votes));
    effects.trace(new TraceEvent.StartEpoch(epoch.number(), epoch.minRank(), epoch.leaders()));
    if (votes) {
      censorship.onStart();
    }
    for (int index = 0; index < instances.size(); index++) {
      forwarder.refill(index, instances.get(index).leader());
      advance(index);
    }
  }

  void leave() {
    censorship.onEnd();
  }

  /** Takes back what it knew before a crash, in the order of the journal. */
  void recall(Fact fact) {
    if (fact instanceof Fact.Entered first) {
      entered = true;
      abstains = !first.votes();
      instances.forEach(Instance::suspend);
    } else if (fact instanceof Fact.Ranked ranked) {
      context.currentRank().recall(ranked.certificate());
    } else if (fact instanceof Fact.Pinned pinned) {
      context.promiser().recall(pinned.pin());
    } else if (fact instanceof Fact.Promised promised) {
      context.promiser().recall(promised);
    } else if (fact instanceof Fact.Lifted lifted) {
      confirmer.recall(lifted);
    } else if (fact instanceof Fact.Stabilized stabilized) {
      checkpoints.recall(stabilized.stable());
    } else if (fact instanceof Fact.Transferred done) {
      adopt(done.transfer());
    } else if (fact instanceof Fact.Held held) {
      lanes.get(held.instance()).recall(held);
    } else if (fact instanceof Fact.Acted acted) {
      instances.get(acted.message().instance()).recall(acted);
    }
  }

  /** Goes on from the facts recalled. */
  void resume() {
    effects.trace(new TraceEvent.Restart(epoch.number()));
    checkpoints.resume();
    if (!abstains) {
      context.promiser().resume();
    }
    if (takesPart()) {
      instances.forEach(Instance::resume);
    }
    advance();
  }

  /** Signs nothing more in this epoch but its checkpoint. */
  void abstain() {
    abstains = true;
  }

  /** Whether this replica's facts show that it may have signed the checkpoint. */
  boolean recalls(Checkpoint checkpoint) {
    return recalls(
        checkpoint.epoch(), () -> checkpoint.length() <= pacemaker.checkpoint().length());
  }

  boolean recalls(Certificate vote) {
    int index = vote.block().instance();
    return recalls(
        vote.block().epoch(),
        () ->
            epoch.hasInstance(index)
                && instances.get(index).recallsVote(vote.phase(), vote.ballot()));
  }

  boolean recalls(InstanceMessage.ViewChange request) {
    int index = request.instance();
    return recalls(
        request.epoch(),
        () -> epoch.hasInstance(index) && request.view() <= instances.get(index).askedView());
  }

  private boolean recalls(long signedIn, BooleanSupplier inThisEpoch) {
    return signedIn < number() || (signedIn == number() && entered && inThisEpoch.getAsBoolean());
  }

  Outlook outlook(boolean asks) {
    List<Outlook.Track> tracks = new ArrayList<>();
    for (int index = 0; index < instances.size(); index++) {
      Instance instance = instances.get(index);
      tracks.add(
          new Outlook.Track(
              instance.progress().view(),
              instance.leader(),
              epoch.rankOf(lanes.get(index).lastDecided()),
              confirmer.floorOf(index)));
    }
    return new Outlook(
        epoch.number(),
        !abstains && !asks,
        asks,
        context.currentRank().rank(),
        confirmer.holder(),
        tracks);
  }

  /** The stable checkpoint, once this replica has confirmed all that it covers. */
  @Nullable StableCheckpoint end() {
    StableCheckpoint stable = checkpoints.stable();
    boolean ended =
        stable != null
            && confirmer.isFinished()
            && stable.checkpoint().equals(pacemaker.checkpoint());
    return ended ? stable : null;
  }

  /** Takes a message of this epoch. */
  void onMessage(int from, Message message) {
    if (message instanceof InstanceMessage about) {
      onInstanceMessage(from, about);
    } else if (message instanceof Message.CheckpointVote vote) {
      checkpoints.onVote(from, vote);
    } else if (message instanceof Message.Promise promise
        && context.config().floors()
        && !abstains) {
      context.currentRank().learn(promise.certificate());
      context.promises().onPromise(from, promise);
      confirmer.confirm();
    } else if (message instanceof Message.Status status) {
      help(from, status);
    } else if (message instanceof Message.Transfer transfer) {
      onTransfer(from, transfer);
    } else if (message instanceof Message.Fetch fetch) {
      onFetch(from, fetch);
    } else if (message instanceof Message.Fetched fetched
        && epoch.hasInstance(fetched.instance())) {
      lanes.get(fetched.instance()).onFetched(from, fetched.batch());
      advance(fetched.instance());
    }
  }

  /** Acts on requests that now wait here, and if asked passes them on to their leaders. */
  void onRequests(List<Request> requests, boolean forward) {
    Map<Integer, List<Request>> byInstance = new TreeMap<>();
    requests.forEach(
        request ->
            byInstance
                .computeIfAbsent(epoch.instanceOf(request), key -> new ArrayList<>())
                .add(request));
    if (forward) {
      byInstance.forEach(forwarder::forward);
    }
    byInstance.keySet().forEach(this::advance);
  }

  void onTimeout(Timer timer) {
    if (takesPart() && epoch.hasInstance(timer.instance())) {
      instances.get(timer.instance()).onTimeout(timer);
    }
  }

  void seal() {
    if (!abstains) {
      context.promiser().seal();
      advance();
    }
  }

  /** Ends a step: publishes a rank that has risen, and lets the leaders know if it is the last. */
  void promise() {
    if (abstains) {
      return;
    }
    if (!closing && context.config().floors() && context.promiser().isClosing()) {
      closing = true;
      advance();
    }
    context.promiser().promise();
  }

  void advance() {
    for (int index = 0; index < instances.size(); index++) {
      advance(index);
    }
  }

  void onTick() {
    lanes.forEach(Lane::onTick);
    forwarder.onTick(context.config().timing().patienceTicks());
    for (int index = 0; index < instances.size(); index++) {
      instances.get(index).onTick();
      // A request that only backups were given must not count against the leader.

      forwarder.refill(index, instances.get(index).leader());
    }
    if (takesPart()) {
      censorship.onTick();
      if (context.config().floors()) {
        instances.forEach(Instance::remindLeader);
      }
    }
    if (!abstains) {
      context.promiser().repeat();
    }
    effects.broadcast(
        new Message.Status(
            epoch.number(),
            abstains ? List.of() : instances.stream().map(Instance::progress).toList()));
  }

  private boolean takesPart() {
    return !transferred && !abstains;
  }

  private void advance(int instance) {
    if (takesPart()) {
      instances.get(instance).advance();
    }
  }

  private void onInstanceMessage(int from, InstanceMessage message) {
    int index = message.instance();
    if (!takesPart() || !epoch.hasInstance(index)) {
      return;
    }
    Instance instance = instances.get(index);
    int leader = instance.leader();
    int decided = lanes.get(index).decidedRounds();
    instance.onMessage(from, message);
    if (instance.leader() != leader || lanes.get(index).decidedRounds() != decided) {
      forwarder.refill(index, instance.leader());
    }
  }

  private void help(int peer, Message.Status status) {
    if (peer != context.self() && takesPart() && status.instances().size() == instances.size()) {
      for (int index = 0; index < instances.size(); index++) {
        instances.get(index).help(peer, status.instances().get(index));
      }
      checkpoints.help(peer);
    }
  }

  private void onFetch(int from, Message.Fetch fetch) {
    Block block = fetch.block();
    if (from == context.self() || !epoch.hasInstance(block.instance())) {
      return;
    }
    Batch held = lanes.get(block.instance()).find(block);
    Batch batch = held != null ? held : confirmer.find(block);
    if (batch == null) {
      effects.add(new Effect.Serve(from, fetch));
    } else {
      effects.send(from, new Message.Fetched(epoch.number(), block.instance(), batch));
    }
  }

  private void onTransfer(int from, Message.Transfer transfer) {
    if (transferred
        || !pacemaker.proves(transfer.stable().checkpoint(), transfer.blocks())
        || !checkpoints.accept(transfer.stable())) {
      return;
    }
    effects.persist(new Fact.Transferred(transfer));
    effects.trace(new TraceEvent.Transfer(epoch.number()));
    adopt(transfer);
    int source = catchUp.sourceFor(epoch.number(), from);
    lanes.forEach(lane -> lane.fetchFrom(source));
  }

  private void adopt(Message.Transfer transfer) {
    transferred = true;
    for (Block block : transfer.blocks()) {
      if (epoch.hasInstance(block.instance())) {
        lanes.get(block.instance()).decide(block);
      }
    }
    lanes.forEach(Lane::end);
  }
}
