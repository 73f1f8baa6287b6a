package ladon.core.instance;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import ladon.core.crypto.Claim;
import ladon.core.crypto.Signature;
import ladon.core.data.Ballot;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.data.Certificate;
import ladon.core.data.Phase;
import ladon.core.data.RankProof;
import ladon.core.data.Slot;
import ladon.core.fact.Fact;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Progress;
import ladon.core.quorum.Tally;
import ladon.core.step.Timer;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/**
 * One consensus instance for one epoch: a Sequenced Broadcast of ranked blocks into a {@link Lane}.
 * This class takes a block from its generation to its proposal, and changes views. A subclass is an
 * engine, and takes it from the proposal to the decision.
 */
public abstract sealed class Instance permits Pbft, HotStuff {
  /** How many rounds beyond the last known one a peer's messages are kept for. */
  public static final int WINDOW = 8;

  /** How many rounds beyond the last known one a replica reports for, and so pins. */
  static final int REPORT_AHEAD = 2;

  final Context context;
  final int index;
  final Lane lane;
  final Views views;
  final Outbox outbox;

  /** This view's batches, by round: the first that the leader announced for each. */
  private final TreeMap<Integer, Batch> announced = new TreeMap<>();

  private final LeaderWatch watch;
  private Proposer proposer;
  private Reporter reporter;

  Instance(Context context, int index, Lane lane) {
    this.context = context;
    this.index = index;
    this.lane = lane;
    this.outbox = new Outbox(context.effects());
    this.views = new Views(context, index, this::high);
    this.watch = new LeaderWatch(context, index, lane, views);
    this.proposer = new Proposer(context, index, 0, outbox);
    this.reporter = new Reporter(context, index, 0, outbox);
  }

  /** An instance of the configured engine. */
  public static Instance of(Context context, int index, Lane lane) {
    return switch (context.config().engine()) {
      case PBFT, PBFT_OPT -> new Pbft(context, index, lane);
      case HOTSTUFF -> new HotStuff(context, index, lane);
    };
  }

  /** The highest prepare certificate that this replica has acted on. */
  abstract @Nullable Certificate high();

  /** The last round of which this replica knows a decided or certified block. */
  abstract int knownRound();

  /** Takes a proposal that this view's leader has signed. */
  abstract void onPropose(InstanceMessage.Propose proposal);

  /** Counts a vote, and says whether that formed a certificate. */
  abstract boolean onVote(int from, InstanceMessage.Vote vote);

  /** Acts on a peer's certificate, and says whether it is a valid one that may be of use. */
  abstract boolean onCertified(InstanceMessage.Certified certified);

  /**
   * Whether a proposal for this ballot would be kept, which is cheaper to tell than who signed it.
   */
  abstract boolean awaitsProposal(Ballot ballot);

  /** Whether this replica has come far enough that it may have voted to prepare the ballot. */
  abstract boolean hasReached(Ballot ballot);

  /** Acts again on a certificate that was persisted. */
  abstract void recall(InstanceMessage.Certified certified);

  /** Drops what belonged to the view before. */
  abstract void onNewView();

  /** Takes every step as a voter that is now possible. */
  abstract void vote();

  /** What the leader builds on, or null if it does not know yet. */
  abstract @Nullable Tail tail();

  /** Proposes a block or nil that follows the settled tail. */
  abstract void propose(Block block, @Nullable RankProof proof);

  /** Called when the tail is settled and no block can follow it for now. */
  abstract void onIdle(Tail tail);

  /** Sends a peer the certificates that it lacks. */
  abstract void sendCertificates(int peer, Progress theirs);

  public final int leader() {
    return views.leader();
  }

  public final void onMessage(int from, InstanceMessage message) {
    if (message instanceof InstanceMessage.Announce announce) {
      onAnnounce(from, announce);
    } else if (lane.isClosed()) {
      return;
    } else if (message instanceof InstanceMessage.Vote vote) {
      if (!onVote(from, vote)) {
        return;
      }
    } else if (message instanceof InstanceMessage.Report report) {
      if (isLeader() && isOpen(report.slot())) {
        proposer.onReport(from, report);
      }
    } else if (message instanceof InstanceMessage.Propose proposal) {
      if (isFromLeader(from, proposal)) {
        onPropose(proposal);
      }
    } else if (message instanceof InstanceMessage.Certified certified) {
      if (onCertified(certified)) {
        advance();
        // This replica lags, so the batches are not on their way.
        lane.fetchFrom(from);
      }
    } else if (message instanceof InstanceMessage.Reminder reminder) {
      if (watch.admits(reminder)) {
        proposer.onReminder(reminder.slot().round());
      }
    } else if (message instanceof InstanceMessage.ViewChange request) {
      views.onViewChange(from, request);
    } else if (message instanceof InstanceMessage.NewView offered && views.onNewView(offered)) {
      enterView();
    }
    advance();
  }

  /** Takes no part in any view until {@link #resume}. */
  public final void suspend() {
    views.suspend();
  }

  public final void recall(Fact.Acted acted) {
    InstanceMessage message = acted.message();
    if (message instanceof InstanceMessage.Certified certified) {
      recall(certified);
    } else if (message instanceof InstanceMessage.ViewChange request) {
      views.recall(request);
    } else if (views.begin((InstanceMessage.NewView) message)) {
      enterView();
    }
  }

  public final void resume() {
    if (!lane.isClosed()) {
      views.resume();
    }
  }

  public final void onTimeout(Timer timer) {
    if (!lane.isClosed()) {
      views.onTimeout(timer);
    }
  }

  /** Asks for the view without waiting for a timeout, unless it already has. */
  public final void ask(int view) {
    if (!lane.isClosed()) {
      views.askAtLeast(view);
    }
  }

  /** Says whether a committed block waits for this instance, whose floor cannot be lifted. */
  public final void setHoldsTheBar(boolean value) {
    watch.setHoldsTheBar(value);
  }

  public final void onTick() {
    outbox.onTick();
    watch.onTick();
  }

  /**
   * Called at each tick, with floors. A leader that has announced the next round needs no reminder.
   */
  public final void remindLeader() {
    watch.remind(announced.containsKey(lane.decidedRounds() + 1));
  }

  /** Whether this replica's facts show that it may have cast this vote. */
  public final boolean recallsVote(Phase phase, Ballot ballot) {
    Block block = ballot.block();
    boolean needsBatch = !block.isNil() && block.view() == ballot.view();
    return ballot.view() <= views.view()
        && (phase == Phase.COMMIT
            ? Ballot.level(ballot) <= Certificate.level(high())
            : hasReached(ballot) && (!needsBatch || lane.hasHeld(block)));
  }

  /** The highest view that this replica has entered or asked for. */
  public final int askedView() {
    return views.asked();
  }

  /** Takes every step that is now possible. */
  public final void advance() {
    if (!lane.isClosed()) {
      vote();
    }
    if (views.isActive() && !lane.isClosed()) {
      report();
      Tail tail = isLeader() ? tail() : null;
      if (tail != null) {
        lead(tail);
      }
    }
    watch.update();
  }

  private void report() {
    if (!announced.isEmpty()) {
      announced
          .headMap(knownRound() + REPORT_AHEAD, true)
          .forEach((round, batch) -> reporter.onAnnounced(round, batch.digest()));
    }
  }

  private void lead(Tail tail) {
    List<Batch> uncommitted =
        context.epoch().closes(tail.last()) ? null : batchesOf(tail.uncommitted());
    Proposer.Ranked ranked = uncommitted == null ? null : proposer.advance(tail, uncommitted);
    if (ranked != null) {
      propose(ranked.block(), ranked.proof());
    } else if (tail.settled()) {
      onIdle(tail);
    }
  }

  public final Progress progress() {
    int held = lane.decidedRounds();
    while (announced.containsKey(held + 1)) {
      held++;
    }
    return new Progress(views.view(), lane.decidedRounds(), held, Certificate.level(high()));
  }

  /** Sends a peer whatever its progress shows it to have missed. */
  public final void help(int peer, Progress theirs) {
    sendCertificates(peer, theirs);
    if (!lane.isClosed()) {
      views.help(peer, theirs.view());
      if (theirs.view() == views.view()) {
        outbox.help(peer, theirs);
      }
    }
  }

  final boolean isLeader() {
    return views.leader() == context.self();
  }

  /** What a backup makes of a new block. */
  enum Verdict {
    VALID,
    INVALID,
    /** A batch that it needs is not here yet. */
    UNDECIDED
  }

  /** Checks a block or nil that is new in this view: its rank, its proof and its batch. */
  final Verdict check(
      InstanceMessage.Propose proposal, @Nullable Block previous, List<Block> uncommitted) {
    Block block = proposal.ballot().block();
    RankProof proof = proposal.proof();
    if (context.epoch().closes(previous)) {
      return Verdict.INVALID;
    }
    if (block.isNil()) {
      boolean wellFormed =
          proof == null && block.equals(context.epoch().nilAfter(previous, index, views.view()));
      // Nil cuts an instance short, so it must wait out this replica's own grace period.
      return !wellFormed
          ? Verdict.INVALID
          : context.isNilDue(views.view()) ? Verdict.VALID : Verdict.UNDECIDED;
    }
    Batch batch = announced.get(block.round());
    List<Batch> before = batchesOf(uncommitted);
    if (batch == null || before == null) {
      return Verdict.UNDECIDED;
    }
    boolean valid =
        proof != null
            && block.view() == views.view()
            && batch.digest().equals(block.digest())
            && context.rules().justifies(block, previous, proof)
            && context.buckets().isValid(index, before, batch);
    if (valid) {
      lane.hold(block.round(), batch);
    }
    return valid ? Verdict.VALID : Verdict.INVALID;
  }

  final void sendProposal(Ballot ballot, @Nullable RankProof proof, @Nullable Certificate parent) {
    Signature signature = context.crypto().sign(0, Phase.PROPOSE.of(ballot));
    context.effects().trace(new TraceEvent.Propose(ballot, reportsOf(proof)));
    outbox.send(
        Outbox.EVERYONE,
        ballot.block().round(),
        new InstanceMessage.Propose(ballot, signature, proof, parent));
  }

  final void sendPrepare(int to, Ballot ballot, @Nullable RankProof proof) {
    context.effects().trace(new TraceEvent.Prepare(ballot, reportsOf(proof)));
    sendVote(to, Phase.PREPARE, ballot);
  }

  final void sendVote(int to, Phase phase, Ballot ballot) {
    Signature signature = context.crypto().sign(0, phase.of(ballot));
    outbox.send(to, ballot.block().round(), new InstanceMessage.Vote(phase, ballot, signature));
  }

  final Tally<Ballot> tally(Phase phase) {
    return new Tally<>(context.membership(), context.crypto(), phase::of);
  }

  /** Under the paper's rules, reports for the round after this block. */
  final void reportAfter(@Nullable Block block) {
    if (block != null && views.isActive()) {
      reporter.onPrevious(block);
    }
  }

  final void persist(Certificate certificate, List<Ballot> ancestors) {
    context
        .effects()
        .persist(new Fact.Acted(new InstanceMessage.Certified(certificate, ancestors)));
  }

  final void decide(Block block) {
    keep(block);
    lane.decide(block);
    announced.headMap(block.round(), true).clear();
    outbox.forgetThrough(block.round());
    views.onDecided();
  }

  final boolean isInWindow(int round) {
    return round > lane.decidedRounds() && round <= knownRound() + WINDOW;
  }

  private boolean isOpen(Slot slot) {
    return slot.view() == views.view() && isInWindow(slot.round());
  }

  private void onAnnounce(int from, InstanceMessage.Announce announce) {
    Batch batch = announce.batch();
    lane.offer(batch);
    if (from == views.leader()
        && !lane.isClosed()
        && isOpen(announce.slot())
        && context.buckets().isWithinLimits(batch)) {
      announced.putIfAbsent(announce.slot().round(), batch);
    }
  }

  /** The size check keeps a stored proposal within what a valid one can take. */
  private boolean isFromLeader(int from, InstanceMessage.Propose proposal) {
    RankProof proof = proposal.proof();
    return from == views.leader()
        && proposal.ballot().view() == views.view()
        && (from == context.self() || awaitsProposal(proposal.ballot()))
        && (proof == null || proof.isWithin(context.config().replicas()))
        && (from == context.self()
            || context
                .crypto()
                .verify(
                    List.of(Claim.of(from, Phase.PROPOSE.of(proposal.ballot()))),
                    proposal.signature()));
  }

  private void enterView() {
    announced.clear();
    outbox.forgetThrough(Integer.MAX_VALUE);
    proposer = new Proposer(context, index, views.view(), outbox);
    reporter = new Reporter(context, index, views.view(), outbox);
    context.currentRank().learn(views.base());
    onNewView();
  }

  /** The batches of certified blocks or of the leader's own, or null if one is missing. */
  private @Nullable List<Batch> batchesOf(List<Block> blocks) {
    List<Batch> batches = new ArrayList<>(blocks.size());
    for (Block block : blocks) {
      keep(block);
      Batch batch = lane.require(block);
      if (batch != null) {
        batches.add(batch);
      }
    }
    return batches.size() == blocks.size() ? batches : null;
  }

  private void keep(Block block) {
    Batch batch = announced.get(block.round());
    if (batch != null && batch.digest().equals(block.digest())) {
      lane.hold(block.round(), batch);
    }
  }

  private static List<RankProof.Group> reportsOf(@Nullable RankProof proof) {
    return proof == null ? List.of() : proof.groups();
  }
}
