package ladon.node.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/**
 * Makes sure that a journal has every write that it ever synced. It only reads: opening RocksDB for
 * writing would drop what it cannot use, and so destroy the evidence.
 */
final class JournalCheck {
  private static final int CURRENT_BYTES = 64;

  /**
   * Before writes were counted, the first snapshot's write ended with five empty ranges. They take
   * sequence numbers in the log, and none in a table.
   */
  private static final int UNCOUNTED_SLACK = 5;

  private final Path directory;
  private final Path data;
  private final Options options;

  JournalCheck(Path data, Path directory, Options options) {
    this.directory = directory;
    this.data = data;
    this.options = options;
  }

  /** Returns how many counted writes the journal has, or nothing if it is yet to be made. */
  OptionalLong run() throws IOException, RocksDBException {
    OptionalLong synced = WriteCount.read(data);
    List<Path> logs = numbered("log");
    if (logs.isEmpty()) {
      // RocksDB would open without it, and so go back to an earlier state.
      require(synced.isEmpty() && numbered("sst").isEmpty(), "its write-ahead log is missing");
      return OptionalLong.empty();
    }
    Path manifest = manifest();
    read(manifest, synced.isPresent());
    long reached = lastInTables();
    int slack = synced.isPresent() ? 0 : UNCOUNTED_SLACK;
    for (Path log : logs) {
      for (LogFile.Write write : read(log, synced.isPresent()).writes()) {
        require(
            write.first() <= reached + 1 + slack,
            "writes are missing before or within %s: a write-ahead log or %s has lost them",
            log.getFileName(),
            manifest.getFileName());
        reached = Math.max(reached, write.first() + write.count() - 1);
      }
    }
    long writes = countWrites();
    require(writes == 0 || synced.isPresent(), "the file '%s' is missing", WriteCount.NAME);
    require(
        writes >= synced.orElse(0),
        "it has %d of the %d writes that were synced: the write-ahead log %s or %s has lost its end,"
            + " or is an older copy",
        writes,
        synced.orElse(0),
        logs.get(logs.size() - 1).getFileName(),
        manifest.getFileName());
    return OptionalLong.of(writes);
  }

  /** Only a count of the synced writes can show that a garbled last one was not among them. */
  private LogFile read(Path file, boolean counted) throws IOException {
    LogFile log = new LogFile(file);
    LogFile.Tail tail = log.tail();
    require(
        tail == LogFile.Tail.UNFINISHED || (tail == LogFile.Tail.GARBLED && counted),
        "%s has a bad record at byte %d",
        file.getFileName(),
        log.end());
    return log;
  }

  private Path manifest() throws IOException {
    Path current = directory.resolve("CURRENT");
    require(Files.exists(current), "CURRENT is missing");
    String name;
    try (InputStream in = Files.newInputStream(current)) {
      name = new String(in.readNBytes(CURRENT_BYTES), ISO_8859_1);
    }
    require(name.matches("MANIFEST-[0-9]+\n"), "CURRENT does not hold a file's name");
    Path manifest = directory.resolve(name.strip());
    require(Files.exists(manifest), "%s is missing, or CURRENT is wrong to name it", name.strip());
    return manifest;
  }

  /** The last sequence number that needs no log. It looks for logs where there are none. */
  private long lastInTables() throws RocksDBException {
    try (Options withoutLogs = new Options(options).setWalDir(data.toString());
        RocksDB tables = RocksDB.openReadOnly(withoutLogs, directory.toString())) {
      tables.verifyChecksum();
      return tables.getLatestSequenceNumber();
    }
  }

  private long countWrites() throws RocksDBException {
    try (RocksDB whole = RocksDB.openReadOnly(options, directory.toString())) {
      byte[] count = whole.get(Keys.WRITES);
      return count == null ? 0 : ByteBuffer.wrap(count).getLong();
    }
  }

  /** RocksDB's files of one kind, oldest first. */
  private List<Path> numbered(String suffix) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> file.getFileName().toString().matches("[0-9]+\\." + suffix))
          .sorted(
              Comparator.comparingInt((Path file) -> file.toString().length())
                  .thenComparing(Comparator.naturalOrder()))
          .toList();
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // That annotation is not on the class path.
  private void require(boolean holds, String otherwise, Object... arguments) throws IOException {
    if (!holds) {
      throw Disk.damaged(data, otherwise.formatted(arguments));
    }
  }
}
