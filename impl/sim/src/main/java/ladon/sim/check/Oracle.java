package ladon.sim.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import ladon.core.config.Config;
import ladon.core.config.Profile;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Hasher;
import ladon.core.data.Block;
import ladon.core.data.Reply;
import ladon.core.data.Request;
import ladon.core.data.Slot;
import ladon.core.step.Effect;
import ladon.core.trace.TraceEvent;
import ladon.sim.world.CoreFailure;
import ladon.sim.world.Host;
import ladon.sim.world.Observer;
import ladon.sim.world.World;
import org.jspecify.annotations.Nullable;

/** Holds the honest replicas to the safety properties, and notes the first violation of each. */
public final class Oracle implements Observer {
  private record Round(long epoch, int instance, int round) {}

  private record Draft(Slot slot, Digest digest) {}

  /** The moment of a block's generation, and the highest block committed by then. */
  private record Birth(long time, @Nullable Block after) {}

  private static final class Decision {
    final Block block;
    int commits;
    long weakQuorumTime = Long.MAX_VALUE;

    Decision(Block block) {
      this.block = block;
    }
  }

  private final Config config;
  private final boolean sorted;
  private final Map<Violation.Rule, Violation> violations = new EnumMap<>(Violation.Rule.class);
  private final Map<Draft, Birth> births = new HashMap<>();
  private final Map<Round, Decision> decisions = new HashMap<>();
  private final Map<Round, Long> floors = new HashMap<>();
  private final Round[][] nextRounds;
  private final List<Block> log = new ArrayList<>();
  private final Map<Request.Id, Long> positions = new HashMap<>();
  private final Set<Digest> signedBodies = new HashSet<>();
  private final long[] confirmedBlocks;
  private final long[] confirmedRequests;
  private @Nullable Block highestCommitted;
  private long time;

  public Oracle(Config config) {
    this(config, true);
  }

  /** {@code sorted} says whether the log must rise by rank and instance. */
  public Oracle(Config config, boolean sorted) {
    this.sorted = sorted;
    this.config = config;
    this.nextRounds = new Round[config.replicas()][config.instances()];
    this.confirmedBlocks = new long[config.replicas()];
    this.confirmedRequests = new long[config.replicas()];
  }

  public List<Violation> violations() {
    return List.copyOf(violations.values());
  }

  /**
   * Starts the world and runs it until the condition holds or a property is broken.
   *
   * @return false if the deadline came first
   */
  public boolean watch(World world, BooleanSupplier done, long deadlineUs) {
    try {
      world.start();
      return world.clock().runUntil(() -> !violations.isEmpty() || done.getAsBoolean(), deadlineUs);
    } catch (CoreFailure e) {
      report(Violation.Rule.CRASH, e.describe());
      return true;
    }
  }

  public void report(Violation.Rule rule, String message) {
    violations.putIfAbsent(rule, new Violation(rule, message));
  }

  public int blocks() {
    return log.size();
  }

  public long confirmedRequests(int replica) {
    return confirmedRequests[replica];
  }

  @Override
  public void onTrace(Host host, TraceEvent event) {
    time++;
    if (event instanceof TraceEvent.Generate generate) {
      births.putIfAbsent(
          new Draft(generate.slot(), generate.digest()), new Birth(time, highestCommitted));
    } else if (event instanceof TraceEvent.Commit commit && host.isHonest()) {
      onCommit(host.id(), commit.block());
    } else if (event instanceof TraceEvent.Floor floor && host.isHonest()) {
      onFloor(host.id(), floor.epoch(), floor.instance(), floor.rank());
    } else if (event instanceof TraceEvent.Close close && host.isHonest()) {
      onFloor(host.id(), close.epoch(), close.instance(), Long.MAX_VALUE);
    } else if (event instanceof TraceEvent.Restore restore) {
      confirmedBlocks[host.id()] = restore.sn();
      confirmedRequests[host.id()] =
          positions.values().stream().filter(sn -> sn < restore.sn()).count();
      Arrays.fill(nextRounds[host.id()], null);
    }
  }

  @Override
  public void onConfirm(Host host, Effect.Confirm confirm) {
    if (!host.isHonest()) {
      return;
    }
    long sn = confirmedBlocks[host.id()]++;
    confirmedRequests[host.id()] += confirm.batch().requests().size();
    Block block = confirm.block();
    if (confirm.sn() != sn || !confirm.batch().digest().equals(block.digest())) {
      report(
          Violation.Rule.G_ORDER,
          "replica " + host.id() + " gave " + block + " the wrong sn or batch");
    } else if (sn == log.size()) {
      append(host, confirm);
    } else if (!log.get((int) sn).equals(block)) {
      report(
          Violation.Rule.G_AGREEMENT,
          "sn "
              + sn
              + " is "
              + log.get((int) sn)
              + ", but replica "
              + host.id()
              + " confirmed "
              + block);
    }
  }

  /**
   * Notes what a client has signed, for a run in which peers tamper with batches. A batch's digest
   * leaves the signatures out, so one that is fetched may come with others.
   */
  public void onSigned(Request request, Hasher hasher) {
    signedBodies.add(hasher.hash(request.body()));
  }

  /** Checks an answer that a client has believed. */
  public void onAnswer(Reply reply) {
    Long sn = positions.get(new Request.Id(reply.client(), reply.sequence()));
    if (sn == null || sn != reply.sn()) {
      report(Violation.Rule.REPLY, "a client believed " + reply + ", but the log has it at " + sn);
    }
  }

  /**
   * The paper's Causal Strength, exp(-N/n). N counts the pairs among the n confirmed blocks in
   * which the earlier was generated after f+1 replicas had committed the later.
   */
  public double causalStrength() {
    long[] committed =
        log.stream()
            .map(block -> decisions.get(roundOf(block)))
            .mapToLong(decision -> decision == null ? Long.MAX_VALUE : decision.weakQuorumTime)
            .toArray();
    long inversions = 0;
    for (int earlier = 0; earlier < log.size(); earlier++) {
      Birth birth = births.get(draftOf(log.get(earlier)));
      for (int later = earlier + 1; birth != null && later < log.size(); later++) {
        inversions += committed[later] < birth.time() ? 1 : 0;
      }
    }
    return inversions == 0 ? 1 : Math.exp(-(double) inversions / log.size());
  }

  /** A floor is a claim about the replica's next round, which others may have committed already. */
  private void onFloor(int replica, long epoch, int instance, long rank) {
    Round next = nextRounds[replica][instance];
    Round round = next != null && next.epoch() == epoch ? next : new Round(epoch, instance, 1);
    floors.merge(round, rank, Math::max);
    Decision decision = decisions.get(round);
    if (decision != null) {
      checkFloor(decision.block);
    }
  }

  private void checkFloor(Block block) {
    Long floor = floors.get(roundOf(block));
    if (floor != null && block.rank() <= floor) {
      report(
          Violation.Rule.FLOOR,
          block
              + " was committed against "
              + (floor == Long.MAX_VALUE ? "a close" : "a floor of " + floor));
    }
  }

  private void onCommit(int replica, Block block) {
    nextRounds[replica][block.instance()] =
        new Round(block.epoch(), block.instance(), block.round() + 1);
    Decision decision = decisions.computeIfAbsent(roundOf(block), round -> new Decision(block));
    if (!decision.block.digest().equals(block.digest())) {
      report(
          Violation.Rule.SB_AGREEMENT,
          "replica " + replica + " committed " + block + " against " + decision.block);
    } else if (decision.block.rank() != block.rank()) {
      report(
          Violation.Rule.MR_AGREEMENT,
          "replica " + replica + " committed " + block + " against " + decision.block);
    }
    if (++decision.commits == config.membership().weakQuorum()) {
      decision.weakQuorumTime = time;
    }
    if (decision.commits == 1) {
      checkMonotonicity(block);
      checkFloor(block);
    }
    if (highestCommitted == null || block.rank() > highestCommitted.rank()) {
      highestCommitted = block;
    }
  }

  /** Across instances the paper's rules do not give it; there it shows in the Causal Strength. */
  private void checkMonotonicity(Block block) {
    Decision previous =
        decisions.get(new Round(block.epoch(), block.instance(), block.round() - 1));
    if (previous != null && previous.block.rank() >= block.rank()) {
      report(Violation.Rule.MR_MONOTONICITY, block + " does not rank above " + previous.block);
    }
    Birth birth = births.get(draftOf(block));
    if (birth == null) {
      report(Violation.Rule.SB_AGREEMENT, block + " was committed, but no leader generated it");
    } else if (config.profile() == Profile.STRICT
        && birth.after() != null
        && birth.after().rank() >= block.rank()) {
      report(
          Violation.Rule.MR_MONOTONICITY,
          block + " was generated after " + birth.after() + " was committed");
    }
  }

  private void append(Host host, Effect.Confirm confirm) {
    Block block = confirm.block();
    Block last = log.isEmpty() ? null : log.get(log.size() - 1);
    if (sorted
        && last != null
        && (last.rank() > block.rank()
            || (last.rank() == block.rank() && last.instance() >= block.instance()))) {
      report(
          Violation.Rule.G_ORDER,
          "replica " + host.id() + " confirmed " + block + " after " + last);
    }
    log.add(block);
    for (Request request : confirm.batch().requests()) {
      Long earlier = positions.putIfAbsent(request.id(), confirm.sn());
      if (earlier != null) {
        report(
            Violation.Rule.EXACTLY_ONCE,
            request.id() + " was confirmed at sn " + earlier + " and " + confirm.sn());
      } else if (!host.crypto().verifyClient(request.client(), request.body(), request.signature())
          && !signedBodies.contains(host.crypto().hash(request.body()))) {
        report(
            Violation.Rule.EXACTLY_ONCE,
            request.id() + " was confirmed without its client's signature");
      }
    }
  }

  private static Round roundOf(Block block) {
    return new Round(block.epoch(), block.instance(), block.round());
  }

  private static Draft draftOf(Block block) {
    return new Draft(block.slot(), block.digest());
  }
}
