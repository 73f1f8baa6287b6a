package ladon.node.link;

import ladon.node.wire.Frame;
import ladon.node.wire.Party;

/** Hears from authenticated parties, on the network's threads. Nothing here may block. */
@FunctionalInterface
public interface Receiver {
  /**
   * Takes a frame. Throwing closes the connection.
   *
   * @param done to be run once, from any thread, when the frame no longer waits anywhere. A party
   *     with too much waiting is not read from.
   */
  void onFrame(Party from, Frame frame, Runnable done);

  /** A connection is ready for frames. */
  default void onOpen(Party party) {}

  /** A party has proved who it is, and then turned down this end's key or settings. */
  default void onRejected(Party party, String why) {}
}
