package ladon.model.text;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Passes on the first lines of a flood at once, and the last few when it has ended. */
public final class FirstAndLast {
  private static final int LAST_LINES = 20;

  private final Consumer<String> shown;
  private final int lineChars;
  private final Deque<String> last = new ArrayDeque<>();
  private int firstLines;
  private long dropped;

  /** Each line is escaped, and cut to {@code lineChars}. */
  public FirstAndLast(int firstLines, int lineChars, Consumer<String> shown) {
    this.firstLines = firstLines;
    this.lineChars = lineChars;
    this.shown = shown;
  }

  public void add(String line) {
    if (firstLines > 0) {
      firstLines--;
      show(line);
      return;
    }
    last.add(Quote.shortened(lineChars, line));
    if (last.size() > LAST_LINES) {
      last.remove();
      dropped++;
    }
  }

  public void finish() {
    if (dropped > 0) {
      show("... " + dropped + " more ...");
    }
    last.forEach(this::show);
  }

  private void show(String line) {
    shown.accept(Quote.shortened(lineChars, Quote.escaped(Quote.shortened(lineChars, line))));
  }
}
