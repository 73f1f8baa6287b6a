package ladon.core.floor;

import java.util.Arrays;
import ladon.core.data.Membership;
import ladon.core.message.Message;

/** The promises that this replica has heard in one epoch. A liar's fill only its own place. */
public final class Promises {
  /** The promise of a replica that will not report for the round at all. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final long NOTHING = Long.MIN_VALUE;

  private final int quorum;
  private final int[] versions;
  private final long[] ranks;

  /** By instance and then replica: the last round reported for, and the first report for it. */
  private final int[][] pinnedRounds;

  private final long[][] pinnedRanks;

  private final int[] lastPinnedRounds;

  public Promises(Membership membership, int instances) {
    int replicas = membership.replicas();
    this.quorum = membership.quorum();
    this.versions = new int[replicas];
    this.ranks = new long[replicas];
    this.pinnedRounds = new int[instances][replicas];
    this.pinnedRanks = new long[instances][replicas];
    this.lastPinnedRounds = new int[instances];
    Arrays.fill(ranks, NOTHING);
  }

  /** Takes a promise, unless one that it builds on was missed: that might have held a pin. */
  public void onPromise(int from, Message.Promise promise) {
    if (promise.whole()
        ? promise.version() <= versions[from]
        : promise.version() != versions[from] + 1) {
      return;
    }
    versions[from] = promise.version();
    ranks[from] = promise.sealed() ? NEVER : promise.rank();
    for (Message.Promise.Pin pin : promise.pins()) {
      if (pin.instance() >= 0 && pin.instance() < pinnedRounds.length) {
        pinnedRounds[pin.instance()][from] = pin.round();
        pinnedRanks[pin.instance()][from] = pin.rank();
        lastPinnedRounds[pin.instance()] = Math.max(lastPinnedRounds[pin.instance()], pin.round());
      }
    }
  }

  /**
   * Whether anybody says that it has reported for this round or a later one. It may then be the
   * only one that cannot lift the floor, and needs the others to see the round through. Nothing
   * proves a pin, so one must never count against a leader that has not been told.
   */
  public boolean isPinned(int instance, int round) {
    return lastPinnedRounds[instance] >= round;
  }

  /**
   * The highest rank that a quorum have promised for the round. Any quorum of reports for it
   * includes one from an honest member of that quorum, so its block will rank above this.
   */
  public long floor(int instance, int round) {
    long[] promised = new long[ranks.length];
    for (int replica = 0; replica < ranks.length; replica++) {
      int pinned = pinnedRounds[instance][replica];
      promised[replica] =
          pinned < round
              ? ranks[replica]
              : pinned == round ? pinnedRanks[instance][replica] : NOTHING;
    }
    Arrays.sort(promised);
    return promised[promised.length - quorum];
  }
}
