package ladon.model.tlc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import ladon.model.fork.WorkingDirectory;
import org.jspecify.annotations.Nullable;

/**
 * A temporary directory and the process that works in it. Neither outlives this JVM. Once the JVM
 * is told to stop, a thread that opens, starts or closes one goes no further: it has no result.
 */
public final class Scratch implements AutoCloseable {
  private final Thread onShutdown = new Thread(this::clear);
  private @Nullable Path directory;
  private @Nullable Process process;
  private boolean cleared;

  /** Makes nothing yet. */
  public Scratch() {
    unlessStopping(() -> Runtime.getRuntime().addShutdownHook(onShutdown));
  }

  /** The directory, made on first use. */
  public synchronized Path directory() throws IOException {
    if (cleared) {
      throw new IOException("stopped");
    }
    if (directory == null) {
      directory = Files.createTempDirectory(WorkingDirectory.PREFIX);
    }
    return directory;
  }

  synchronized void write(String name, String text) throws IOException {
    Path file = directory().resolve(name);
    Files.createDirectories(Objects.requireNonNull(file.getParent()));
    Files.writeString(file, text);
  }

  synchronized Process start(List<String> command) throws IOException {
    return start(new ProcessBuilder(command));
  }

  /** Starts the process in the directory, with its standard error joined to its output. */
  public synchronized Process start(ProcessBuilder builder) throws IOException {
    process = builder.directory(directory().toFile()).redirectErrorStream(true).start();
    return process;
  }

  @Override
  public void close() {
    clear();
    unlessStopping(() -> Runtime.getRuntime().removeShutdownHook(onShutdown));
  }

  private static void unlessStopping(Runnable hookChange) {
    try {
      hookChange.run();
    } catch (IllegalStateException stopping) {
      // The JVM halts when its hooks are done, and does not wait for this thread.
      while (true) {
        LockSupport.park();
      }
    }
  }

  private synchronized void clear() {
    cleared = true;
    if (process != null) {
      // A tool may be a script that starts the real process.
      List<ProcessHandle> children = process.descendants().toList();
      process.toHandle().destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
      process.onExit().join();
    }
    if (directory != null) {
      WorkingDirectory.delete(directory.toFile());
    }
  }
}
