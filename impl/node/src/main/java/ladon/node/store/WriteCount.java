package ladon.node.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.zip.CRC32C;

/**
 * How many writes the journal has synced, kept outside it: a log that has lost its end looks just
 * like an earlier one. A count is written only after the journal's sync and needs none of its own,
 * since a power cut can then leave it behind the journal but never ahead.
 *
 * <p>The file has two copies, a sector apart, of a version, the count and their CRC-32C, all
 * big-endian. One is enough, so a power cut may tear the other.
 */
final class WriteCount {
  static final String NAME = "synced";

  private static final int VERSION = 1;
  private static final int SECTOR_BYTES = 512;
  private static final int CHECKED_BYTES = Integer.BYTES + Long.BYTES;
  private static final int COPY_BYTES = CHECKED_BYTES + Integer.BYTES;
  private static final int FILE_BYTES = SECTOR_BYTES + COPY_BYTES;

  private final Path path;

  /** A write call would also change the file's time, which the journal's next sync pays for. */
  private final ByteBuffer mapped;

  /** Replaces the file whole, so that no crash leaves one that cannot be read. */
  WriteCount(Path data, long count) throws IOException {
    this.path = data.resolve(NAME);
    try {
      Path part = Files.write(data.resolve(NAME + ".part"), encode(count));
      Disk.sync(part);
      Files.move(part, path, StandardCopyOption.ATOMIC_MOVE);
      Disk.sync(data);
      this.mapped = map(path);
    } catch (IOException e) {
      throw Disk.failing(data, e);
    }
  }

  private static ByteBuffer map(Path path) throws IOException {
    // An interrupt would close the channel.
    boolean interrupted = Thread.interrupted();
    try (FileChannel file =
        FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      return file.map(FileChannel.MapMode.READ_WRITE, 0, FILE_BYTES);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Empty if there is no such file, as in data from before the count was kept. */
  static OptionalLong read(Path data) throws IOException {
    if (Files.notExists(data.resolve(NAME))) {
      return OptionalLong.empty();
    } else if (Files.isDirectory(data.resolve(NAME))) {
      throw Disk.damaged(data, data.resolve(NAME) + " is a directory, and should be a file");
    }
    ByteBuffer bytes;
    try (InputStream in = Files.newInputStream(data.resolve(NAME))) {
      bytes = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(FILE_BYTES), FILE_BYTES));
    }
    long count = -1;
    for (int at = 0; at < FILE_BYTES; at += SECTOR_BYTES) {
      if (bytes.getInt(at + CHECKED_BYTES) == checksum(bytes.array(), at)) {
        if (bytes.getInt(at) != VERSION) {
          throw new IllegalArgumentException(
              "%s is of version %d; this version reads %d"
                  .formatted(data.resolve(NAME), bytes.getInt(at), VERSION));
        }
        count = Math.max(count, bytes.getLong(at + Integer.BYTES));
      }
    }
    if (count < 0) {
      throw Disk.damaged(data, "the file '" + NAME + "' does not match its checksum");
    }
    return OptionalLong.of(count);
  }

  void set(long count) throws IOException {
    try {
      mapped.put(0, encode(count));
    } catch (InternalError fault) {
      throw Disk.failing(path, new IOException("it was cut short or cannot be written", fault));
    }
  }

  private static byte[] encode(long count) {
    ByteBuffer bytes = ByteBuffer.allocate(FILE_BYTES);
    for (int at = 0; at < FILE_BYTES; at += SECTOR_BYTES) {
      bytes.position(at).putInt(VERSION).putLong(count).putInt(checksum(bytes.array(), at));
    }
    return bytes.array();
  }

  private static int checksum(byte[] bytes, int at) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, at, CHECKED_BYTES);
    return (int) sum.getValue();
  }
}
