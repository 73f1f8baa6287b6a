package ladon.node.state;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import ladon.core.crypto.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Holds the results that clients may still ask for: in memory up to one budget for all clients, and
 * beyond that in files. The files are scratch, as the snapshot and the log give the results again.
 */
final class KeptResults {
  /** A file would take more memory for its name than it saved. */
  private static final int SMALL_BYTES = 256;

  /** One bundle's results. {@code bytes} is null if they are in the file with that number. */
  record Handle(int length, @Nullable Bytes bytes, long file, long checksum) {}

  private final Path directory;
  private final long maxMemoryBytes;
  private long memoryBytes;
  private long files;

  KeptResults(Path directory, long maxMemoryBytes) {
    this.directory = directory;
    this.maxMemoryBytes = maxMemoryBytes;
  }

  Handle put(Bytes results) throws IOException {
    if (results.length() <= SMALL_BYTES || memoryBytes + results.length() <= maxMemoryBytes) {
      memoryBytes += results.length();
      return new Handle(results.length(), results, 0, 0);
    }
    Handle handle = new Handle(results.length(), null, files++, checksumOf(results));
    try {
      Files.createDirectories(directory);
      Files.write(fileOf(handle), results.toArray());
    } catch (IOException e) {
      throw new IOException("the disk is full or failing: " + fileOf(handle) + ": " + e, e);
    }
    return handle;
  }

  Bytes get(Handle handle) throws IOException {
    if (handle.bytes() != null) {
      return handle.bytes();
    }
    Path file = fileOf(handle);
    if (Files.isRegularFile(file) && Files.size(file) == handle.length()) {
      Bytes read = Bytes.wrap(Files.readAllBytes(file));
      if (checksumOf(read) == handle.checksum()) {
        return read;
      }
    }
    throw new IOException(file + " is missing or altered; the next start writes it again");
  }

  void drop(Handle handle) throws IOException {
    if (handle.bytes() == null) {
      Files.deleteIfExists(fileOf(handle));
    } else {
      memoryBytes -= handle.length();
    }
  }

  /** Drops all, and what an earlier life has left. */
  void clear() throws IOException {
    memoryBytes = 0;
    if (Files.isDirectory(directory)) {
      try (Stream<Path> left = Files.list(directory)) {
        for (Path file : left.filter(each -> each.toString().endsWith(".results")).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private Path fileOf(Handle handle) {
    return directory.resolve(handle.file() + ".results");
  }

  private static long checksumOf(Bytes bytes) {
    return bytes.lend(
        (array, offset, length) -> {
          CRC32C checksum = new CRC32C();
          checksum.update(array, offset, length);
          return checksum.getValue();
        });
  }
}
