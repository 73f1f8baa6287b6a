package ladon.core;

import java.util.Arrays;
import java.util.BitSet;
import ladon.core.config.Config;
import ladon.core.config.Timing;
import ladon.core.message.Message;
import ladon.core.peer.Quota;

/**
 * Decides when leaders fill the epoch with empty blocks, to bring it to its end. Two things wait
 * for that: a request whose leader is slow or censoring, and a peer that abstains.
 */
final class Hurry {
  /** A peer's word that it abstains is worth so many epochs, and one more every so many ticks. */
  private static final int FREE_EPOCHS = 4;

  private static final int TICKS_PER_EPOCH = 64;

  private final Timing timing;
  private final Quota epochs;
  private final BitSet abstainers = new BitSet();
  private int[] helped = {};

  Hurry(Config config) {
    this.timing = config.timing();
    this.epochs = new Quota(config.replicas(), FREE_EPOCHS * TICKS_PER_EPOCH);
  }

  void onStatus(int from, Message.Status status) {
    abstainers.set(from, status.abstains());
  }

  void onStartEpoch() {
    Arrays.stream(helped).forEach(peer -> epochs.spend(peer, TICKS_PER_EPOCH));
  }

  /** Says whether to hurry until the next tick, given how long the oldest request has waited. */
  boolean onTick(long waitedTicks) {
    epochs.grant(1);
    helped = abstainers.stream().filter(epochs::allows).toArray();
    abstainers.clear();
    return helped.length > 0 || waitedTicks >= Math.max(timing.patienceTicks(), 1);
  }
}
