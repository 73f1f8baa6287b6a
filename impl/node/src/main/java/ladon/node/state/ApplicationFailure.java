package ladon.node.state;

import org.jspecify.annotations.Nullable;

/** The application did something that its replica cannot go on from. */
public final class ApplicationFailure extends IllegalStateException {
  private static final long serialVersionUID = 1;

  public ApplicationFailure(String message) {
    super(message);
  }

  /** {@code thrown} is what the application threw. */
  public ApplicationFailure(String message, @Nullable Throwable thrown) {
    super(message, thrown);
  }
}
