package ladon.core.peer;

/** A token bucket for each peer. All begin full, and a peer with any left may go into debt. */
public final class Quota {
  private final long capacity;
  private final long[] spent;
  private long granted;

  public Quota(int replicas, long capacity) {
    this.capacity = capacity;
    this.spent = new long[replicas];
    this.granted = capacity;
  }

  /** Gives every peer so much more. */
  public void grant(long amount) {
    granted += amount;
  }

  public boolean allows(int peer) {
    return spent[peer] < granted;
  }

  public void spend(int peer, long amount) {
    spent[peer] = Math.max(spent[peer], granted - capacity) + amount;
  }
}
