package ladon.core.instance;

import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import ladon.core.crypto.Digest;
import ladon.core.data.Block;
import ladon.core.message.Message;
import org.jspecify.annotations.Nullable;

/**
 * Asks peers for the batches that one lane lacks. Retries go round the peers in an order that no
 * message changes, so the faulty ones and those that lack the batch too are soon passed.
 */
final class Fetcher {
  /** How many missing batches are asked for at a time. */
  private static final int WINDOW = 4;

  /** A missing batch is mostly just slow, so another peer is asked only from this tick on. */
  private static final int RETRY_TICK = 2;

  /**
   * From the tick after, so many more peers are asked for the first batch. With ten replicas or
   * fewer that reaches an honest one that has it, before the next epoch's timers run out.
   */
  private static final int EXTRA_PEERS = 4;

  private final Context context;
  private final Map<Digest, Block> missing = new LinkedHashMap<>();
  private final Set<Digest> requested = new HashSet<>();
  private final BitSet extras = new BitSet();

  /** The peer that is being asked, and the last one whose turn it was at a retry. */
  private int source;

  private int retried;
  private int missedTicks;
  private int arrivedThisTick;

  Fetcher(Context context) {
    this.context = context;
    this.source = context.self();
    this.retried = context.self();
  }

  void miss(Block block) {
    missing.merge(block.digest(), block, (a, b) -> a.round() >= b.round() ? a : b);
  }

  /** The block that this batch is missing for, if any. */
  @Nullable Block wanting(Digest digest) {
    return missing.get(digest);
  }

  /** Notes that a missing batch is here, and asks for the next if this one was asked for. */
  void onArrived(Digest digest) {
    missing.remove(digest);
    arrivedThisTick++;
    if (requested.remove(digest)) {
      fetch();
    }
  }

  /** One of the extra peers was the first to answer, and is asked for the rest. */
  void onAnswerFrom(int peer) {
    if (extras.get(peer)) {
      extras.clear();
      askAnew(peer);
    }
  }

  void forgetThrough(int round) {
    missing.values().removeIf(wanted -> wanted.round() <= round);
    requested.retainAll(missing.keySet());
    missedTicks = missing.isEmpty() ? 0 : missedTicks;
  }

  /**
   * Starts to fetch from a peer that should have the batches. A fetch under way keeps its source.
   */
  void fetchFrom(int peer) {
    if (requested.isEmpty() && peer != context.self()) {
      source = peer;
    }
    if (source != context.self()) {
      fetch();
    }
  }

  void onTick() {
    missedTicks = missing.isEmpty() ? 0 : missedTicks + 1;
    extras.clear();
    if (missedTicks >= RETRY_TICK) {
      askAnew(nextPeer());
    }
    if (missedTicks > RETRY_TICK && arrivedThisTick < WINDOW) {
      Message first = new Message.Fetch(missing.values().iterator().next());
      for (int count = Math.min(EXTRA_PEERS, context.config().replicas() - 2); count > 0; count--) {
        int peer = nextPeer();
        extras.set(peer);
        context.effects().send(peer, first);
      }
    }
    arrivedThisTick = 0;
  }

  private int nextPeer() {
    int replicas = context.config().replicas();
    int next = (retried + 1) % replicas;
    retried = next == context.self() ? (next + 1) % replicas : next;
    return retried;
  }

  private void askAnew(int peer) {
    source = peer;
    requested.clear();
    fetch();
  }

  private void fetch() {
    for (Block block : missing.values()) {
      if (requested.size() < WINDOW && requested.add(block.digest())) {
        context.effects().send(source, new Message.Fetch(block));
      }
    }
  }
}
