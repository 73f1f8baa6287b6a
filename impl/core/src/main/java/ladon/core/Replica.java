package ladon.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import ladon.core.client.Buckets;
import ladon.core.config.Config;
import ladon.core.crypto.Crypto;
import ladon.core.data.Checkpoint;
import ladon.core.data.Origin;
import ladon.core.data.Outlook;
import ladon.core.data.Reply;
import ladon.core.data.Request;
import ladon.core.data.StableCheckpoint;
import ladon.core.epoch.Epoch;
import ladon.core.epoch.Pacemaker;
import ladon.core.fact.Fact;
import ladon.core.floor.Promiser;
import ladon.core.floor.Promises;
import ladon.core.instance.Context;
import ladon.core.instance.Pace;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.peer.CountingCrypto;
import ladon.core.peer.LatestSigned;
import ladon.core.peer.RateLimits;
import ladon.core.quorum.Certificates;
import ladon.core.rank.CurrentRank;
import ladon.core.rank.RankRules;
import ladon.core.step.Effect;
import ladon.core.step.Effects;
import ladon.core.step.Event;
import ladon.core.step.Timer;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** A Ladon replica. It is not thread-safe: a driver gives it one event at a time. */
public final class Replica {
  private final Config config;
  private final int self;
  private final CountingCrypto crypto;
  private final Effects effects = new Effects();
  private final Pacemaker pacemaker;
  private final Buckets buckets;
  private final Pace pace;
  private final EarlyMessages early;
  private final CatchUp catchUp;
  private final Abstention abstention;
  private final Hurry hurry;
  private final CensorshipWatch.Blame blame;
  private final RateLimits limits;
  private final LatestSigned latestSigned;
  private final RollbackCheck rollback;

  /** The step that announces a start from anywhere but a first start's, if this is one. */
  private final @Nullable TraceEvent restore;

  private EpochRun run;
  private boolean recalled;
  private boolean inFirstEpoch = true;

  /** Set until a quorum has said what this replica signed. Meanwhile it takes no step. */
  private boolean asks;

  /** A replica that is known never to have run, and so asks nobody what it has signed. */
  public Replica(Config config, int self, Crypto crypto) {
    this(config, self, crypto, Origin.GENESIS, false);
    this.asks = false;
  }

  /**
   * A replica that begins at a snapshot. Unless the journal from there on is recalled, that must be
   * of a later epoch than any that it has entered.
   *
   * @param wiped whether its disk has been lost or {@linkplain Fact.RolledBack rolled back}, and it
   *     has entered no epoch as a voter since. The driver must then give it no status that was sent
   *     before the loss.
   */
  public Replica(Config config, int self, Crypto crypto, Origin origin, boolean wiped) {
    if (!config.membership().contains(self)) {
      throw new IllegalArgumentException(
          "replica " + self + " is not one of 0 to " + (config.replicas() - 1));
    }
    this.config = config;
    this.self = self;
    this.crypto = new CountingCrypto(crypto);
    this.pacemaker = new Pacemaker(config, crypto, origin);
    this.buckets = new Buckets(config.limits(), this.crypto, pacemaker.epoch(), origin.windows());
    this.pace = new Pace(config, effects);
    this.early = new EarlyMessages(config);
    this.catchUp = new CatchUp(config.replicas(), effects);
    this.abstention = new Abstention(config.membership(), self, wiped);
    this.hurry = new Hurry(config);
    this.blame = new CensorshipWatch.Blame(config.replicas());
    this.limits = new RateLimits(config, this.crypto, effects);
    this.latestSigned = new LatestSigned(config);
    this.rollback = new RollbackCheck(config, self, crypto, effects);
    this.asks = !wiped;
    Checkpoint before = origin.checkpoint();
    this.restore =
        wiped || origin.epoch() > 0
            ? new TraceEvent.Restore(origin.epoch(), before.length(), before.digest())
            : null;
    this.run = runOf(pacemaker.epoch());
  }

  /**
   * Before the start: it is to take part without asking what it has signed, at its operator's risk.
   */
  public void trustDisk() {
    asks = false;
  }

  /** Takes one step, and returns what the driver must do, in order. */
  public List<Effect> handle(Event event) {
    if (event instanceof Event.Recall recall) {
      return onRecall(recall.fact());
    } else if (event instanceof Event.Receive receive) {
      onReceive(receive);
    } else if (event instanceof Event.Submit submit) {
      onSubmit(submit.request());
    } else if (event instanceof Event.Timeout timeout) {
      onTimeout(timeout.timer());
    } else {
      onStart();
    }
    if (!asks) {
      for (StableCheckpoint stable = run.end(); stable != null; stable = run.end()) {
        startEpoch(stable);
      }
      run.promise();
    }
    List<Effect> step = effects.drain();
    for (Effect effect : step) {
      if (effect instanceof Effect.Persist persist) {
        latestSigned.onFact(persist.fact());
      }
    }
    return step;
  }

  /** Where it stands, for an operator. */
  public Outlook outlook() {
    return run.outlook(asks);
  }

  private List<Effect> onRecall(Fact fact) {
    if (recalled && fact instanceof Fact.Entered) {
      turnEpoch(Objects.requireNonNull(run.end(), "the journal leaves an epoch unfinished"));
    }
    recalled = true;
    run.recall(fact);
    latestSigned.onFact(fact);
    return effects.drain().stream()
        .filter(effect -> effect instanceof Effect.Confirm || effect instanceof Effect.Archive)
        .toList();
  }

  private void onStart() {
    effects.setTimer(Timer.STATUS, config.timing().statusIntervalMs());
    pace.start(self);
    if (asks) {
      rollback.ask(run.number());
    } else {
      join();
    }
  }

  /** Takes up the epoch that the disk has brought it to. */
  private void join() {
    asks = false;
    if (recalled) {
      if (!abstention.isOver()) {
        run.abstain();
      }
      run.resume();
    } else {
      if (restore != null) {
        effects.trace(restore);
      }
      run.start(abstention.endsBy(run.number()));
    }
    early.drain().forEach(this::onReceive);
  }

  private void onReceive(Event.Receive receive) {
    if (receive.from() == self) {
      dispatch(receive);
    } else if (config.membership().contains(receive.from())) {
      limits.handle(receive, this::dispatch);
    }
  }

  private void dispatch(Event.Receive receive) {
    int from = receive.from();
    Message message = receive.message();
    latestSigned.onMessage(from, message);
    if (message instanceof Message.Status status) {
      abstention.onStatus(from, status);
      hurry.onStatus(from, status);
      catchUp.onStatus(from, message.epoch());
      rollback.onStatus(from);
    }
    if (message instanceof Message.Forward forward) {
      onForward(forward);
    } else if (message instanceof Message.SignedWanted) {
      effects.send(from, latestSigned.of(from, run.number()));
    } else if (message instanceof Message.Signed signed) {
      onSigned(from, signed);
    } else if (message.epoch() == run.number() && !asks) {
      run.onMessage(from, message);
    } else if (message.epoch() < run.number()) {
      if (message instanceof Message.Query query && from != self) {
        effects.add(new Effect.Serve(from, query));
      }
    } else if (message.epoch() <= run.number() + 1
        && (message instanceof InstanceMessage
            || message instanceof Message.CheckpointVote
            || message instanceof Message.Promise)) {
      early.add(receive);
    }
  }

  /** An answer that comes after the quorum's still counts, within the epoch that it started in. */
  private void onSigned(int from, Message.Signed signed) {
    boolean behind = abstention.isOver() && inFirstEpoch && rollback.onAnswer(from, signed, run);
    if (behind) {
      effects.persist(new Fact.RolledBack());
      abstention.begin();
      run.abstain();
    }
    if (asks && (behind || rollback.hasQuorum())) {
      join();
    }
  }

  private void onSubmit(Request request) {
    Reply reply = buckets.replyTo(request);
    if (reply != null) {
      effects.add(new Effect.Respond(List.of(reply)));
    } else if (buckets.submit(request) && !asks) {
      run.onRequests(List.of(request), true);
    }
  }

  private void onForward(Message.Forward forward) {
    long forged = crypto.forgedRequests();
    List<Request> kept = new ArrayList<>();
    for (Request request : forward.requests()) {
      if (crypto.forgedRequests() == forged && buckets.add(request)) {
        kept.add(request);
      }
    }
    if (!asks) {
      // If it was sent in an earlier epoch, the buckets have rotated since.
      run.onRequests(kept, forward.epoch() < run.number());
    }
  }

  private void onTimeout(Timer timer) {
    switch (timer.kind()) {
      case VIEW, SETTLE -> run.onTimeout(timer);
      case GRACE -> run.seal();
      case PACE -> {
        pace.onBeat();
        if (!asks) {
          run.advance();
        }
      }
      case STATUS -> onTick();
    }
  }

  private void onTick() {
    effects.setTimer(Timer.STATUS, config.timing().statusIntervalMs());
    limits.onTick();
    buckets.onTick();
    if (asks && !rollback.hasQuorum()) {
      rollback.ask(run.number());
      return;
    } else if (asks) {
      join();
    }
    run.onTick();
    catchUp.onTick(run.number());
    pace.hurry(hurry.onTick(buckets.longestWaitedTicks()));
    run.advance();
  }

  private void startEpoch(StableCheckpoint stable) {
    inFirstEpoch = false;
    run.leave();
    turnEpoch(stable);
    run.start(abstention.endsBy(run.number()));
    hurry.onStartEpoch();
    catchUp.onStartEpoch(run.number());
    early.drain().forEach(this::onReceive);
  }

  /** Drops all that belonged to the finished epoch. */
  private void turnEpoch(StableCheckpoint stable) {
    effects.add(new Effect.Archive(stable));
    Epoch next = pacemaker.advance();
    buckets.rotate(next);
    run = runOf(next);
  }

  private EpochRun runOf(Epoch epoch) {
    Certificates certificates = new Certificates(config.membership(), crypto, epoch.number());
    CurrentRank currentRank = new CurrentRank(epoch, certificates, effects);
    RankRules rules = new RankRules(config, epoch, crypto, certificates);
    Promiser promiser = new Promiser(config, epoch, currentRank, effects);
    return new EpochRun(
        new Context(
            config,
            self,
            crypto,
            effects,
            buckets,
            pace,
            epoch,
            certificates,
            currentRank,
            rules,
            promiser,
            new Promises(config.membership(), epoch.instances())),
        pacemaker,
        catchUp,
        blame);
  }
}
