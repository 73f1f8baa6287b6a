package ladon.core;

import ladon.core.message.Message;
import ladon.core.step.Effects;

/**
 * Asks for this replica's epoch from peers that say they are past it, a different one each tick.
 */
final class CatchUp {
  private final Effects effects;
  private final long[] epochs;
  private int source;

  CatchUp(int replicas, Effects effects) {
    this.effects = effects;
    this.epochs = new long[replicas];
  }

  void onStatus(int from, long epoch) {
    epochs[from] = epoch;
  }

  void onTick(long epoch) {
    for (int step = 1; step <= epochs.length; step++) {
      int peer = (source + step) % epochs.length;
      if (epochs[peer] > epoch) {
        source = peer;
        effects.send(peer, new Message.Pull(epoch));
        return;
      }
    }
  }

  /** Whom to ask for a transfer's batches: not its sender, if that may have sent it unasked. */
  int sourceFor(long epoch, int sender) {
    return epochs[source] > epoch ? source : sender;
  }

  /** Goes straight on with the same peer, or a replica far behind would gain one epoch a tick. */
  void onStartEpoch(long epoch) {
    if (epochs[source] > epoch) {
      effects.send(source, new Message.Pull(epoch));
    }
  }
}
