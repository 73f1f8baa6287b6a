package ladon.node.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;
import ladon.node.wire.Stored;
import org.jspecify.annotations.Nullable;

/**
 * Large batches, appended to a file for each epoch. In RocksDB each would be copied four times and
 * written twice. RocksDB holds where they are, so bytes that a crash leaves here are never read.
 */
final class Segments implements AutoCloseable {
  private static final String SUFFIX = ".batches";

  private final Path directory;
  private final boolean fsync;
  private ByteBuffer buffer = ByteBuffer.allocateDirect(0);
  private @Nullable FileChannel open;
  private long openEpoch;
  private boolean unsynced;

  Segments(Path directory, boolean fsync) throws IOException {
    this.directory = Disk.makeDirectory(directory);
    this.fsync = fsync;
  }

  /** Appends a frame, and says where it is. It lasts once {@link #sync} has returned. */
  Stored.Extent append(long epoch, Frame frame) throws IOException {
    buffer = Codec.encode(frame, buffer);
    try {
      FileChannel file = fileFor(epoch);
      Stored.Extent extent =
          Stored.Extent.newBuilder()
              .setOffset(file.size())
              .setLength(buffer.remaining())
              .setCrc32C(checksum(buffer.duplicate()))
              .build();
      unsynced = true;
      while (buffer.hasRemaining()) {
        file.write(buffer);
      }
      return extent;
    } catch (IOException e) {
      throw Disk.failing(directory, e);
    }
  }

  private FileChannel fileFor(long epoch) throws IOException {
    if (open == null || openEpoch != epoch) {
      sync();
      close();
      open = FileChannel.open(pathOf(epoch), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      openEpoch = epoch;
      if (fsync) {
        Disk.sync(directory);
      }
    }
    return open;
  }

  void sync() throws IOException {
    if (open != null && unsynced && fsync) {
      try {
        open.force(false);
      } catch (IOException e) {
        throw Disk.failing(directory, e);
      }
    }
    unsynced = false;
  }

  /** Null if the bytes are gone, or do not match their checksum. Any thread may call this. */
  byte @Nullable [] read(long epoch, Stored.Extent extent) throws IOException {
    byte[] bytes = new byte[extent.getLength()];
    try (InputStream in = Files.newInputStream(pathOf(epoch))) {
      boolean whole =
          in.skip(extent.getOffset()) == extent.getOffset()
              && in.readNBytes(bytes, 0, bytes.length) == bytes.length
              && (!extent.hasCrc32C() || extent.getCrc32C() == checksum(ByteBuffer.wrap(bytes)));
      return whole ? bytes : null;
    } catch (NoSuchFileException gone) {
      return null;
    } catch (IOException e) {
      throw Disk.failing(pathOf(epoch), e);
    }
  }

  /** Deletes the files of earlier epochs. Any thread may call this. */
  void pruneBefore(long epoch) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString();
        if (name.matches("[0-9]{1,18}\\" + SUFFIX)
            && Long.parseLong(name.replace(SUFFIX, "")) < epoch) {
          Files.delete(file);
        }
      }
    }
  }

  private Path pathOf(long epoch) {
    return directory.resolve(nameOf(epoch));
  }

  static String nameOf(long epoch) {
    return epoch + SUFFIX;
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C sum = new CRC32C();
    sum.update(bytes);
    return (int) sum.getValue();
  }

  @Override
  public void close() throws IOException {
    if (open != null) {
      open.close();
    }
  }
}
