package ladon.conformance.ordering;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import ladon.conformance.diagnosis.Rule;
import ladon.conformance.format.TraceConfig;

/**
 * Judges rank-range, the rise of ranks along an instance, and each replica's floors against the
 * others' commits. It runs at the end, on all the blocks, so the interleaving cannot matter.
 */
final class RankRules {
  private final TraceConfig config;
  private final Restores restores;
  private final Findings findings;

  /** The logs that have an event in each epoch. */
  private final Map<Long, List<ReplicaLog>> byEpoch = new HashMap<>();

  RankRules(
      TraceConfig config, Collection<ReplicaLog> replicas, Restores restores, Findings findings) {
    this.config = config;
    for (ReplicaLog replica : replicas) {
      for (long epoch : replica.epochs().keySet()) {
        byEpoch.computeIfAbsent(epoch, unused -> new ArrayList<>(1)).add(replica);
      }
    }
    this.restores = restores;
    this.findings = findings;
  }

  /** Checks blocks that are sorted by slot. */
  void check(List<Block> blocks) {
    RankRange range = RankRange.first(config);
    long highest = Long.MIN_VALUE;
    // Under strict a block that the trace lacks can have raised the range, which is then only a
    // lower bound: good for minRank, but not for telling which block closes an instance.
    boolean exact = true;
    boolean ended = false;
    for (List<Block> ofEpoch : runs(blocks, (a, b) -> a.epoch() == b.epoch())) {
      long epoch = ofEpoch.get(0).slot.epoch();
      if (epoch != range.epoch()) {
        exact = exact && (!config.strict() || allEnded(range, ended, epoch));
        range = range.later(epoch, highest, config);
        RankRange claimed = restores.judgeClaims(range, exact);
        if (claimed != null) {
          range = claimed;
          exact = true;
        }
      }
      Set<Integer> closed = new HashSet<>();
      for (List<Block> ofInstance : runs(ofEpoch, Slot::sameInstance)) {
        checkInstance(ofInstance, range, exact);
        checkPromises(ofInstance);
        if (ofInstance.get(ofInstance.size() - 1).rank >= range.max()) {
          closed.add(ofInstance.get(0).slot.instance());
        }
      }
      highest = ofEpoch.stream().mapToLong(block -> block.rank).max().orElseThrow();
      ended = hasEnded(range, closed);
    }
  }

  /** Whether this epoch and the blockless ones up to {@code next} can hold no further block. */
  private boolean allEnded(RankRange range, boolean ended, long next) {
    boolean all = ended || hasEnded(range, Set.of());
    for (long epoch = range.epoch() + 1; all && epoch < next; epoch++) {
      all = hasEnded(range.later(epoch, Long.MIN_VALUE, config), Set.of());
    }
    return all;
  }

  private boolean hasEnded(RankRange range, Set<Integer> withClosingBlock) {
    Set<Integer> closed = new HashSet<>(withClosingBlock);
    int size = Integer.MAX_VALUE;
    for (ReplicaLog replica : byEpoch.getOrDefault(range.epoch(), List.of())) {
      EpochState epoch = replica.epoch(range.epoch());
      size = Math.min(size, epoch.size());
      epoch
          .instances()
          .forEach(
              (index, instance) -> {
                if (instance.isClosed(range)) {
                  closed.add(index);
                }
              });
    }
    return closed.size() >= size;
  }

  private void checkInstance(List<Block> blocks, RankRange range, boolean exact) {
    Block previous = null;
    Block closing = null;
    for (List<Block> ofRound : runs(blocks, Slot::equals)) {
      for (Block block : ofRound) {
        if (block.rank < range.min()) {
          outOfRange(
              block,
              "below minRank, which is " + (exact ? "" : "at least ") + range.min(),
              "a rank of at least " + range.min());
        } else if (!config.strict() && block.rank > range.max()) {
          outOfRange(
              block, "above maxRank, which is " + range.max(), "a rank of at most " + range.max());
        }
        if (closing != null) {
          conflict(
              Rule.RANK_RANGE,
              block,
              "follows its instance's closing block,",
              closing,
              "no round after "
                  + closing.slot.round()
                  + ", whose rank reaches maxRank "
                  + range.max());
        }
        if (previous != null && block.rank <= previous.rank) {
          conflict(
              Rule.MR_MONOTONICITY,
              block,
              "does not rank above",
              previous,
              "a rank above " + previous.rank + " after round " + previous.slot.round());
        }
      }
      previous = ofRound.get(ofRound.size() - 1);
      if (exact && closing == null && previous.rank >= range.max()) {
        closing = previous;
      }
    }
  }

  /** Every honest replica is owed every block, so a floor must allow for those it never got. */
  private void checkPromises(List<Block> blocks) {
    Slot slot = blocks.get(0).slot;
    for (ReplicaLog replica : byEpoch.getOrDefault(slot.epoch(), List.of())) {
      InstanceState instance = replica.epoch(slot.epoch()).instance(slot.instance());
      if (instance.hasPromised()) {
        blocks.stream()
            .filter(block -> !instance.hasCommitted(block.slot.round()))
            .forEach(block -> instance.checkPromises(replica.id(), block, findings));
      }
    }
  }

  private void outOfRange(Block block, String how, String expected) {
    findings.violation(
        Rule.RANK_RANGE,
        block.origin,
        block + " is " + how,
        expected,
        "rank " + block.rank,
        found -> found.about(block.mark()));
  }

  private void conflict(Rule rule, Block block, String how, Block other, String expected) {
    findings.violation(
        rule,
        Findings.later(block.origin, other.origin),
        "%s at %s %s %s at %s".formatted(block, block.origin, how, other, other.origin),
        expected,
        "rank " + block.rank + " in round " + block.slot.round(),
        found ->
            found
                .against(other.origin, "a commit of " + other)
                .against(block.origin, "a commit of " + block)
                .about(block.mark())
                .about(other.mark()));
  }

  /** Splits sorted blocks into the longest runs whose slots belong together. */
  private static List<List<Block>> runs(List<Block> blocks, BiPredicate<Slot, Slot> together) {
    List<List<Block>> runs = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= blocks.size(); end++) {
      if (end == blocks.size() || !together.test(blocks.get(start).slot, blocks.get(end).slot)) {
        runs.add(blocks.subList(start, end));
        start = end;
      }
    }
    return runs;
  }
}
