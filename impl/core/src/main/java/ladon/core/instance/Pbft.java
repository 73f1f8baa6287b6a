package ladon.core.instance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ladon.core.data.Ballot;
import ladon.core.data.Block;
import ladon.core.data.Certificate;
import ladon.core.data.Phase;
import ladon.core.data.RankProof;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Progress;
import ladon.core.quorum.Tally;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 2. A replica votes in a round only once it has committed the one before,
 * which costs nothing, since the reports take as long to reach the leader as the commit votes do.
 * So a certificate for a round proves all earlier rounds decided, and a new view has only one block
 * to carry over.
 */
final class Pbft extends Instance {
  /** What is known of one undecided round. */
  private final class Round {
    final Tally<Ballot> prepares = tally(Phase.PREPARE);
    final Tally<Ballot> commits = tally(Phase.COMMIT);
    InstanceMessage.@Nullable Propose proposal;
    @Nullable Certificate prepared;
    @Nullable Certificate committed;
    int judgedInView = -1;
  }

  private final Map<Integer, Round> rounds = new HashMap<>();

  /** Each decided round's commit certificate, for peers that lag. */
  private final List<Certificate> decisions = new ArrayList<>();

  private @Nullable Certificate high;

  Pbft(Context context, int index, Lane lane) {
    super(context, index, lane);
  }

  @Override
  @Nullable Certificate high() {
    return high;
  }

  @Override
  int knownRound() {
    return lane.decidedRounds();
  }

  @Override
  void onPropose(InstanceMessage.Propose proposal) {
    Ballot ballot = proposal.ballot();
    Round round = roundOf(ballot);
    if (round != null
        && round.proposal == null
        && proposal.parent() == null
        && ballot.height() > carriedRound()) {
      round.proposal = proposal;
    }
  }

  @Override
  boolean onVote(int from, InstanceMessage.Vote vote) {
    Ballot ballot = vote.ballot();
    Round round = roundOf(ballot);
    if (round == null || round.committed != null) {
      return false;
    }
    if (vote.phase() == Phase.COMMIT) {
      round.committed = count(round.commits, from, vote);
      return round.committed != null;
    }
    if (vote.phase() != Phase.PREPARE
        || Ballot.level(ballot) <= Certificate.level(round.prepared)) {
      return false;
    }
    Certificate prepared = count(round.prepares, from, vote);
    if (prepared != null) {
      round.prepared = prepared;
    }
    return prepared != null;
  }

  @Override
  boolean onCertified(InstanceMessage.Certified certified) {
    Certificate certificate = certified.certificate();
    Round round = roundOf(certificate.ballot());
    if (round == null
        || round.committed != null
        || certificate.phase() != Phase.COMMIT
        || !context.certificates().isValid(certificate)) {
      return false;
    }
    round.committed = certificate;
    return true;
  }

  @Override
  boolean hasReached(Ballot ballot) {
    return ballot.block().round() <= lane.decidedRounds() + 1;
  }

  @Override
  boolean awaitsProposal(Ballot ballot) {
    Round round = roundOf(ballot);
    return round != null && round.proposal == null;
  }

  @Override
  void recall(InstanceMessage.Certified certified) {
    if (certified.certificate().phase() == Phase.COMMIT) {
      commit(certified.certificate());
    } else {
      high = certified.certificate();
    }
  }

  @Override
  void onNewView() {
    rounds.values().forEach(round -> round.proposal = null);
    int carried = carriedRound();
    if (carried > 0 && carried <= decisions.size()) {
      // This replica will not vote on it again, so the others need the outcome instead.
      context
          .effects()
          .broadcast(new InstanceMessage.Certified(decisions.get(carried - 1), List.of()));
      reportAfter(lane.lastDecided());
    }
  }

  @Override
  void vote() {
    while (!lane.isClosed()) {
      int next = lane.decidedRounds() + 1;
      Round round =
          next == carriedRound()
              ? rounds.computeIfAbsent(next, key -> new Round())
              : rounds.get(next);
      if (round == null) {
        return;
      }
      if (views.isActive() && lane.committedRounds() == next - 1 && next >= carriedRound()) {
        prepare(round, next);
        certify(round);
      }
      if (round.committed == null) {
        return;
      }
      commit(round.committed);
    }
  }

  private void prepare(Round round, int number) {
    if (round.judgedInView == views.view()) {
      return;
    }
    Certificate base = views.base();
    InstanceMessage.Propose proposal = round.proposal;
    if (base != null && number == base.block().round()) {
      // Its certificate shows that honest replicas checked it, and hold its batch.
      round.judgedInView = views.view();
      sendPrepare(Outbox.EVERYONE, new Ballot(views.view(), base.block()), null);
    } else if (proposal != null) {
      Verdict verdict = check(proposal, lane.lastDecided(), List.of());
      if (verdict != Verdict.UNDECIDED) {
        round.judgedInView = views.view();
      }
      if (verdict == Verdict.VALID) {
        sendPrepare(Outbox.EVERYONE, proposal.ballot(), proposal.proof());
      }
    }
  }

  private void certify(Round round) {
    Certificate prepared = round.prepared;
    if (prepared != null
        && prepared.ballot().view() == views.view()
        && Certificate.level(prepared) > Certificate.level(high)) {
      high = prepared;
      context.currentRank().learn(prepared);
      persist(prepared, List.of());
      context.effects().trace(new TraceEvent.Certify(prepared.ballot()));
      sendVote(Outbox.EVERYONE, Phase.COMMIT, prepared.ballot());
      reportAfter(prepared.block());
    }
  }

  private void commit(Certificate decision) {
    Block block = decision.block();
    rounds.remove(block.round());
    decisions.add(decision);
    context.currentRank().learn(decision);
    persist(decision, List.of());
    decide(block);
    if (block.round() >= carriedRound()) {
      reportAfter(block);
    }
  }

  @Override
  @Nullable Tail tail() {
    int committed = lane.committedRounds();
    if (committed < Math.max(lane.decidedRounds(), carriedRound())) {
      return null;
    }
    Round round = rounds.get(committed + 1);
    if (round == null || round.proposal == null) {
      return new Tail(lane.lastDecided(), List.of(), true);
    }
    Block proposed = round.proposal.ballot().block();
    return new Tail(proposed, List.of(proposed), false);
  }

  @Override
  void propose(Block block, @Nullable RankProof proof) {
    sendProposal(new Ballot(views.view(), block), proof, null);
  }

  @Override
  void onIdle(Tail tail) {
    // A PBFT block is decided without a successor, so there is nothing to flush.
  }

  @Override
  void sendCertificates(int peer, Progress theirs) {
    int from = Math.min(Math.max(theirs.decided(), 0), decisions.size());
    for (Certificate decision : decisions.subList(from, decisions.size())) {
      context.effects().send(peer, new InstanceMessage.Certified(decision, List.of()));
    }
  }

  /** The round of the block that this view carries over, or 0. Earlier rounds are all decided. */
  private int carriedRound() {
    Certificate base = views.base();
    return base == null ? 0 : base.block().round();
  }

  /** The round that a well-formed ballot is for, if it is one that this replica keeps. */
  private @Nullable Round roundOf(Ballot ballot) {
    int number = ballot.block().round();
    boolean kept =
        isInWindow(number)
            && ballot.view() >= 0
            && ballot.height() == number
            && ballot.parent().isNil();
    return kept ? rounds.computeIfAbsent(number, key -> new Round()) : null;
  }

  private @Nullable Certificate count(Tally<Ballot> tally, int from, InstanceMessage.Vote vote) {
    Tally.Quorum quorum = tally.add(from, vote.ballot().view(), vote.ballot(), vote.signature());
    return quorum == null ? null : context.certificates().form(vote.phase(), vote.ballot(), quorum);
  }
}
