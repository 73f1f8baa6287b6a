package ladon.core.instance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ladon.core.crypto.Digest;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.fact.Fact;
import ladon.core.message.Message;
import org.jspecify.annotations.Nullable;

/**
 * One instance's log in an epoch, and the batches behind it. A block is decided when consensus has
 * chosen it, and committed once its batch is here too; a missing batch is fetched.
 */
public final class Lane {
  /** How many missing batches are asked for at a time. */
  private static final int FETCH_WINDOW = 4;

  /** Told of the instance's outcome, in round order. */
  public interface Listener {
    void onCommit(Block block, Batch batch);

    /** All its blocks are committed, and no more will come. */
    void onEnd(int instance);
  }

  /** A batch that is kept until the round that it was last wanted for is committed. */
  private record Held(int round, Batch batch) {}

  private final Context context;
  private final int instance;
  private final Listener listener;
  private final List<Block> decided = new ArrayList<>();

  private final Map<Digest, Held> held = new HashMap<>();
  private final Map<Digest, Block> missing = new LinkedHashMap<>();
  private final Set<Digest> requested = new HashSet<>();
  private int committed;
  private int fullBatches;
  private boolean missedLastTick;
  private boolean ended;

  /** The peer that is being asked, and the last one whose turn it was at a retry. */
  private int source;

  private int retried;

  public Lane(Context context, int instance, Listener listener) {
    this.instance = instance;
    this.context = context;
    this.listener = listener;
    this.source = context.self();
    this.retried = context.self();
  }

  public int decidedRounds() {
    return decided.size();
  }

  public int committedRounds() {
    return committed;
  }

  /** How many of the committed batches were over half full. */
  public int fullBatches() {
    return fullBatches;
  }

  public @Nullable Block lastDecided() {
    return decided.isEmpty() ? null : decided.get(decided.size() - 1);
  }

  /** Whether all the instance's blocks are decided. */
  public boolean isClosed() {
    return ended;
  }

  /**
   * Takes the next round's block or nil. One of an earlier round is already here, and is ignored.
   */
  public void decide(Block block) {
    if (!ended && block.round() == decided.size() + 1) {
      ended = context.epoch().closes(block);
      if (!block.isNil()) {
        decided.add(block);
        require(block);
      }
      commit();
    }
  }

  /** Notes that the blocks decided so far are all that there are. */
  public void end() {
    ended = true;
    commit();
  }

  /** Keeps a batch that has been voted for, or is needed, in the given round. */
  void hold(int round, Batch batch) {
    Held kept = held.get(batch.digest());
    if (round > committed && (kept == null || kept.round() < round)) {
      held.put(batch.digest(), new Held(round, batch));
      context.effects().persist(new Fact.Held(instance, round, batch));
    }
  }

  public void recall(Fact.Held fact) {
    hold(fact.round(), fact.batch());
    missing.remove(fact.batch().digest());
    commit();
  }

  /** The batch of a block that a quorum has voted for. If it is not here, it will be fetched. */
  @Nullable Batch require(Block block) {
    Batch batch = find(block);
    if (batch == null) {
      missing.merge(block.digest(), block, (a, b) -> a.round() >= b.round() ? a : b);
    } else {
      hold(block.round(), batch);
    }
    return batch;
  }

  /** The block's batch, if it is here and not yet committed. */
  public @Nullable Batch find(Block block) {
    Held kept = held.get(block.digest());
    return kept == null ? null : kept.batch();
  }

  /** Takes a batch if it is one of those missing. */
  public void offer(Batch batch) {
    Block block = context.buckets().isWithinLimits(batch) ? missing.remove(batch.digest()) : null;
    if (block != null) {
      hold(block.round(), batch);
      commit();
      if (requested.remove(batch.digest())) {
        fetch();
      }
    }
  }

  /** Whether it has the block's batch for that round or a later one, or has committed the round. */
  boolean hasHeld(Block block) {
    Held kept = held.get(block.digest());
    return block.round() <= committed || (kept != null && kept.round() >= block.round());
  }

  /**
   * Starts to fetch from a peer that should have the batches. A fetch under way keeps its source.
   */
  public void fetchFrom(int peer) {
    if (requested.isEmpty() && peer != context.self()) {
      source = peer;
    }
    if (source != context.self()) {
      fetch();
    }
  }

  /** Asks for the first few missing batches, and for the next as each one arrives. */
  private void fetch() {
    for (Block block : missing.values()) {
      if (requested.size() < FETCH_WINDOW && requested.add(block.digest())) {
        context.effects().send(source, new Message.Fetch(block));
      }
    }
  }

  /**
   * A missing batch is mostly just slow, so another peer is asked only from the second tick on.
   * Retries go round the peers in an order that no message changes.
   */
  public void onTick() {
    if (missedLastTick && !missing.isEmpty()) {
      int replicas = context.config().replicas();
      int next = (retried + 1) % replicas;
      retried = next == context.self() ? (next + 1) % replicas : next;
      source = retried;
      requested.clear();
      fetch();
    }
    missedLastTick = !missing.isEmpty();
  }

  private void commit() {
    while (committed < decided.size()) {
      Block block = decided.get(committed);
      Batch batch = find(block);
      if (batch == null) {
        return;
      }
      committed++;
      fullBatches += context.buckets().isOverHalfFull(batch) ? 1 : 0;
      held.values().removeIf(kept -> kept.round() <= block.round());
      missing.values().removeIf(wanted -> wanted.round() <= block.round());
      requested.retainAll(missing.keySet());
      missedLastTick &= !missing.isEmpty();
      listener.onCommit(block, batch);
    }
    if (ended) {
      listener.onEnd(instance);
    }
  }
}
