package ladon.conformance.format;

import static ladon.conformance.format.TextLines.END;
import static ladon.conformance.format.TextLines.MAX_LINE_CHARS;

import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits a file into the pieces that may each be an event: lines, objects that span several, and
 * the elements of an array. Only one piece is held at a time. It counts brackets and no more.
 */
final class Entries {
  /**
   * One piece, without the blanks around it.
   *
   * @param mayBeCut whether it is a last line that lacks its ending
   */
  record Entry(String text, Origin origin, boolean mayBeCut) {}

  private static final int AHEAD_CHARS = 4096;
  private static final Pattern ARRAY_START = Pattern.compile("\\[\\s*+\\{\\s*+\"");

  private final TextLines lines;
  private @Nullable Origin arrayAt;
  private @Nullable Origin zerosAt;

  Entries(TextLines lines) {
    this.lines = lines;
  }

  /** The next piece, which may be empty, or null after the last. */
  @Nullable Entry next() throws IOException {
    if (arrayAt != null) {
      return element(arrayAt);
    }
    // Files joined by cat keep their byte-order marks.
    while (lines.peek() == ' ' || lines.peek() == '\t' || lines.peek() == '\uFEFF') {
      lines.read();
    }
    Origin origin = lines.origin();
    if (lines.peek() == '[' && beginsArray(lines.ahead(AHEAD_CHARS))) {
      lines.read();
      arrayAt = origin;
      return element(origin);
    }
    String text = lines.next();
    if (text == null) {
      return null;
    }
    int zero = text.indexOf('\0');
    if (zero >= 0) {
      // A crash may leave zeros in place of the end of a file. Anywhere else they hide data.
      if (lines.terminated() || text.chars().skip(zero).anyMatch(c -> c != 0)) {
        throw new BadTrace(
            origin, "the line holds zero bytes: the file is damaged or binary, or mixes encodings");
      }
      zerosAt = origin;
    }
    return new Entry(text.trim(), origin, !lines.terminated());
  }

  /** Where the zeros begin with which the file ends, if it does. */
  @Nullable Origin zerosAt() {
    return zerosAt;
  }

  /** A log line may begin with a bracket too, and even with a short list of objects. */
  private static boolean beginsArray(String ahead) {
    if (!ARRAY_START.matcher(ahead).lookingAt()) {
      return false;
    }
    String line = ahead.lines().findFirst().orElse("");
    return line.indexOf(']') < 0 || EventNames.hasEventKey(line) || EventNames.occursIn(line);
  }

  /** Adds further lines to one that opens an object and does not close it. */
  Entry completed(Entry first) throws IOException {
    Brackets brackets = new Brackets();
    first.text().chars().forEach(brackets::accept);
    StringBuilder text = new StringBuilder(first.text());
    while (brackets.isOpen() && !brackets.quoted && text.length() <= MAX_LINE_CHARS) {
      String line = lines.next();
      if (line == null) {
        break;
      }
      text.append('\n').append(line);
      line.chars().forEach(brackets::accept);
    }
    return new Entry(text.toString(), first.origin(), first.mayBeCut());
  }

  private Entry element(Origin array) throws IOException {
    int first = skipBlanks(array);
    Origin origin = lines.origin();
    if (first == ']') {
      lines.read();
      arrayAt = null;
      String rest = lines.next();
      if (rest != null && !rest.isBlank()) {
        throw new BadTrace(origin, "more follows the array of events on this line");
      }
      return new Entry("", origin, false);
    }
    if (first != '{') {
      throw new BadTrace(origin, "each element of an array of events must be a JSON object");
    }
    Brackets brackets = new Brackets();
    StringBuilder text = new StringBuilder();
    do {
      brackets.accept(lines.peek());
      text.append((char) lines.read());
    } while (brackets.isOpen() && lines.peek() != END && text.length() <= MAX_LINE_CHARS);
    if (!brackets.isOpen() && skipBlanks(array) != ']' && lines.read() != ',') {
      throw new BadTrace(origin, "in the JSON array, neither ',' nor ']' follows this object");
    }
    return new Entry(text.toString(), origin, false);
  }

  private int skipBlanks(Origin array) throws IOException {
    while (" \t\r\n".indexOf(lines.peek()) >= 0) {
      lines.read();
    }
    if (lines.peek() == END) {
      throw new BadTrace(array, "the JSON array that begins here is cut off");
    }
    return lines.peek();
  }

  /** Follows how deep JSON text is nested. */
  private static final class Brackets {
    private int depth;
    private boolean quoted;
    private boolean escaped;

    void accept(int next) {
      if (escaped) {
        escaped = false;
      } else if (quoted) {
        escaped = next == '\\';
        quoted = next != '"';
      } else {
        quoted = next == '"';
        depth += next == '{' || next == '[' ? 1 : next == '}' || next == ']' ? -1 : 0;
      }
    }

    boolean isOpen() {
      return depth > 0;
    }
  }
}
