package ladon.conformance.steps;

import java.util.List;
import ladon.conformance.diagnosis.Rule;
import ladon.conformance.diagnosis.Violation;
import ladon.conformance.steps.Objection.Need;
import ladon.core.config.Config;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signers;
import ladon.core.data.Ballot;
import ladon.core.data.Block;
import ladon.core.data.RankProof;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** The action Propose of spec/RankedBroadcast.tla, and what a voter checks of a proposal. */
final class Proposals {
  private Proposals() {}

  static void propose(Move move, TraceEvent.Propose event) {
    Block block = event.ballot().block();
    Lane lane = move.lane(block);
    Reports.requireLeader(move, block.instance(), block.view());
    Reports.requireUnsealed(move);
    Round round = move.epoch().round(block);
    for (Round.Proposal other : round.proposed) {
      if (other.block().view() == block.view() && other.block().digest().equals(block.digest())) {
        throw move.refuse(
            Rule.LEADER,
            "one proposal of a batch",
            "a second",
            other.origin(),
            "its first proposal");
      }
    }
    long previous = previous(move, event.ballot());
    long known = move.seat().curRank;
    Long own = null;
    for (RankProof.Group group : event.reports()) {
      boolean hasOwn = group.signers().contains(move.replica());
      own = hasOwn ? Long.valueOf(group.rank()) : own;
      known = group.signers().count() > (hasOwn ? 1 : 0) ? Math.max(known, group.rank()) : known;
    }
    long stated = Reports.stated(move.config(), block.round(), known, previous);
    if (own == null || own != stated) {
      throw move.refuse(
          Rule.RANK_CHOICE,
          "the leader's own report, of rank " + stated,
          own == null ? "none" : "rank " + own,
          move.seat().raisedAt,
          "its rank becomes " + move.seat().curRank);
    }
    Reports.awaitBatch(move, Rule.LEADER, block.slot(), block.digest());
    accept(move, block, previous, event.reports());
    move.seat().raise(known, move.origin());
    lane.report(report(move.config(), block, stated), move.origin());
    round.proposed.add(new Round.Proposal(block, previous, move.origin()));
  }

  /** A faulty leader's proposal is known only from the votes for it. */
  static void prepare(Move move, TraceEvent.Prepare event) {
    Block block = event.ballot().block();
    long previous = previous(move, event.ballot());
    accept(move, block, previous, event.reports());
    Round round = move.epoch().round(block);
    for (Round.Proposal proposal : round.proposed) {
      if (proposal.previous() == previous && proposal.block().equals(block)) {
        return;
      }
    }
    int leader = move.epoch().leader(block.instance(), block.view());
    if (!move.epoch().isFaulty(leader)) {
      throw move.await(
          Rule.LEADER,
          Need.of(leader, other -> block.equals(proposedBy(other))),
          () -> "a propose event of replica " + leader + " for this block, after rank " + previous);
    }
    round.proposed.add(new Round.Proposal(block, previous, move.origin()));
  }

  static @Nullable Block proposedBy(TraceEvent event) {
    if (event instanceof TraceEvent.Propose e) {
      return e.ballot().block();
    }
    return event instanceof TraceEvent.Prepare e ? e.ballot().block() : null;
  }

  /** The rank of the parent node or, if the ballot names none, of the replica's own commit. */
  static long previous(Move move, Ballot ballot) {
    Block block = ballot.block();
    Lane lane = move.lane(block);
    Ballot parent = HotStuff.parent(move, ballot);
    if (parent != null) {
      return parent.block().rank();
    }
    Logged<Block> before = lane.commits.get(block.round() - 1);
    if (before == null && block.round() != 1) {
      throw move.refuse(
          Rule.RANK_CHOICE,
          "a parent, or its own commit of round " + (block.round() - 1),
          "neither");
    }
    return before == null ? move.epoch().minRank - 1 : before.value().rank();
  }

  /** The operator Accepts. */
  private static void accept(Move move, Block block, long previous, List<RankProof.Group> reports) {
    Epoch epoch = move.epoch();
    int leader = epoch.leader(block.instance(), block.view());
    long highest = requireEnough(move, block, leader, reports);
    long above = 1 + Math.max(highest, previous);
    long rank = Reports.isEarly(move.config()) ? Math.min(above, epoch.maxRank) : above;
    if (block.rank() != rank) {
      throw move.refuse(
          Rule.RANK_CHOICE,
          "rank %d, as the highest report is %d and the previous rank %d"
              .formatted(rank, highest, previous),
          "rank " + block.rank());
    }
    if (previous >= epoch.maxRank) {
      throw move.refuse(
          Rule.RANK_CHOICE, "a previous rank below maxRank, " + epoch.maxRank, "rank " + previous);
    }
    for (RankProof.Group group : reports) {
      Block report = report(move.config(), block, group.rank());
      for (int signer = 0; signer < group.signers().limit(); signer++) {
        if (group.signers().contains(signer) && signer != leader && !epoch.isFaulty(signer)) {
          awaitReport(move, signer, report);
        }
      }
    }
    if (highest >= epoch.minRank) {
      Certificates.awaitRank(move, highest);
    }
    Reports.awaitPrevious(
        move, Rule.RANK_CHOICE, block.slot(), r -> r == previous, () -> "of rank " + previous);
  }

  /** Returns the highest rank reported. */
  private static long requireEnough(
      Move move, Block block, int leader, List<RankProof.Group> reports) {
    Signers all = Signers.NONE;
    int named = 0;
    long highest = Long.MIN_VALUE;
    for (RankProof.Group group : reports) {
      all = all.union(group.signers());
      named += group.signers().count();
      highest = group.signers().count() > 0 ? Math.max(highest, group.rank()) : highest;
    }
    if (named != all.count()) {
      throw move.refuse(Rule.RANK_CHOICE, "one report of each replica", "a replica in two groups");
    }
    int quorum = move.config().membership().quorum();
    boolean lone = Reports.isEarly(move.config()) && block.round() == 1;
    if (named < quorum && !(lone && all.contains(leader))) {
      throw move.refuse(
          Rule.RANK_CHOICE,
          lone ? "the leader's report" : "reports of " + quorum + " replicas",
          "those of " + all);
    }
    return highest;
  }

  private static void awaitReport(Move move, int signer, Block report) {
    Seat seat = move.epoch().seat(signer);
    if (seat != null && seat.peek(report.instance()).hasReported(report)) {
      return;
    }
    throw new Objection(
        Need.of(
            signer, new TraceEvent.Report(report.slot(), report.digest(), report.rank())::equals),
        () -> {
          List<Logged<Block>> made =
              seat == null ? List.of() : seat.peek(report.instance()).reportsFor(report.round());
          Violation found =
              move.violation(
                  Rule.RANK_CHOICE,
                  "replica %d's report of rank %d for it".formatted(signer, report.rank()),
                  made.isEmpty() ? "none before it" : "only other reports");
          for (Logged<Block> other : made) {
            found =
                found.against(
                    other.origin(),
                    "it reports rank %d in view %d"
                        .formatted(other.value().rank(), other.value().view()));
          }
          return found;
        });
  }

  private static Block report(Config config, Block block, long rank) {
    return new Block(block.slot(), rank, Reports.isEarly(config) ? Digest.NIL : block.digest());
  }
}
