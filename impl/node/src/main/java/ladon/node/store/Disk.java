package ladon.node.store;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Syncing, and the words for what can go wrong with stored data. */
final class Disk {
  private Disk() {}

  /** Syncs a file or a directory. Unlike a FileChannel, this kind ignores an interrupt. */
  static void sync(Path path) throws IOException {
    try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(path)) {
      channel.force(true);
    }
  }

  /** Makes a directory and its parents, unless a link on the way leads nowhere. */
  static Path makeDirectory(Path directory) throws IOException {
    for (Path path = directory; path != null; path = path.getParent()) {
      if (Files.isSymbolicLink(path) && Files.notExists(path)) {
        throw new FileSystemException(
            path.toString(),
            null,
            "it is a symbolic link to %s, which does not exist; is its disk mounted?"
                .formatted(Files.readSymbolicLink(path)));
      }
    }
    return Files.createDirectories(directory);
  }

  static IOException damaged(Path data, String cause) {
    return new IOException(
        "the data in %s is damaged (%s); move that directory away, and the replica will catch up from its peers"
            .formatted(data, cause));
  }

  static IOException failing(Path place, Exception cause) {
    if (cause instanceof ClosedByInterruptException) {
      return new IOException("a thread was interrupted while it wrote to " + place, cause);
    }
    String why = String.valueOf(cause.getMessage());
    return new IOException(
        (why.endsWith("Permission denied")
                    ? "this user may not use the files under %s (%s)"
                    : "the disk under %s is full or failing (%s)")
                .formatted(place, why)
            + "; mend that and start the replica again",
        cause);
  }
}
