package ladon.conformance.steps;

import java.util.List;
import java.util.function.IntPredicate;
import ladon.conformance.diagnosis.Rule;
import ladon.core.data.Block;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** The actions of spec/Floors.tla: a floor or a close rests on a quorum's promises, or on a nil. */
final class Promises {
  private Promises() {}

  static void seal(Move move, TraceEvent.Seal event) {
    requireFloors(move);
    move.requireEpoch(event.epoch());
    Reports.requireUnsealed(move);
    Seat seat = move.seat();
    if (seat.curRank < move.epoch().maxRank) {
      throw move.refuse(
          Rule.PROMISE,
          "a current rank of at least maxRank, " + move.epoch().maxRank,
          "rank " + seat.curRank,
          seat.raisedAt,
          "its rank becomes " + seat.curRank);
    }
    seat.sealedAt = move.origin();
  }

  static void floor(Move move, TraceEvent.Floor event) {
    requireFloors(move);
    int round = move.lane(event.epoch(), event.instance()).nextRound;
    long rank = event.rank();
    move.awaitQuorum(
        Rule.PROMISE,
        q ->
            move.epoch()
                .holds(
                    q,
                    seat ->
                        (seat.hasSealed() || seat.curRank >= rank)
                            && lowestReport(seat, event.instance(), round) >= rank),
        other -> other instanceof TraceEvent.Seal || Certificates.raises(other, rank),
        () -> "whose rank, and every report from round " + round + " on, is at least " + rank);
  }

  /** {@code engine} is null at the rank level, where a quorum's votes for a nil decide it. */
  static void close(Move move, TraceEvent.Close event, @Nullable EngineRules engine) {
    requireFloors(move);
    Epoch epoch = move.epoch();
    int instance = event.instance();
    Lane lane = move.lane(event.epoch(), instance);
    Round next = epoch.round(instance, lane.nextRound);
    IntPredicate promises =
        q ->
            epoch.holds(
                q,
                seat ->
                    seat.hasSealed()
                        && lowestReport(seat, instance, lane.nextRound) == Long.MAX_VALUE);
    boolean inCheckpoint = move.seat().stable != null && next.decided == null;
    if (!inCheckpoint
        && !move.seat().transferred
        && next.nilAt == null
        && !epoch.isQuorum(promises)) {
      boolean nil =
          engine != null
              ? engine.hasDecidedNil(move, lane, next)
              : epoch.isQuorum(
                  next.mostVotes(b -> b.isNil() && b.rank() == lane.lastRank, Round.Tally::prepares)
                      ::get);
      if (!nil || next.decided != null || !epoch.isQuorum(q -> epoch.holds(q, Seat::hasSealed))) {
        throw new Objection(
            Objection.Need.ofAnyone(other -> other instanceof TraceEvent.Seal || isNilVote(other)),
            () ->
                move.violation(
                        Rule.PROMISE,
                        "a quorum that has sealed with no report for round "
                            + lane.nextRound
                            + ", or a nil decided there, or a transfer",
                        "none of these")
                    .against(Lane.origin(next.decided), "a block is committed in that round"));
      }
      next.nilAt = move.origin();
    }
    lane.closed = true;
  }

  private static boolean isNilVote(TraceEvent event) {
    return (event instanceof TraceEvent.Prepare vote && vote.ballot().block().isNil())
        || (event instanceof TraceEvent.Certify held && held.ballot().block().isNil());
  }

  /** The lowest rank among the replica's reports for this round and later ones. */
  private static long lowestReport(Seat seat, int instance, int round) {
    long lowest = Long.MAX_VALUE;
    for (List<Logged<Block>> reports : seat.peek(instance).reports.tailMap(round).values()) {
      for (Logged<Block> report : reports) {
        lowest = Math.min(lowest, report.value().rank());
      }
    }
    return lowest;
  }

  private static void requireFloors(Move move) {
    if (!move.config().floors()) {
      throw move.refuse(
          Rule.PROMISE, "the strict profile, and \"floors\": true in the config", "no floors");
    }
  }
}
