package ladon.core;

import java.util.Arrays;
import ladon.core.data.Membership;
import ladon.core.message.Message;

/**
 * When a replica whose disk was lost or rolled back may vote again. It can have voted in an epoch
 * only if a quorum had finished the one before, and any quorum of its peers has an honest one of
 * those. So if such a quorum are in epoch E or below after the loss, it has not voted beyond E + 1.
 */
final class Abstention {
  private final int self;
  private final int quorum;

  /** The lowest epoch that each peer has stated since the start. */
  private final long[] stated;

  private boolean over;

  Abstention(Membership membership, int self, boolean wiped) {
    this.self = self;
    this.quorum = membership.quorum();
    this.stated = new long[membership.replicas()];
    this.over = !wiped;
    Arrays.fill(stated, Long.MAX_VALUE);
  }

  /** A peer that has lost its own disk may state an epoch that it once was past. */
  void onStatus(int from, Message.Status status) {
    if (from != self && !status.abstains()) {
      stated[from] = Math.min(stated[from], status.epoch());
    }
  }

  /** The disk has turned out to be behind. The words heard so far are all from after the start. */
  void begin() {
    over = false;
  }

  boolean isOver() {
    return over;
  }

  /** Whether it may vote in this epoch, and so in all later ones. */
  boolean endsBy(long epoch) {
    over = over || Arrays.stream(stated).filter(theirs -> theirs <= epoch - 2).count() >= quorum;
    return over;
  }
}
