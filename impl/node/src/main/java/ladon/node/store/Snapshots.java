package ladon.node.store;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import ladon.core.crypto.Digest;
import ladon.crypto.Sha256;
import ladon.node.wire.SnapshotId;
import org.jspecify.annotations.Nullable;

/**
 * The two latest snapshots. Adding one prunes the log before the other, so that a peer that has
 * fetched either can still fetch the blocks after it.
 */
public final class Snapshots {
  private static final int BUFFER_BYTES = 1 << 16;

  @FunctionalInterface
  public interface Writer {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path directory;
  private final Database database;
  private final Segments segments;
  private volatile List<SnapshotId> kept;

  Snapshots(Path directory, Database database, Segments segments) throws IOException {
    this.segments = segments;
    this.directory = Disk.makeDirectory(directory);
    this.database = database;
    List<SnapshotId> found = new ArrayList<>();
    database.scan(
        Keys.of(Keys.SNAPSHOT, 0),
        (key, value) ->
            found.add(
                new SnapshotId(
                    Keys.epochOf(key),
                    ByteBuffer.wrap(value).getLong(),
                    Digest.of(Arrays.copyOfRange(value, Long.BYTES, value.length)))));
    this.kept = List.copyOf(found);
    // The latest is checked when it is read, and the other is read only by peers.
    for (SnapshotId older : found.subList(0, Math.max(found.size() - 1, 0))) {
      check(older);
    }
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.toList()) {
        if (file.toString().matches(".*\\.(snapshot|part)")
            && kept.stream().noneMatch(id -> fileOf(id).equals(file))) {
          Files.delete(file);
        }
      }
    }
  }

  /** Oldest first. */
  public List<SnapshotId> kept() {
    return kept;
  }

  public @Nullable SnapshotId latest() {
    List<SnapshotId> now = kept;
    return now.isEmpty() ? null : now.get(now.size() - 1);
  }

  public Path fileOf(long epoch) {
    return directory.resolve("epoch-" + epoch + ".snapshot");
  }

  private Path fileOf(SnapshotId id) {
    return fileOf(id.epoch());
  }

  /** Where a peer's snapshot is put while it arrives. */
  public Path download() {
    return directory.resolve("download.part");
  }

  /** The hash of all that the writer writes to the stream, which is then closed. */
  public static Digest hash(Writer writer, OutputStream stream) throws IOException {
    MessageDigest state = Sha256.newBulkState();
    try (OutputStream out =
        new BufferedOutputStream(new DigestOutputStream(stream, state), BUFFER_BYTES)) {
      writer.writeTo(out);
    }
    return Digest.of(state.digest());
  }

  public static boolean matches(Path file, SnapshotId id) throws IOException {
    return Files.isRegularFile(file)
        && hash(out -> Files.copy(file, out), OutputStream.nullOutputStream()).equals(id.hash());
  }

  /** Opens a kept snapshot, having checked all of it. */
  public InputStream read(SnapshotId id) throws IOException {
    check(id);
    return new BufferedInputStream(Files.newInputStream(fileOf(id)), BUFFER_BYTES);
  }

  private void check(SnapshotId id) throws IOException {
    if (!matches(fileOf(id), id)) {
      throw database.damaged(fileOf(id).getFileName() + " is missing or does not match its hash");
    }
  }

  /** Takes this replica's own snapshot, at the start of an epoch. */
  public SnapshotId take(long epoch, Writer writer) throws IOException {
    Path part = directory.resolve("own.part");
    Digest hash;
    try {
      hash = hash(writer, Files.newOutputStream(part));
    } catch (IOException e) {
      throw new IOException("the snapshot " + part + " could not be written: " + e.getMessage(), e);
    } catch (RuntimeException e) {
      // The application has failed, or its replica is being closed.
      Files.deleteIfExists(part);
      throw e;
    }
    SnapshotId id = new SnapshotId(epoch, Files.size(part), hash);
    SnapshotId previous = latest();
    add(part, id, previous, previous == null ? 0 : previous.epoch());
    return id;
  }

  /** Takes the checked {@link #download} in the place of everything before it. */
  public void adopt(SnapshotId id) throws IOException {
    add(download(), id, null, id.epoch());
  }

  private void add(Path part, SnapshotId id, @Nullable SnapshotId previous, long oldest)
      throws IOException {
    Disk.sync(part);
    Files.move(part, fileOf(id), StandardCopyOption.ATOMIC_MOVE);
    Disk.sync(directory);

    database.write(
        batch -> {
          batch.put(
              Keys.of(Keys.SNAPSHOT, id.epoch()),
              ByteBuffer.allocate(Long.BYTES + Digest.BYTES)
                  .putLong(id.size())
                  .put(id.hash().toArray())
                  .array());
          for (byte kind :
              new byte[] {Keys.FACT, Keys.BATCH, Keys.EXTENT, Keys.TRANSFER, Keys.SNAPSHOT}) {
            // An empty range would leave a gap in the sequence numbers, like a lost write.
            if (oldest > 0) {
              batch.deleteRange(Keys.of(kind, 0), Keys.of(kind, oldest));
            }
          }
        });
    segments.pruneBefore(oldest);
    List<SnapshotId> before = kept;
    kept = previous == null ? List.of(id) : List.of(previous, id);
    for (SnapshotId old : before) {
      if (!kept.contains(old)) {
        Files.deleteIfExists(fileOf(old));
      }
    }
  }
}
