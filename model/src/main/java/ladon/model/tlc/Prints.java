package ladon.model.tlc;

import java.util.function.Consumer;
import ladon.model.fork.MarkedPrints;
import ladon.model.text.FirstAndLast;
import org.jspecify.annotations.Nullable;

/** What a spec prints: how to tell it in TLC's output, and how much of it is shown. */
final class Prints {
  private static final int FIRST_LINES = 20;
  private static final int LINE_CHARS = 300;

  private Prints() {}

  /** What a line of TLC's output says that the spec printed, or null if the line is TLC's own. */
  static @Nullable String in(String line) {
    return line.startsWith(MarkedPrints.VALUE) || line.startsWith(MarkedPrints.TEXT)
        ? line.substring(line.indexOf(' ') + 1)
        : null;
  }

  static FirstAndLast shownTo(Consumer<String> shown) {
    return new FirstAndLast(FIRST_LINES, LINE_CHARS, shown);
  }
}
