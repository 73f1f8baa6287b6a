package ladon.crypto.platform;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Loads the native libraries that come in jars. Each is unpacked to a file first, which is removed
 * as soon as it is loaded, since a killed process could not do that at its end.
 */
public final class NativeLibraries {
  private static final System.Logger LOG = System.getLogger(NativeLibraries.class.getName());
  private static final long ROOM_BYTES = 32 << 20;
  private static final Pattern MAPPED_BLST =
      Pattern.compile("/(blst@[0-9]+)/libblst\\.so$", Pattern.MULTILINE);

  /**
   * By name: why it did not load, or nothing if it did. A class that failed once fails for good.
   */
  private static final Map<String, String> FAILURES = new HashMap<>();

  /** Loads one library. */
  @FunctionalInterface
  public interface Loader {
    /** Throws if it does not load. {@code unpackTo} is for a library that can be given a place. */
    void load(Path unpackTo) throws IOException;
  }

  private NativeLibraries() {}

  /** Loads a library, once, or says why that cannot be done. */
  public static synchronized void require(String name, Loader loader) throws IOException {
    String failure = FAILURES.get(name);
    if (failure == null) {
      failure = attempt(loader);
      FAILURES.put(name, failure);
    }
    if (!failure.isEmpty()) {
      throw new IOException("the native library of " + name + " cannot be loaded: " + failure);
    }
  }

  /** Loads a library that is only for speed, and is built for Linux on x86-64 only. */
  public static boolean prefer(String name, Loader loader) {
    try {
      require(name, loader);
      return true;
    } catch (IOException e) {
      LOG.log(
          platform().equals("Linux amd64") ? Level.WARNING : Level.DEBUG,
          "the JDK''s slower code is used, as {0}",
          e.getMessage());
      return false;
    }
  }

  private static String attempt(Loader loader) {
    Path root = TempDirectories.root();
    Path own = createOrNull();
    try {
      // Without a temporary directory it may still be installed, or have been given another place.
      loader.load(own == null ? root : own);
      return "";
    } catch (IOException | RuntimeException | LinkageError e) {
      return causeOf(e, root, own);
    } finally {
      TempDirectories.quietly(() -> removeBlst(root));
      if (own != null) {
        TempDirectories.quietly(() -> TempDirectories.delete(own));
      }
    }
  }

  private static @Nullable Path createOrNull() {
    try {
      return TempDirectories.create("ladon-native");
    } catch (IOException namedIfItMatters) {
      return null;
    }
  }

  private static String causeOf(Throwable thrown, Path root, @Nullable Path own) {
    String fault;
    if (!Files.isDirectory(root)) {
      fault = Files.exists(root) ? "is not a directory" : "does not exist";
    } else if (own == null && !Files.isWritable(root)) {
      fault = "is not writable";
    } else if (own == null || root.toFile().getUsableSpace() < ROOM_BYTES) {
      fault = "is full";
    } else if (forbidsPrograms(own)) {
      fault = "is mounted noexec";
    } else {
      Throwable cause = thrown;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      return "it does not run on this %s (%s)".formatted(platform(), cause.getMessage());
    }
    return "the temporary directory %s %s; name another, as in LADON_OPTS=-Djava.io.tmpdir=DIR"
        .formatted(root, fault);
  }

  private static boolean forbidsPrograms(Path directory) {
    try {
      Path probe = Files.createFile(directory.resolve("probe"));
      return probe.toFile().setExecutable(true) && !Files.isExecutable(probe);
    } catch (IOException unknown) {
      return false;
    }
  }

  /** blst does not say where it has unpacked itself, but Linux does. Elsewhere a sweep finds it. */
  private static void removeBlst(Path root) throws IOException {
    Matcher mapped = MAPPED_BLST.matcher(Files.readString(Path.of("/proc/self/maps"), ISO_8859_1));
    if (mapped.find()) {
      TempDirectories.delete(root.resolve(mapped.group(1)));
    }
  }

  private static String platform() {
    return System.getProperty("os.name") + " " + System.getProperty("os.arch");
  }
}
