package ladon.node.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** RocksDB's own lock, taken early so that a journal is never checked while it is being written. */
final class JournalLock implements AutoCloseable {
  /** A lock belongs to the whole process, and is lost when any channel to its file is closed. */
  private static final Set<Path> IN_THIS_PROCESS = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  JournalLock(Path directory) throws IOException {
    this.file = directory.toRealPath().resolve("LOCK");
    if (!IN_THIS_PROCESS.add(file)) {
      throw inUse(directory);
    }
    try {
      this.channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      IN_THIS_PROCESS.remove(file);
      throw e;
    }
    try {
      if (channel.tryLock() == null) {
        throw inUse(directory);
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private static IOException inUse(Path directory) {
    return new IOException(directory.getParent() + " is in use: this replica is already running");
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      IN_THIS_PROCESS.remove(file);
    }
  }
}
