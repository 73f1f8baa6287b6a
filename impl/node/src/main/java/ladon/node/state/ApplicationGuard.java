package ladon.node.state;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import ladon.node.app.Application;
import org.jspecify.annotations.Nullable;

/**
 * Makes every call into the application. Whatever it throws becomes an {@link ApplicationFailure},
 * and only a failure of the stream that it was lent stays an {@link IOException}.
 */
public final class ApplicationGuard {
  private static final System.Logger LOG = System.getLogger(ApplicationGuard.class.getName());

  /** A call that has not returned. */
  public record Call(String method, long sinceNanos) {
    public long ageMs() {
      return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - sinceNanos);
    }

    @Override
    public String toString() {
      return "the application's " + method + " has not returned for " + ageMs() / 1000 + " s";
    }
  }

  private final Application application;
  private volatile @Nullable Call current;
  private volatile boolean closed;
  private boolean warned;

  public ApplicationGuard(Application application) {
    this.application = application;
  }

  /** Any thread may ask. */
  public @Nullable Call current() {
    return current;
  }

  /**
   * From now on every call ends in a {@link CancellationException}, so that one that returns late
   * touches nothing.
   */
  public void close() {
    closed = true;
  }

  Application application() {
    return application;
  }

  /** Runs the application's code, which includes the lists that it returns. */
  <T> T call(String method, Callable<T> code) {
    requireOpen();
    current = new Call(method, System.nanoTime());
    T result;
    try {
      result = code.call();
    } catch (ApplicationFailure e) {
      throw e;
    } catch (Throwable thrown) {
      requireOpen();
      throw new ApplicationFailure(
          "the application's " + method + " threw " + QuotedThrowable.textOf(thrown), thrown);
    } finally {
      current = null;
      clearInterrupt(method);
    }
    requireOpen();
    return result;
  }

  void snapshot(OutputStream out) throws IOException {
    Loan loan = new Loan();
    OutputStream lent =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            loan.use(
                () -> {
                  out.write(value);
                  return 0;
                });
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            loan.use(
                () -> {
                  out.write(bytes, offset, length);
                  return 0;
                });
          }
        };
    loan.during(
        "snapshot",
        () -> {
          application.snapshot(lent);
          return 0;
        });
  }

  void restore(InputStream in) throws IOException {
    Loan loan = new Loan();
    InputStream lent =
        new InputStream() {
          @Override
          public int read() throws IOException {
            return loan.use(in::read);
          }

          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            return loan.use(() -> in.read(bytes, offset, length));
          }

          @Override
          public int available() throws IOException {
            return loan.use(in::available);
          }
        };
    loan.during(
        "restore",
        () -> {
          application.restore(new BufferedInputStream(lent));
          return 0;
        });
  }

  private void requireOpen() {
    if (closed) {
      throw new CancellationException("the replica is stopping");
    }
  }

  /** The flag would end the thread's next wait, and close the next file that it uses. */
  private void clearInterrupt(String method) {
    if (Thread.interrupted() && !warned && !closed) {
      warned = true;
      LOG.log(
          Level.WARNING,
          "the application''s {0} left the interrupt flag of {1} set; it has been cleared",
          method,
          Thread.currentThread().getName());
    }
  }

  @FunctionalInterface
  private interface StreamUse {
    int run() throws IOException;
  }

  /** The use of a stream for one call. Closing the stream does nothing. */
  private final class Loan {
    private volatile boolean over;
    private volatile @Nullable IOException diskFailure;

    int use(StreamUse use) throws IOException {
      if (over || closed) {
        throw new IOException(
            over ? "the stream was lent for one call" : "the replica is stopping");
      }
      try {
        return use.run();
      } catch (IOException e) {
        diskFailure = e;
        throw e;
      }
    }

    /** The disk's failure comes out as it was, even if the application hid or wrapped it. */
    void during(String method, StreamUse code) throws IOException {
      try {
        call(method, code::run);
      } catch (ApplicationFailure e) {
        requireGoodDisk();
        throw e;
      } finally {
        over = true;
      }
      requireGoodDisk();
    }

    private void requireGoodDisk() throws IOException {
      IOException failure = diskFailure;
      if (failure != null) {
        throw failure;
      }
    }
  }
}
