package ladon.conformance.steps;

import ladon.core.config.Engine;
import ladon.core.crypto.Hasher;
import ladon.core.data.Ballot;
import ladon.core.data.Block;
import ladon.core.data.Slot;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** Takes an event within an epoch: the engine's guards first, and then the rank level's action. */
final class Actions {
  /** Null at the rank level, where views, dummies and nils are no steps. */
  private final @Nullable EngineRules engine;

  private final Hasher sha256 = HotStuff.hasher();

  Actions(@Nullable EngineRules engine) {
    this.engine = engine;
  }

  void take(Move move) {
    TraceEvent event = move.event();
    if (event instanceof TraceEvent.Report e) {
      requireActive(move, e.slot());
      Reports.report(move, e);
    } else if (event instanceof TraceEvent.Prepare e) {
      prepare(move, e);
    } else if (event instanceof TraceEvent.Certify e) {
      certify(move, e.ballot());
    } else if (event instanceof TraceEvent.Learn e) {
      Certificates.certify(move, e.block());
    } else if (event instanceof TraceEvent.Commit e) {
      commit(move, e.block());
    } else if (event instanceof TraceEvent.Confirm e) {
      Certificates.confirm(move, e.block());
    } else if (event instanceof TraceEvent.Generate e) {
      requireActive(move, e.slot());
      Reports.generate(move, e);
    } else if (event instanceof TraceEvent.Propose e) {
      propose(move, e);
    } else if (event instanceof TraceEvent.Floor e) {
      Promises.floor(move, e);
    } else if (event instanceof TraceEvent.Seal e) {
      Promises.seal(move, e);
    } else if (event instanceof TraceEvent.Close e) {
      Promises.close(move, e, engine);
    } else if (event instanceof TraceEvent.Checkpoint e) {
      Checkpoints.sign(move, e.checkpoint());
    } else if (event instanceof TraceEvent.Stabilize e) {
      Checkpoints.stabilize(move, e);
    } else if (event instanceof TraceEvent.Transfer e) {
      Checkpoints.transfer(move, e);
    } else if (event instanceof TraceEvent.Restart e) {
      move.requireEpoch(e.epoch());
      move.seat().restart(move.origin());
    } else if (event instanceof TraceEvent.ViewChange e && engine != null) {
      Views.ask(move, e);
    } else if (event instanceof TraceEvent.NewView e && engine != null) {
      Views.enter(move, e);
    }
  }

  private void requireActive(Move move, Slot slot) {
    if (engine != null) {
      Views.requireActive(move, move.lane(slot.epoch(), slot.instance()), slot.view());
    }
  }

  private void propose(Move move, TraceEvent.Propose event) {
    Ballot ballot = event.ballot();
    if (engine != null) {
      Votes.requireProposable(move, engine, ballot);
    }
    if (!ballot.block().isNil()) {
      Proposals.propose(move, event);
    }
    move.lane(ballot.block()).lastProposal = new Logged<>(ballot, move.origin());
    move.epoch().round(ballot.block()).sent.add(ballot);
  }

  private void prepare(Move move, TraceEvent.Prepare event) {
    Ballot ballot = event.ballot();
    Lane lane = move.lane(ballot.block());
    if (engine != null) {
      Votes.requireVotable(move, engine, ballot);
    }
    // A block that is carried into a new view was checked in its own.
    if (!ballot.block().isNil() && ballot.block().view() == ballot.view()) {
      Proposals.prepare(move, event);
    }
    if (move.config().engine() == Engine.HOTSTUFF
        && move.epoch().tally(ballot).prepares().isEmpty()) {
      move.epoch().nodes.put(ballot.id(sha256), ballot);
    }
    lane.lastVote = new Logged<>(ballot, move.origin());
    Certificates.count(move, ballot);
  }

  private void certify(Move move, Ballot ballot) {
    if (engine != null) {
      Votes.certify(move, engine, ballot);
    } else if (!ballot.block().isNil()) {
      Certificates.certify(move, ballot.block());
    }
  }

  private void commit(Move move, Block block) {
    // As at the ordering level, a replica may log a commit again after a restart.
    Logged<Block> earlier = move.lane(block).commits.get(block.round());
    if (earlier != null && earlier.value().equals(block)) {
      return;
    }
    if (engine != null && !move.seat().transferred) {
      Votes.requireCommittable(move, engine, block);
    }
    Certificates.commit(move, block);
  }
}
