package ladon.node.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import ladon.node.state.ApplicationFailure;
import ladon.node.state.QuotedThrowable;
import org.jspecify.annotations.Nullable;

/**
 * Stops a replica once, from any thread, and tells its health, the log and its owner why. Stopping
 * needs no last write: it is no different from a crash.
 */
final class Shutdown {
  private static final System.Logger LOG = System.getLogger(Shutdown.class.getName());

  private final int self;
  private final Consumer<String> onStopping;
  private final Deque<Runnable> signals = new ConcurrentLinkedDeque<>();
  private final Deque<AutoCloseable> parts = new ConcurrentLinkedDeque<>();
  private final AtomicBoolean stopping = new AtomicBoolean();
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private volatile @Nullable Throwable failure;

  /** {@code onStopping} gets the cause in words, or nothing if it was asked to stop. */
  Shutdown(int self, Consumer<String> onStopping) {
    this.self = self;
    this.onStopping = onStopping;
  }

  /** Parts are closed in turn, the last first. */
  <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  /** A thread is told to stop at once, and waited for in its turn among the parts. */
  void ownThread(Runnable signal, AutoCloseable join) {
    signals.push(signal);
    parts.push(join);
  }

  /** Completes when all is closed, exceptionally if a failure was the cause. */
  CompletableFuture<Void> stopped() {
    return stopped.copy();
  }

  void await() {
    stopped.exceptionally(thrown -> null).join();
  }

  /** {@code cause} is null if it was asked to. */
  void stop(@Nullable Throwable cause) {
    if (stopping.getAndSet(true)) {
      if (cause != null && !(cause instanceof CancellationException)) {
        LOG.log(Level.WARNING, "replica {0}, while stopping: {1}", self, describe(cause));
      }
      return;
    }
    try {
      signals.forEach(Runnable::run);
      if (cause == null) {
        onStopping.accept("");
      } else {
        onFailure(cause);
      }
    } finally {
      new Thread(this::closeAll, "ladon-replica-" + self + "-stop").start();
    }
  }

  private void closeAll() {
    try {
      for (AutoCloseable part : parts) {
        try {
          part.close();
        } catch (Throwable e) {
          onFailure(e);
        }
      }
    } finally {
      Throwable first = failure;
      if (first == null) {
        stopped.complete(null);
      } else {
        stopped.completeExceptionally(new CompletionException(describe(first), reported(first)));
      }
    }
  }

  private void onFailure(Throwable thrown) {
    Throwable cause =
        thrown instanceof UncheckedIOException io ? Objects.requireNonNull(io.getCause()) : thrown;
    String why = describe(cause);
    if (failure == null) {
      failure = cause;
      onStopping.accept(why);
    }
    // A stack says nothing more of a disk, or of results that differ.
    Throwable stack =
        cause instanceof ApplicationFailure ? QuotedThrowable.of(cause.getCause()) : cause;
    LOG.log(
        Level.ERROR,
        "replica " + self + " stops: " + why,
        cause instanceof IOException ? null : stack);
  }

  private static String describe(Throwable cause) {
    if (cause instanceof OutOfMemoryError) {
      return "out of memory: " + cause.getMessage();
    }
    boolean explained = cause instanceof ApplicationFailure || cause instanceof IOException;
    return explained && cause.getMessage() != null ? cause.getMessage() : cause.toString();
  }

  /**
   * An unchecked exception of the application reaches its owner as it was thrown. A checked one or
   * an {@link UncheckedIOException} stays wrapped, or it would pass for the disk's.
   */
  static Throwable reported(Throwable failure) {
    Throwable thrown = failure instanceof ApplicationFailure ? failure.getCause() : null;
    boolean unchecked = thrown instanceof RuntimeException || thrown instanceof Error;
    return thrown != null && unchecked && !(thrown instanceof UncheckedIOException)
        ? thrown
        : failure;
  }
}
