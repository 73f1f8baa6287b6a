package ladon.model.tlc;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import ladon.model.fork.MarkedPrints;
import ladon.model.text.Quote;
import org.jspecify.annotations.Nullable;

/** The first and the last of what a spec has printed, fit to be shown. */
final class Prints {
  private static final int KEPT_AT_EACH_END = 20;
  private static final int MAX_CHARS = 300;

  private final List<String> first = new ArrayList<>();
  private final Deque<String> last = new ArrayDeque<>();
  private long dropped;

  /** What a line of TLC's output says that the spec printed, or null if the line is TLC's own. */
  static @Nullable String in(String line) {
    return line.startsWith(MarkedPrints.VALUE) || line.startsWith(MarkedPrints.TEXT)
        ? line.substring(line.indexOf(' ') + 1)
        : null;
  }

  void add(String text) {
    (first.size() < KEPT_AT_EACH_END ? first : last).add(Quote.within(MAX_CHARS, text));
    if (last.size() > KEPT_AT_EACH_END) {
      last.remove();
      dropped++;
    }
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>(first);
    if (dropped > 0) {
      lines.add("... " + dropped + " more ...");
    }
    lines.addAll(last);
    return List.copyOf(lines);
  }
}
