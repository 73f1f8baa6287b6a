package ladon.node.store;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import ladon.core.crypto.Digest;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.fact.Fact;
import ladon.core.message.Message;
import ladon.core.step.Effect;
import ladon.node.setup.Charter;
import ladon.node.setup.Option;
import ladon.node.wire.BadFrame;
import ladon.node.wire.Codec;
import ladon.node.wire.FactCodec;
import ladon.node.wire.Frame;
import ladon.node.wire.Stored;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/**
 * A replica's data directory. One thread at a time may {@link #recall} or {@link #append}; any may
 * read.
 */
public final class Store implements AutoCloseable {
  private static final int FORMAT = 1;

  /** A smaller batch goes into RocksDB with the facts, and needs no sync of its own. */
  private static final int SEGMENT_BYTES = 32 << 10;

  /** Takes the facts of a journal in turn. */
  @FunctionalInterface
  public interface Reader {
    void onFact(Fact fact) throws IOException;
  }

  private final Database database;
  private final Codec codec;
  private final Segments segments;
  private final Snapshots snapshots;

  /** The epoch's confirmed blocks, which become its transfer. */
  private final List<Block> confirmed = new ArrayList<>();

  private long epoch;
  private long nextFact;

  /**
   * Opens or makes {@code data} in the replica's directory. A mark beside it says that the replica
   * has run, and so tells a lost disk from a first start.
   *
   * @param lost whether to take missing data as lost even without that mark
   */
  public Store(Path home, Charter charter, int self, boolean lost) throws IOException {
    Path data = home.resolve("data");
    this.codec = new Codec(charter.config());
    this.database = new Database(data, charter.settings().flag(Option.FSYNC));
    try {
      Path mark = home.resolve("has-run");
      Path batches = data.resolve("batches");
      claim(data, charter, self, lost || Files.exists(mark) || Files.exists(batches));
      this.segments = new Segments(batches, charter.settings().flag(Option.FSYNC));
      database.scan(Keys.of(Keys.EXTENT, 0), this::largeFrame);
      this.snapshots = new Snapshots(data.resolve("snapshots"), database, segments);
      Files.writeString(
          mark,
          "If data/ is missing while this file is here, the replica knows that it has lost its votes.\n");
      for (Path path : List.of(mark, data, home)) {
        Disk.sync(path);
      }
    } catch (IOException | RuntimeException e) {
      database.close();
      throw e;
    }
  }

  private void claim(Path data, Charter charter, int self, boolean hasRun) throws IOException {
    Stored.Owner ours =
        Stored.Owner.newBuilder()
            .setFormat(FORMAT)
            .setCluster(ByteString.copyFrom(charter.id().toArray()))
            .setCharter(ByteString.copyFrom(charter.fingerprint().toArray()))
            .setReplica(self)
            .build();
    byte[] stored = database.get(Keys.OWNER);
    if (stored == null) {
      if (!database.isEmpty()) {
        throw database.damaged("the journal has lost its beginning, from a MANIFEST or a log");
      }
      database.write(
          batch -> {
            batch.put(Keys.OWNER, ours.toByteArray());
            if (hasRun) {
              batch.put(Keys.WIPED, new byte[0]);
            }
          });
      return;
    }
    Stored.Owner theirs = Stored.Owner.parseFrom(stored);
    if (theirs.getFormat() != FORMAT) {
      throw new IllegalArgumentException(
          "%s is of stored format %d; this version reads %d"
              .formatted(data, theirs.getFormat(), FORMAT));
    } else if (!theirs.getCluster().equals(ours.getCluster())) {
      throw new IllegalArgumentException(data + " holds another cluster's data");
    } else if (theirs.getReplica() != self) {
      throw new IllegalArgumentException(
          data + " holds the data of replica " + theirs.getReplica());
    } else if (!theirs.equals(ours)) {
      throw new IllegalArgumentException(
          "a fixed setting or a replica's key in cluster.toml has changed since "
              + data
              + " was written; change it back");
    }
  }

  public Snapshots snapshots() {
    return snapshots;
  }

  public boolean isWiped() throws IOException {
    return database.get(Keys.WIPED) != null;
  }

  /** Whether the journal has any fact of this epoch. */
  public boolean hasEntered(long number) throws IOException {
    return database.get(Keys.fact(number, 0)) != null;
  }

  /**
   * Reads the journal from the start of an epoch, and leaves the store ready to go on from there.
   */
  public void recall(long fromEpoch, Reader reader) throws IOException {
    epoch = fromEpoch;
    nextFact = 0;
    confirmed.clear();
    database.scan(
        Keys.of(Keys.FACT, fromEpoch),
        (key, value) -> {
          if (nextFact > 0 && Keys.epochOf(key) == epoch + 1) {
            epoch++;
            nextFact = 0;
          }
          if (!Arrays.equals(key, Keys.fact(epoch, nextFact++))) {
            throw database.damaged("the journal of epoch " + epoch + " has a gap");
          }
          reader.onFact(FactCodec.decode(value, epoch, this::batch));
        });
  }

  private Batch batch(int instance, Digest digest) throws IOException {
    Batch batch = batchIn(frameOf(epoch, instance, digest), epoch, instance, digest);
    if (batch == null) {
      throw database.damaged("a batch of epoch " + epoch + " is missing or altered");
    }
    return batch;
  }

  /** Null unless the frame is of just this batch. */
  private @Nullable Batch batchIn(byte @Nullable [] frame, long of, int instance, Digest digest) {
    try {
      return frame != null
              && codec.decode(frame) instanceof Frame.Peer peer
              && peer.message() instanceof Message.Fetched fetched
              && fetched.epoch() == of
              && fetched.instance() == instance
              && fetched.batch().digest().equals(digest)
          ? fetched.batch()
          : null;
    } catch (BadFrame e) {
      return null;
    }
  }

  private byte @Nullable [] frameOf(long of, int instance, Digest digest) throws IOException {
    byte[] key = Keys.batch(Keys.EXTENT, of, instance, digest);
    byte[] extent = database.get(key);
    return extent == null
        ? database.get(Keys.batch(Keys.BATCH, of, instance, digest))
        : largeFrame(key, extent);
  }

  /** Reads and checks a frame in a file of batches. Null if it has been pruned meanwhile. */
  private byte @Nullable [] largeFrame(byte[] key, byte[] value) throws IOException {
    long of = Keys.epochOf(key);
    Stored.Extent extent = Stored.Extent.parseFrom(value);
    byte[] frame = segments.read(of, extent);
    if (frame != null
        && (extent.hasCrc32C()
            || batchIn(frame, of, Keys.instanceOf(key), Keys.digestOf(key)) != null)) {
      return frame;
    } else if (database.get(key) == null) {
      return null;
    }
    throw database.damaged(
        "the batch at byte %d of %s is missing or altered"
            .formatted(extent.getOffset(), Segments.nameOf(of)));
  }

  /** Notes an effect of a recalled fact. */
  public void follow(Effect effect) {
    if (effect instanceof Effect.Confirm confirm) {
      confirmed.add(confirm.block());
    } else if (effect instanceof Effect.Archive) {
      confirmed.clear();
    }
  }

  /**
   * Writes what whole steps have to keep, at once, and returns when it is synced.
   *
   * @param traceMark how far the trace has come with these steps, or null if it has not moved
   */
  public void append(List<Effect> effects, byte @Nullable [] traceMark) throws IOException {
    database.write(
        batch -> {
          for (Effect effect : effects) {
            if (effect instanceof Effect.Persist persist) {
              add(persist.fact(), batch);
            } else if (effect instanceof Effect.Archive archive) {
              batch.put(
                  Keys.of(Keys.TRANSFER, epoch),
                  frame(new Message.Transfer(archive.stable(), confirmed)));
            }
            follow(effect);
          }
          segments.sync();
          if (traceMark != null) {
            batch.put(Keys.TRACE, traceMark);
          }
        });
  }

  private void add(Fact fact, WriteBatch batch) throws IOException, RocksDBException {
    if (fact instanceof Fact.RolledBack) {
      batch.put(Keys.WIPED, new byte[0]);
      return;
    } else if (fact instanceof Fact.Entered entered) {
      epoch = entered.epoch();
      nextFact = 0;
      if (entered.votes()) {
        batch.delete(Keys.WIPED);
      }
    } else if (fact instanceof Fact.Held held) {
      Message fetched = new Message.Fetched(epoch, held.instance(), held.batch());
      boolean large = held.batch().sizeBytes() >= SEGMENT_BYTES;
      batch.put(
          Keys.batch(
              large ? Keys.EXTENT : Keys.BATCH, epoch, held.instance(), held.batch().digest()),
          large ? segments.append(epoch, new Frame.Peer(fetched)).toByteArray() : frame(fetched));
    }
    batch.put(Keys.fact(epoch, nextFact++), FactCodec.encode(fact));
  }

  private static byte[] frame(Message message) {
    return Codec.encode(new Frame.Peer(message));
  }

  /**
   * The encoded frame that answers a peer, unless its subject is unknown or pruned.
   *
   * @throws IOException if it is damaged, so that no peer gets it
   */
  public byte @Nullable [] answer(Message.Query query) throws IOException {
    return query instanceof Message.Fetch fetch
        ? frameOf(query.epoch(), fetch.block().instance(), fetch.block().digest())
        : database.get(Keys.of(Keys.TRANSFER, query.epoch()));
  }

  /** The last trace mark that was appended; no bytes if there is none. */
  public byte[] traceMark() throws IOException {
    return Objects.requireNonNullElse(database.get(Keys.TRACE), new byte[0]);
  }

  @Override
  public void close() throws IOException {
    try (database) {
      segments.close();
    }
  }
}
