package ladon.node.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import ladon.crypto.platform.NativeLibraries;
import ladon.node.setup.Quote;
import org.jspecify.annotations.Nullable;
import org.rocksdb.CompressionType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Status;
import org.rocksdb.WALRecoveryMode;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** RocksDB, set up for a log that is written once and soon pruned. */
final class Database implements AutoCloseable {
  private static final long MEMTABLE_BYTES = 4 << 20;
  private static final long INFO_LOG_BYTES = 1 << 20;

  /** Changes that are made together or not at all. */
  @FunctionalInterface
  interface Changes {
    void addTo(WriteBatch batch) throws IOException, RocksDBException;
  }

  @FunctionalInterface
  interface Visitor {
    void visit(byte[] key, byte[] value) throws IOException;
  }

  private final Path data;
  private final Path directory;
  private final Options options;
  private final WriteOptions writing;
  private final RocksDB rocks;
  private final WriteCount synced;

  /** What to close, last first. */
  private final Deque<Closeable> parts = new ArrayDeque<>();

  private long writes;

  /** Opens or makes the journal in a data directory, unless it has lost a write. */
  Database(Path data, boolean fsync) throws IOException {
    NativeLibraries.require("RocksDB", Database::loadLibrary);
    this.data = data;
    this.directory = data.resolve("journal");
    if (directory.toString().codePoints().anyMatch(Character::isSupplementaryCodePoint)) {
      // JNI would hand RocksDB another spelling of the path.
      throw new IllegalArgumentException(
          data + " has a character beyond U+FFFF, which RocksDB cannot take; rename or link to it");
    }
    Disk.makeDirectory(directory);
    try {
      parts.push(new JournalLock(directory)::close);
      this.options = options();
      parts.push(options::close);
      OptionalLong found = new JournalCheck(data, directory, options).run();
      this.writes = found.orElse(0);
      this.rocks = RocksDB.open(options.setCreateIfMissing(found.isEmpty()), directory.toString());
      parts.push(rocks::close);
      // Opening has synced all that it found. The new log's name must last before the count does.
      Disk.sync(directory);
      this.synced = new WriteCount(data, writes);
      this.writing = new WriteOptions().setSync(fsync);
      parts.push(writing::close);
    } catch (RocksDBException e) {
      close();
      throw explain(e);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private static void loadLibrary(Path unpackTo) throws IOException {
    String chosen = System.getenv("ROCKSDB_SHAREDLIB_DIR");
    // First, as RocksDB.loadLibrary waits for ever after an earlier call of it has failed to link.
    NativeLibraryLoader.getInstance().loadLibrary(chosen == null ? unpackTo.toString() : chosen);
    RocksDB.loadLibrary();
  }

  private static Options options() {
    return new Options()
        // This drops all from the first bad record on. JournalCheck has shown that none was synced.
        .setWalRecoveryMode(WALRecoveryMode.PointInTimeRecovery)
        .setWriteBufferSize(MEMTABLE_BYTES)
        // Most of what is flushed is soon pruned, and only compaction frees its files.
        .setLevel0FileNumCompactionTrigger(2)
        .setCompressionType(CompressionType.NO_COMPRESSION)
        .setMaxManifestFileSize(INFO_LOG_BYTES)
        .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
        .setMaxLogFileSize(INFO_LOG_BYTES)
        .setKeepLogFileNum(2);
  }

  byte @Nullable [] get(byte[] key) throws IOException {
    try {
      return rocks.get(key);
    } catch (RocksDBException e) {
      throw explain(e);
    }
  }

  void write(Changes changes) throws IOException {
    try (WriteBatch batch = new WriteBatch()) {
      changes.addTo(batch);
      commit(batch);
    } catch (RocksDBException e) {
      throw explain(e);
    }
  }

  private synchronized void commit(WriteBatch batch) throws IOException, RocksDBException {
    batch.put(Keys.WRITES, ByteBuffer.allocate(Long.BYTES).putLong(writes + 1).array());
    rocks.write(writing, batch);
    synced.set(++writes);
  }

  boolean isEmpty() throws IOException {
    try (RocksIterator at = rocks.newIterator()) {
      at.seekToFirst();
      at.status();
      return !at.isValid();
    } catch (RocksDBException e) {
      throw explain(e);
    }
  }

  /** Visits the keys from the given one on that share its first byte, in order. */
  void scan(byte[] from, Visitor visitor) throws IOException {
    try (RocksIterator at = rocks.newIterator()) {
      for (at.seek(from); at.isValid() && at.key()[0] == from[0]; at.next()) {
        visitor.visit(at.key(), at.value());
      }
      at.status();
    } catch (RocksDBException e) {
      throw explain(e);
    }
  }

  IOException damaged(String cause) {
    return Disk.damaged(data, cause);
  }

  /** RocksDB's text has paths in it, so only its code and the system's words at the end count. */
  private IOException explain(RocksDBException e) {
    String cause = String.valueOf(e.getMessage()).replace(directory + "/", "");
    Status.Code code = e.getStatus() == null ? Status.Code.Corruption : e.getStatus().getCode();
    if (code == Status.Code.IOError && !cause.endsWith("No such file or directory")) {
      return Disk.failing(directory, e);
    }
    // It may quote the damaged bytes, and it names no file when the MANIFEST is at fault.
    String where = cause.contains(".sst") ? "" : "in its MANIFEST or tables: ";
    return damaged(where + Quote.message(cause));
  }

  @Override
  public void close() throws IOException {
    if (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } finally {
        close();
      }
    }
  }
}
