package ladon.node.state;

import ladon.node.setup.Quote;
import org.jspecify.annotations.Nullable;

/** Stands for an application's exception in the log, since its text may quote a transaction. */
public final class QuotedThrowable extends Exception {
  private static final long serialVersionUID = 1;
  private static final int MAX_CAUSES = 8;

  private QuotedThrowable(Throwable thrown, int causes) {
    super(textOf(thrown), causes > 0 ? of(thrown.getCause(), causes - 1) : null);
    setStackTrace(thrown.getStackTrace());
  }

  /** Has the same stacks and causes, with texts that are short and harmless on a terminal. */
  public static @Nullable Throwable of(@Nullable Throwable thrown) {
    return of(thrown, MAX_CAUSES);
  }

  private static @Nullable Throwable of(@Nullable Throwable thrown, int causes) {
    return thrown == null ? null : new QuotedThrowable(thrown, causes);
  }

  static String textOf(Throwable thrown) {
    try {
      return Quote.message(thrown.toString());
    } catch (RuntimeException textIsBroken) {
      return thrown.getClass().getName();
    }
  }

  @Override
  @SuppressWarnings("OverrideThrowableToString") // The text begins with the original's class.
  public String toString() {
    return String.valueOf(getMessage());
  }
}
