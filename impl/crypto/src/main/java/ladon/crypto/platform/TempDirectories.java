package ladon.crypto.platform;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Temporary directories that do not pile up when their processes are killed. Each has a file beside
 * it that its process keeps locked, and making one removes this user's others whose lock is free.
 */
public final class TempDirectories {
  private static final System.Logger LOG = System.getLogger(TempDirectories.class.getName());
  private static final String LOCK = ".ladon-lock";

  /** blst and Netty unpack to places of their own choice, and need the files only while loading. */
  private static final Pattern UNPACKED =
      Pattern.compile("blst@[0-9]+|libnetty_(tcnative|transport_native_epoll)_\\w+[0-9]\\.so");

  /** Nothing takes this long from being made to being loaded or locked. */
  private static final Duration ABANDONED = Duration.ofMinutes(1);

  /** By directory. Opening and closing one of these files again would drop its lock. */
  private static final Map<Path, FileChannel> LOCKS = new HashMap<>();

  private TempDirectories() {}

  /** The system's temporary directory. */
  static Path root() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  /** Makes a directory that only this user can enter. */
  public static Path create(String prefix) throws IOException {
    return create(root(), prefix);
  }

  static synchronized Path create(Path root, String prefix) throws IOException {
    Path lock = Files.createTempFile(root, prefix, LOCK);
    Path directory = directoryOf(lock);
    FileChannel channel = FileChannel.open(lock, StandardOpenOption.WRITE);
    LOCKS.put(directory, channel);
    try {
      // Where files cannot be locked, no other process can take this one for abandoned either.
      quietly(channel::tryLock);
      if (root.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.createDirectory(
            directory,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      } else {
        Files.createDirectory(directory);
      }
    } catch (IOException e) {
      unlock(directory);
      throw e;
    }
    quietly(() -> sweep(root, Files.getOwner(lock)));
    return directory;
  }

  /** Removes a file, or a directory with all that is in it. It follows no link. */
  public static synchronized void delete(Path path) throws IOException {
    if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      try (Stream<Path> all = Files.walk(path)) {
        for (Path each : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(each);
        }
      }
    }
    unlock(path);
  }

  private static void unlock(Path directory) throws IOException {
    FileChannel channel = LOCKS.remove(directory);
    if (channel != null) {
      channel.close();
      Files.deleteIfExists(Path.of(directory + LOCK));
    }
  }

  private static void sweep(Path root, UserPrincipal user) throws IOException {
    try (Stream<Path> entries = Files.list(root)) {
      entries.forEach(entry -> quietly(() -> removeIfAbandoned(entry, user)));
    }
  }

  private static void removeIfAbandoned(Path entry, UserPrincipal user) throws IOException {
    String name = String.valueOf(entry.getFileName());
    if (UNPACKED.matcher(name).matches() && isOf(user, entry) && isOld(entry)) {
      delete(entry);
    } else if (name.endsWith(LOCK) && isOf(user, entry) && !LOCKS.containsKey(directoryOf(entry))) {
      Path directory = directoryOf(entry);
      // Without a directory, its maker may be just about to lock it.
      if (Files.exists(directory) ? isOf(user, directory) : isOld(entry)) {
        try (FileChannel channel = FileChannel.open(entry, StandardOpenOption.WRITE)) {
          if (channel.tryLock() != null) {
            delete(directory);
            Files.delete(entry);
          }
        }
      }
    }
  }

  private static Path directoryOf(Path lock) {
    String path = lock.toString();
    return Path.of(path.substring(0, path.length() - LOCK.length()));
  }

  private static boolean isOf(UserPrincipal user, Path entry) throws IOException {
    return !Files.isSymbolicLink(entry)
        && Files.getOwner(entry, LinkOption.NOFOLLOW_LINKS).equals(user);
  }

  private static boolean isOld(Path entry) throws IOException {
    return Files.getLastModifiedTime(entry).toInstant().isBefore(Instant.now().minus(ABANDONED));
  }

  @FunctionalInterface
  interface Chore {
    void run() throws IOException;
  }

  /** Tidying must never keep a program from running, and another process may get there first. */
  static void quietly(Chore chore) {
    try {
      chore.run();
    } catch (IOException | UncheckedIOException | IllegalStateException e) {
      LOG.log(Level.DEBUG, "the temporary directory was not tidied", e);
    }
  }
}
