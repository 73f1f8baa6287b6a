package ladon.node.state;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import ladon.core.config.Limits;
import ladon.core.crypto.Digest;
import ladon.core.data.Origin;
import ladon.core.data.Request;
import ladon.core.ledger.History;
import ladon.core.step.Effect;
import ladon.crypto.Sha256;
import ladon.node.setup.Option;
import ladon.node.setup.Settings;
import ladon.node.store.Snapshots;
import ladon.node.wire.Answer;
import ladon.node.wire.SnapshotHead;
import ladon.node.wire.SnapshotId;
import org.jspecify.annotations.Nullable;

/**
 * Executes the log, and takes snapshots at the epochs where every replica does. One thread at a
 * time drives it; the methods that only answer questions are for any.
 */
public final class Machine {
  private static final System.Logger LOG = System.getLogger(Machine.class.getName());

  /** How many batches' worth of results are kept for a client that has not fetched them. */
  private static final int KEPT_RESULT_BATCHES = 16;

  /** Hashing the state for an inquiry takes at most one part in so many of the time. */
  private static final int HASHING_SHARE = 10;

  /** For the kept results of all clients together. More go to the disk. */
  private static final long RESULT_MEMORY_BYTES = 32 << 20;

  /** The application's state after so many blocks. */
  public record StateHash(long blocks, Digest hash) {}

  private final Settings settings;
  private final ApplicationGuard application;
  private final BlockExecutor executor;
  private final Snapshots snapshots;
  private final Sessions sessions;
  private final HashLog hashes = new HashLog();
  private final LongAdder transactions = new LongAdder();

  private History history;
  private long bytesSinceSnapshot;
  private long mayHashAtNanos = System.nanoTime();
  private volatile @Nullable StateHash stateHash;
  private volatile long epoch;
  private volatile long blocks;
  private final LongAdder bundles = new LongAdder();
  private volatile long unfaithfulRestore = -1;
  private volatile boolean restoring;

  /** {@code scratch} is a directory for the results that do not fit in memory. */
  public Machine(
      Settings settings, ApplicationGuard application, Snapshots snapshots, Path scratch) {
    Limits limits = settings.config().limits();
    this.settings = settings;
    this.application = application;
    this.executor = new BlockExecutor(application, limits.batchBytes());
    this.snapshots = snapshots;
    this.sessions =
        new Sessions(
            limits.clientWindow(),
            (long) KEPT_RESULT_BATCHES * limits.batchBytes(),
            new KeptResults(scratch, RESULT_MEMORY_BYTES));
    this.history = new History(settings.config(), Sha256.HASHER, Origin.GENESIS);
  }

  /** Goes to the latest snapshot, if there is one, and says where the log goes on from. */
  public Origin restore() throws IOException {
    restoring = true;
    sessions.clear();
    SnapshotId latest = snapshots.latest();
    Origin origin = latest == null ? Origin.GENESIS : restore(latest);
    restoring = false;
    return origin;
  }

  private Origin restore(SnapshotId id) throws IOException {
    Origin origin;
    MessageDigest read = Sha256.newBulkState();
    try (InputStream in = snapshots.read(id)) {
      origin = SnapshotHead.readFrom(in, sessions::restore);
      InputStream state = new DigestInputStream(in, read);
      application.restore(state);
      state.transferTo(OutputStream.nullOutputStream());
    }
    history = new History(settings.config(), Sha256.HASHER, origin);
    hashes.onSnapshot(id);
    bytesSinceSnapshot = 0;
    epoch = origin.epoch();
    blocks = origin.checkpoint().length();
    unfaithfulRestore = hashState().hash().equals(Digest.of(read.digest())) ? -1 : id.epoch();
    if (unfaithfulRestore >= 0) {
      LOG.log(Level.WARNING, unfaithful(id.epoch()));
    }
    return origin;
  }

  /** Executes a block. Each client's answers go to the sink, about a batch's worth at a time. */
  public void execute(Effect.Confirm confirm, BiConsumer<Integer, List<Answer>> sink)
      throws IOException {
    history.append(confirm);
    List<Request> requests = confirm.batch().requests();
    // Not the batch's size: its digest leaves out the signatures, so a faulty peer can change that.
    requests.forEach(request -> bytesSinceSnapshot += request.payload().length());
    Unsent unsent = new Unsent(sink);
    transactions.add(executor.execute(confirm.sn(), requests, unsent));
    bundles.add(requests.size());
    blocks = confirm.sn() + 1;
    hashes.onBlock(blocks);
    unsent.flush();
  }

  /** Records each answer, and gathers them by client. */
  private final class Unsent implements BlockExecutor.Answers {
    private final BiConsumer<Integer, List<Answer>> sink;
    private final Map<Integer, List<Answer>> answers = new HashMap<>();
    private long bytes;

    Unsent(BiConsumer<Integer, List<Answer>> sink) {
      this.sink = sink;
    }

    @Override
    public void onAnswer(int client, Answer answer, long answered) throws IOException {
      sessions.record(client, answer, answered);
      hashes.onAnswer(client, answer);
      if (bytes + answer.results().length() > settings.config().limits().batchBytes()) {
        flush();
      }
      answers.computeIfAbsent(client, key -> new ArrayList<>()).add(answer);
      bytes += answer.results().length();
    }

    void flush() {
      answers.forEach(sink);
      answers.clear();
      bytes = 0;
    }
  }

  /** Ends the epoch, with a snapshot if one is due. */
  public void archive(Effect.Archive archive) throws IOException {
    history.archive();
    hashes.onEpochEnd();
    long next = archive.stable().checkpoint().epoch() + 1;
    epoch = next;
    SnapshotId last =
        Objects.requireNonNullElse(snapshots.latest(), new SnapshotId(0, 0, Digest.NIL));
    if (next - last.epoch() >= settings.number(Option.SNAPSHOT_EPOCHS)
        || bytesSinceSnapshot >= Math.max(settings.number(Option.SNAPSHOT_BYTES), last.size())) {
      hashes.onSnapshot(
          snapshots.take(
              next,
              out -> {
                new SnapshotHead(history.origin(), sessions.export()).writeTo(out);
                application.snapshot(out);
              }));
      bytesSinceSnapshot = 0;
    }
  }

  /** Hashes the state, unless that is done or hashing has been taking too long. */
  public void refreshStateHash() throws IOException {
    long start = System.nanoTime();
    StateHash known = stateHash;
    if (known == null || (known.blocks() != blocks && start - mayHashAtNanos >= 0)) {
      hashState();
      mayHashAtNanos = start + HASHING_SHARE * (System.nanoTime() - start);
    }
  }

  private StateHash hashState() throws IOException {
    StateHash now =
        new StateHash(
            blocks, Snapshots.hash(application::snapshot, OutputStream.nullOutputStream()));
    stateHash = now;
    return now;
  }

  /** The latest that has been computed. */
  public @Nullable StateHash stateHash() {
    return stateHash;
  }

  public HashLog hashes() {
    return hashes;
  }

  /**
   * The epoch of the restored snapshot if the application then wrote other bytes than it had read,
   * or else -1.
   */
  public long unfaithfulRestore() {
    return unfaithfulRestore;
  }

  public static String unfaithful(long epoch) {
    return "the application's restore did not give back the snapshot of epoch "
        + epoch
        + ": it then wrote other bytes than it had read";
  }

  /** What to add to the news that it has diverged: nothing, unless it has split a block. */
  public String splitNote() {
    long first = executor.firstSplit();
    return first < 0
        ? ""
        : "; or it depends on where a call ends, since from block %d on this replica split blocks into several calls for want of memory"
            .formatted(first);
  }

  /** While it is, what it says of a client's numbers may be too low. */
  public boolean isRestoring() {
    return restoring;
  }

  public boolean isUsed(int client, long sequence) {
    return sessions.isUsed(client, sequence);
  }

  public @Nullable Answer answerTo(int client, long sequence) throws IOException {
    return sessions.answerTo(client, sequence);
  }

  /** How many it has executed since it was made. */
  public long bundles() {
    return bundles.sum();
  }

  /** The client's first unused sequence number. */
  public long next(int client) {
    return sessions.next(client);
  }

  public long epoch() {
    return epoch;
  }

  public long blocks() {
    return blocks;
  }

  /** How many it has executed since it was made. */
  public long transactions() {
    return transactions.sum();
  }
}
