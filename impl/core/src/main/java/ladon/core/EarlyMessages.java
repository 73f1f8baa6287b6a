package ladon.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import ladon.core.config.Config;
import ladon.core.data.Slot;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.step.Event;

/**
 * Messages for an epoch that this replica is about to begin, from peers that began it first. Each
 * peer has a share of its own; what does not fit is dropped, and sent again once this replica has
 * caught up.
 */
final class EarlyMessages {
  /** A message's objects take several times its encoding. */
  private static final int EXPANSION = 16;

  private final long bytesPerPeer;
  private final long[] bytes;
  private List<Event.Receive> kept = new ArrayList<>();

  EarlyMessages(Config config) {
    this.bytesPerPeer = config.limits().earlyBytes();
    this.bytes = new long[config.replicas()];
  }

  void add(Event.Receive receive) {
    long cost = cost(receive.message());
    if (bytes[receive.from()] + cost <= bytesPerPeer) {
      bytes[receive.from()] += cost;
      kept.add(receive);
    }
  }

  List<Event.Receive> drain() {
    List<Event.Receive> drained = kept;
    kept = new ArrayList<>();
    Arrays.fill(bytes, 0);
    return drained;
  }

  private static long cost(Message message) {
    if (message instanceof InstanceMessage.Announce announce) {
      return announce.batch().heapBytes() + (long) EXPANSION * Slot.BYTES;
    }
    return EXPANSION * message.sizeBytes();
  }
}
