package ladon.conformance.steps;

import ladon.conformance.diagnosis.Rule;
import ladon.conformance.steps.Objection.Need;
import ladon.core.data.Checkpoint;
import ladon.core.trace.TraceEvent;

/** The actions of spec/Epochs.tla. That the logs are equal is the ordering level's to judge. */
final class Checkpoints {
  private Checkpoints() {}

  static void sign(Move move, Checkpoint checkpoint) {
    move.requireEpoch(checkpoint.epoch());
    Seat seat = move.seat();
    if (seat.signed != null) {
      throw move.refuse(
          Rule.CHECKPOINT,
          "one checkpoint in an epoch",
          "a second",
          seat.signed.origin(),
          "its first");
    }
    requireFinished(move, Rule.CHECKPOINT);
    if (checkpoint.length() != seat.confirmed) {
      throw move.refuse(
          Rule.CHECKPOINT,
          "the length of its log, " + seat.confirmed,
          "length " + checkpoint.length());
    }
    for (int q = 0; q < move.config().replicas(); q++) {
      Seat other = move.epoch().seat(q);
      if (other != null && other.signed != null && !other.signed.value().equals(checkpoint)) {
        throw move.refuse(
            Rule.CHECKPOINT,
            describe(other.signed.value()),
            describe(checkpoint),
            other.signed.origin(),
            "replica " + q + "'s checkpoint");
      }
    }
    seat.signed = new Logged<>(checkpoint, move.origin());
    move.epoch().landmark.sign(move.replica(), checkpoint);
  }

  static void stabilize(Move move, TraceEvent.Stabilize event) {
    Checkpoint checkpoint = event.checkpoint();
    move.requireEpoch(checkpoint.epoch());
    if (move.seat().stable != null) {
      throw move.refuse(
          Rule.CHECKPOINT,
          "one stable checkpoint in an epoch",
          "a second",
          move.seat().stable.origin(),
          "its first");
    }
    awaitSigners(move, event, move.epoch().landmark);
    move.seat().stable = new Logged<>(checkpoint, move.origin());
  }

  static void awaitSigners(Move move, TraceEvent.Stabilize event, Landmark landmark) {
    Checkpoint checkpoint = event.checkpoint();
    if (!move.config().membership().isQuorum(event.signers())) {
      throw move.refuse(
          Rule.CHECKPOINT,
          move.config().membership().quorum() + " signers",
          event.signers().toString());
    }
    for (int q : event.signers().stream().toArray()) {
      if (!move.epoch().isFaulty(q) && !landmark.hasSigned(q, checkpoint)) {
        throw move.await(
            Rule.CHECKPOINT,
            Need.of(q, new TraceEvent.Checkpoint(checkpoint)::equals),
            () -> "replica " + q + "'s checkpoint of " + describe(checkpoint));
      }
    }
  }

  static void transfer(Move move, TraceEvent.Transfer event) {
    move.requireEpoch(event.epoch());
    requireStable(move, Rule.CHECKPOINT);
    move.seat().transferred = true;
  }

  /** The guard of StartEpoch, in the epoch that the replica leaves. Returns its checkpoint. */
  static Checkpoint leave(Move move, TraceEvent.StartEpoch next) {
    Epoch epoch = move.epoch();
    if (next.epoch() != epoch.number + 1) {
      throw move.refuse(
          Rule.EPOCH,
          "epoch " + (epoch.number + 1),
          "epoch " + next.epoch(),
          move.seat().enteredAt,
          "it starts epoch " + epoch.number);
    }
    requireFinished(move, Rule.EPOCH);
    Logged<Checkpoint> stable = requireStable(move, Rule.EPOCH);
    if (stable.value().length() != move.seat().confirmed) {
      throw move.refuse(
          Rule.EPOCH,
          "a log of " + stable.value().length() + " blocks",
          "one of " + move.seat().confirmed,
          stable.origin(),
          "its stable checkpoint");
    }
    requireMinRank(move, next, Math.max(epoch.maxRank, epoch.highestDecided));
    return stable.value();
  }

  static void requireMinRank(Move move, TraceEvent.StartEpoch next, long top) {
    long minRank = top + 1;
    if (next.minRank() != minRank) {
      throw move.refuse(Rule.EPOCH, "minRank " + minRank, "minRank " + next.minRank());
    }
  }

  private static Logged<Checkpoint> requireStable(Move move, Rule rule) {
    Logged<Checkpoint> stable = move.seat().stable;
    if (stable == null) {
      throw move.refuse(
          rule, "its stabilize event for epoch " + move.epoch().number, "none before it");
    }
    return stable;
  }

  private static void requireFinished(Move move, Rule rule) {
    Seat seat = move.seat();
    for (int instance = 0; instance < move.epoch().leaders.size(); instance++) {
      Lane lane = seat.peek(instance);
      if (!lane.closed && lane.lastRank < move.epoch().maxRank) {
        throw move.refuse(
            rule,
            "every instance closed, or at maxRank, " + move.epoch().maxRank,
            "instance " + instance + " open at rank " + lane.lastRank,
            Lane.origin(lane.commits.get(lane.nextRound - 1)),
            "that instance's last commit");
      }
    }
    if (seat.committed != seat.confirmed) {
      throw move.refuse(
          rule,
          "all " + seat.committed + " committed blocks confirmed",
          seat.confirmed + " confirmed");
    }
  }

  private static String describe(Checkpoint checkpoint) {
    return "length " + checkpoint.length() + " and digest " + checkpoint.digest();
  }
}
