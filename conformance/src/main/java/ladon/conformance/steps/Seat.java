package ladon.conformance.steps;

import ladon.conformance.format.Origin;
import ladon.core.data.Checkpoint;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** One honest replica's state in one epoch. */
final class Seat {
  final Epoch epoch;
  final int replica;
  final Origin enteredAt;
  long curRank;
  Origin raisedAt;

  /** The length of its log, and of the log with all that it has committed. */
  long confirmed;

  long committed;
  @Nullable Logged<Checkpoint> signed;
  @Nullable Logged<Checkpoint> stable;
  @Nullable Origin sealedAt;
  boolean transferred;
  boolean left;

  private final @Nullable Lane[] lanes;

  /** Its first restart in the epoch. */
  private @Nullable Origin restartedAt;

  Seat(Epoch epoch, int replica, Origin enteredAt, long confirmed) {
    this.epoch = epoch;
    this.replica = replica;
    this.enteredAt = enteredAt;
    this.curRank = epoch.minRank - 1;
    this.raisedAt = enteredAt;
    this.confirmed = confirmed;
    this.committed = confirmed;
    this.lanes = new Lane[epoch.leaders.size()];
  }

  /** Its part in an instance, to be changed. */
  Lane lane(int instance) {
    Lane lane = peek(instance);
    lanes[instance] = lane;
    return lane;
  }

  /** The same for reading only. An instance that none of its events has named takes no memory. */
  Lane peek(int instance) {
    Lane lane = lanes[instance];
    if (lane == null) {
      lane = new Lane(epoch.minRank - 1);
      if (restartedAt != null) {
        leaveView(lane, instance, restartedAt);
      }
    }
    return lane;
  }

  /** It leaves each view that it took part in, whether or not its requests follow. */
  void restart(Origin origin) {
    restartedAt = restartedAt == null ? origin : restartedAt;
    for (int instance = 0; instance < lanes.length; instance++) {
      Lane lane = lanes[instance];
      if (lane != null) {
        leaveView(lane, instance, origin);
      }
    }
  }

  boolean hasRestarted() {
    return restartedAt != null;
  }

  private void leaveView(Lane lane, int instance, Origin origin) {
    if (lane.asked == lane.view && lane.lastRank < epoch.maxRank) {
      lane.request(
          new TraceEvent.ViewChange(epoch.number, instance, lane.view + 1, Lane.ballot(lane.high)),
          origin);
    }
  }

  void raise(long rank, Origin origin) {
    if (rank > curRank) {
      curRank = rank;
      raisedAt = origin;
    }
  }

  /** Leaving an epoch ends a replica's reports in it, as sealing does. */
  boolean hasSealed() {
    return left || sealedAt != null;
  }
}
