package ladon.node.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import ladon.core.data.Membership;
import ladon.node.store.Snapshots;
import ladon.node.wire.Frame;
import ladon.node.wire.SnapshotId;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a snapshot that f+1 peers vouch for, so one honest replica at least, and checks its hash.
 * One thread drives it. Peers repeat their offers at each status, which stands in for a timer.
 */
final class Download {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final int MAX_OFFERED = 2;

  /**
   * A source must keep up a chunk in so long, or twice that once every holder may have failed to.
   */
  private static final long FIRST_CHUNK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private static final int MAX_DOUBLINGS = 8;

  private final Membership membership;
  private final Path file;
  private final LongSupplier ownEpoch;
  private final LongSupplier nanoTime;
  private final BiConsumer<Integer, Frame> send;
  private final Consumer<SnapshotId> onComplete;
  private final Map<Integer, List<SnapshotId>> offers = new TreeMap<>();

  private @Nullable SnapshotId wanted;
  private int source;
  private long offset;
  private long heardAtNanos;
  private long begunAtNanos;
  private int tries;
  private volatile boolean installing;

  /** After {@code onComplete} the file is left alone until {@link #onInstalled}. */
  Download(
      Membership membership,
      Path file,
      LongSupplier ownEpoch,
      BiConsumer<Integer, Frame> send,
      Consumer<SnapshotId> onComplete) {
    this(membership, file, ownEpoch, send, onComplete, System::nanoTime);
  }

  Download(
      Membership membership,
      Path file,
      LongSupplier ownEpoch,
      BiConsumer<Integer, Frame> send,
      Consumer<SnapshotId> onComplete,
      LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.membership = membership;
    this.file = file;
    this.ownEpoch = ownEpoch;
    this.send = send;
    this.onComplete = onComplete;
  }

  void onOffers(int peer, List<SnapshotId> snapshots) {
    offers.put(peer, snapshots.stream().limit(MAX_OFFERED).toList());
    if (installing || (wanted != null && keepsUp())) {
      return;
    }
    wanted =
        offers.values().stream()
            .flatMap(List::stream)
            .filter(
                id ->
                    id.epoch() > ownEpoch.getAsLong()
                        && holdersOf(id).size() >= membership.weakQuorum())
            .max(Comparator.comparingLong(SnapshotId::epoch))
            .orElse(null);
    if (wanted != null) {
      // Each try goes to the next holder, so a liar or a silent one costs one try.
      List<Integer> holders = holdersOf(wanted);
      source =
          holders.stream().filter(holder -> holder > source).findFirst().orElse(holders.get(0));
      offset = 0;
      tries++;
      begunAtNanos = nanoTime.getAsLong();
      askForMore(wanted);
    }
  }

  void onChunk(int peer, Frame.Chunk chunk) throws IOException {
    SnapshotId id = wanted;
    if (id == null
        || peer != source
        || chunk.epoch() != id.epoch()
        || chunk.offset() != offset
        || chunk.bytes().length() != Math.min(id.size() - offset, Frame.Chunk.BYTES)) {
      return;
    }
    Files.write(
        file,
        chunk.bytes().toArray(),
        StandardOpenOption.CREATE,
        offset == 0 ? StandardOpenOption.TRUNCATE_EXISTING : StandardOpenOption.APPEND);
    offset += chunk.bytes().length();
    if (offset < id.size()) {
      askForMore(id);
      return;
    }
    wanted = null;
    if (Snapshots.matches(file, id)) {
      installing = true;
      tries = 0;
      offers.clear();
      onComplete.accept(id);
    }
  }

  /** May be called from any thread. */
  void onInstalled() {
    installing = false;
  }

  /** Silence is not the only way to stall: a source could send each chunk at the last moment. */
  private boolean keepsUp() {
    long now = nanoTime.getAsLong();
    int doublings = Math.min((tries - 1) / membership.weakQuorum(), MAX_DOUBLINGS);
    long earnedNanos = offset / Frame.Chunk.BYTES * (FIRST_CHUNK_NANOS << doublings);
    return now - heardAtNanos < PATIENCE_NANOS && now - begunAtNanos < PATIENCE_NANOS + earnedNanos;
  }

  private void askForMore(SnapshotId id) {
    heardAtNanos = nanoTime.getAsLong();
    send.accept(source, new Frame.ChunkWanted(id.epoch(), offset));
  }

  private List<Integer> holdersOf(SnapshotId id) {
    return offers.entrySet().stream()
        .filter(entry -> entry.getValue().contains(id))
        .map(Map.Entry::getKey)
        .toList();
  }
}
