package ladon.conformance.ordering;

import java.util.HashMap;
import java.util.Map;
import ladon.conformance.diagnosis.Rule;
import ladon.conformance.diagnosis.Violation;
import ladon.conformance.format.Origin;
import org.jspecify.annotations.Nullable;

/** What one replica has said about one instance in one epoch. */
final class InstanceState {
  /** Rounds 1 to this are all committed. */
  private long gapless;

  private long gaplessRank = Long.MIN_VALUE;
  private @Nullable Origin gaplessAt;

  /** The ranks of the rounds committed beyond a gap. */
  private @Nullable Map<Long, Long> beyondGap;

  private long floor = Long.MIN_VALUE;
  private @Nullable Origin floorAt;
  private @Nullable Origin closedAt;

  boolean hasCommitted(long round) {
    return round <= gapless || (beyondGap != null && beyondGap.containsKey(round));
  }

  void commit(long round, long rank, Origin origin) {
    if (round != gapless + 1) {
      beyondGap = beyondGap == null ? new HashMap<>() : beyondGap;
      beyondGap.put(round, rank);
      return;
    }
    gaplessAt = origin;
    Long next = rank;
    while (next != null) {
      gapless++;
      gaplessRank = Math.max(gaplessRank, next);
      next = beyondGap == null ? null : beyondGap.remove(gapless + 1);
    }
  }

  void floor(long rank, Origin origin) {
    if (rank > floor) {
      floor = rank;
      floorAt = origin;
    }
  }

  void close(Origin origin) {
    closedAt = closedAt == null ? origin : closedAt;
  }

  boolean hasPromised() {
    return floorAt != null || closedAt != null;
  }

  /** Judges the floor rule for a block that this replica has yet to commit. */
  void checkPromises(int replica, Block block, Findings findings) {
    Origin promise = closedAt != null ? closedAt : block.rank <= floor ? floorAt : null;
    // Each replica's promise may meet each block, and wording them all would take hours.
    if (promise != null
        && !findings.countedOnly(Rule.FLOOR, Findings.later(block.origin, promise))) {
      String deed = closedAt != null ? "closed the instance" : "set the floor to " + floor;
      findings.violation(
          Rule.FLOOR,
          Findings.later(block.origin, promise),
          "replica %d commits %s at %s, but replica %d, without that block, %s at %s"
              .formatted(block.replica, block, block.origin, replica, deed, promise),
          closedAt != null ? "no further block of the instance" : "only ranks above " + floor,
          block.toString(),
          found ->
              found
                  .against(promise, "replica " + replica + " " + deed)
                  .against(block.origin, "replica " + block.replica + " commits the block")
                  .about(block.mark()));
    }
  }

  /** Adds the lines that have put the instance where it holds the bar. */
  Violation explainBar(Violation found) {
    return found
        .against(gaplessAt, "that instance is committed without a gap only to round " + gapless)
        .against(floorAt, "its floor is " + floor);
  }

  boolean isClosed(RankRange range) {
    return closedAt != null || gaplessRank >= range.max();
  }

  /** Blocks of this instance that are still to come rank above this. */
  long passed(RankRange range) {
    return Math.max(range.min() - 1, Math.max(gaplessRank, floor));
  }
}
