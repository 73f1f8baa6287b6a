package ladon.conformance.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import ladon.model.text.BoundedLines;
import ladon.model.text.FirstAndLast;

/** An adapter in a process of its own. */
public final class Program implements Adapter, AutoCloseable {
  /** The longest line of the protocol. */
  public static final int MAX_LINE_BYTES = 1 << 20;

  private static final int MAX_LOG_CHARS = 1000;
  private static final int MAX_LOG_LINES = 5000;
  private static final long EXIT_WAIT_MS = 1000;

  /** No answer came in time. */
  static final class Hung extends IOException {
    private static final long serialVersionUID = 1;

    Hung(Duration limit) {
      super(
          "no answer in "
              + limit.toSeconds()
              + " s. Does it end each answer with a newline, and flush?");
    }
  }

  private final Process process;
  private final Duration limit;
  private final Thread logger;

  /** Both writing and reading can block, so they are done where they can be given up on. */
  private final ExecutorService talker =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "adapter");
            thread.setDaemon(true);
            return thread;
          });

  /**
   * Starts the command, which has {@code limit} for each answer.
   *
   * @param log receives its stderr, or the two ends of a flood, on another thread
   */
  public Program(List<String> command, Duration limit, Consumer<String> log) throws IOException {
    this.process = new ProcessBuilder(command).start();
    this.limit = limit;
    InputStream errors = process.getErrorStream();
    this.logger = new Thread(() -> passOn(errors, log), "adapter-stderr");
    logger.setDaemon(true);
    logger.start();
  }

  private static void passOn(InputStream errors, Consumer<String> log) {
    FirstAndLast shown = new FirstAndLast(MAX_LOG_LINES, MAX_LOG_CHARS, log);
    try (BoundedLines lines = new BoundedLines(errors, MAX_LOG_CHARS)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        shown.add(lines.wasCut() ? line + "..." : line);
      }
    } catch (IOException e) {
      shown.add("the adapter's stderr cannot be read: " + e.getMessage());
    }
    shown.finish();
  }

  @Override
  public String answer(String request) throws IOException {
    try {
      return talker.submit(() -> exchange(request)).get(limit.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new Hung(limit);
    } catch (ExecutionException e) {
      throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the run was interrupted", e);
    }
  }

  private String exchange(String request) throws IOException, InterruptedException {
    try {
      process.getOutputStream().write((request + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException gone) {
      // What it printed before it went, or its exit code, says more than a broken pipe does.
    }
    InputStream in = process.getInputStream();
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        boolean exited = process.waitFor(EXIT_WAIT_MS / 2, TimeUnit.MILLISECONDS);
        throw new IOException(
            (exited ? "it exited with code " + process.exitValue() : "it closed its stdout")
                + (line.size() == 0
                    ? " without answering"
                    : " in the middle of a line: " + Session.excerpt(line.toString(UTF_8))));
      }
      if (line.size() == MAX_LINE_BYTES) {
        throw new IOException(
            "it printed more than " + MAX_LINE_BYTES + " bytes without a newline");
      }
      line.write(next);
    }
    return line.toString(UTF_8).replaceFirst("^\uFEFF", "");
  }

  /** Ends its input, and then whatever is left of it and of the processes that it started. */
  @Override
  public void close() {
    List<ProcessHandle> family =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    talker.execute(this::endInput);
    talker.shutdown();
    process.onExit().completeOnTimeout(process, EXIT_WAIT_MS, TimeUnit.MILLISECONDS).join();
    family.forEach(ProcessHandle::destroyForcibly);
    try {
      // Its last words may say why it failed.
      logger.join(EXIT_WAIT_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void endInput() {
    try {
      process.getOutputStream().close();
    } catch (IOException gone) {
      // It has stopped reading already.
    }
  }
}
