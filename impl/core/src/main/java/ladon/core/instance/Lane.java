package ladon.core.instance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ladon.core.crypto.Digest;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.fact.Fact;
import org.jspecify.annotations.Nullable;

/**
 * One instance's log in an epoch, and the batches behind it. A block is decided when consensus has
 * chosen it, and committed once its batch is here too; a missing batch is fetched.
 */
public final class Lane {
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
  private final Fetcher fetcher;
  private int committed;
  private int fullBatches;
  private boolean ended;

  public Lane(Context context, int instance, Listener listener) {
    this.instance = instance;
    this.context = context;
    this.listener = listener;
    this.fetcher = new Fetcher(context);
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
    fetcher.onArrived(fact.batch().digest());
    commit();
  }

  /** The batch of a block that a quorum has voted for. If it is not here, it will be fetched. */
  @Nullable Batch require(Block block) {
    Batch batch = find(block);
    if (batch == null) {
      fetcher.miss(block);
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

  /** Takes a batch if it is one of those missing, and says whether it was. */
  public boolean offer(Batch batch) {
    Block block = context.buckets().isWithinLimits(batch) ? fetcher.wanting(batch.digest()) : null;
    if (block != null) {
      hold(block.round(), batch);
      fetcher.onArrived(batch.digest());
      commit();
    }
    return block != null;
  }

  public void onFetched(int from, Batch batch) {
    if (offer(batch)) {
      fetcher.onAnswerFrom(from);
    }
  }

  /** Whether it has the block's batch for that round or a later one, or has committed the round. */
  boolean hasHeld(Block block) {
    Held kept = held.get(block.digest());
    return block.round() <= committed || (kept != null && kept.round() >= block.round());
  }

  /** Has the missing batches fetched, from this peer unless another is being asked. */
  public void fetchFrom(int peer) {
    fetcher.fetchFrom(peer);
  }

  public void onTick() {
    fetcher.onTick();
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
      fetcher.forgetThrough(block.round());
      listener.onCommit(block, batch);
    }
    if (ended) {
      listener.onEnd(instance);
    }
  }
}
