package ladon.core.data;

import java.util.List;

/**
 * Where a replica stands in its epoch.
 *
 * @param votes false while it abstains, having lost its disk or been rolled back, and while it asks
 * @param asks whether it is starting, and waits to hear what it has signed
 * @param rank its current rank
 * @param holder the instance that holds the bar, or -1 once all are closed
 */
public record Outlook(
    long epoch, boolean votes, boolean asks, long rank, int holder, List<Track> instances) {
  /**
   * One instance.
   *
   * @param rank of its last decided block
   * @param floor its further blocks all rank above this; {@link Long#MAX_VALUE} once it is closed
   */
  public record Track(int view, int leader, long rank, long floor) {}
}
