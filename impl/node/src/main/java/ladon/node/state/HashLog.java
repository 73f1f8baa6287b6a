package ladon.node.state;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import ladon.core.crypto.Digest;
import ladon.crypto.Sha256;
import ladon.node.wire.Answer;
import ladon.node.wire.Frame.Hashes.Hash;
import ladon.node.wire.SnapshotId;
import org.jspecify.annotations.Nullable;

/**
 * The hashes that peers compare: of the latest snapshots, and of the answers at the latest block
 * and the latest ends of epochs. Answers are chained from the last snapshot, which is where every
 * replica can start from, so one that differs shows in all hashes up to the next.
 */
public final class HashLog {
  private static final int KEPT_OF_A_KIND = 32;

  /** The most that {@link #recent} gives. */
  public static final int MAX_HASHES = 2 * KEPT_OF_A_KIND + 1;

  private final Deque<Hash> epochEnds = new ArrayDeque<>();
  private final Deque<Hash> snapshots = new ArrayDeque<>();
  private @Nullable Hash latest;
  private Digest chain = Digest.NIL;

  void onAnswer(int client, Answer answer) {
    Digest before = chain;
    chain =
        Sha256.HASHER.hash(
            sink -> {
              before.encode(sink);
              sink.put(client).put(answer.sequence()).put(answer.sn()).put(answer.results());
            });
  }

  synchronized void onBlock(long blocks) {
    latest = new Hash(false, blocks, chain);
  }

  synchronized void onEpochEnd() {
    if (latest != null) {
      add(epochEnds, latest);
      latest = null;
    }
  }

  synchronized void onSnapshot(SnapshotId id) {
    add(snapshots, new Hash(true, id.epoch(), id.hash()));
    chain = Digest.NIL;
  }

  /** Those of answers first, and the oldest of each kind first. Any thread may ask. */
  public synchronized List<Hash> recent() {
    List<Hash> all = new ArrayList<>(epochEnds);
    if (latest != null) {
      all.add(latest);
    }
    all.addAll(snapshots);
    return all;
  }

  private static void add(Deque<Hash> hashes, Hash hash) {
    hashes.add(hash);
    if (hashes.size() > KEPT_OF_A_KIND) {
      hashes.remove();
    }
  }
}
