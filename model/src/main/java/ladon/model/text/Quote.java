package ladon.model.text;

import java.util.HexFormat;

/**
 * Makes outside text safe to show. A character that could steer a terminal, or hide or reorder
 * text, is written as JSON would escape it. Escaping twice changes nothing more.
 */
public final class Quote {
  private static final int VALUE_CHARS = 80;
  private static final int LINE_CHARS = 1000;
  private static final String GAP = "...";

  private Quote() {}

  /** A name or value, for use within a message. */
  public static String value(String text) {
    return within(VALUE_CHARS, text);
  }

  /** A whole message, on one line. */
  public static String line(String text) {
    return within(LINE_CHARS, text);
  }

  /** Escaped, on one line, and of at most that many characters. */
  public static String within(int chars, String text) {
    return shortened(chars, escape(shortened(chars, text), false));
  }

  /** Escaped but whole, and with its line feeds and tabs. */
  public static String escaped(String text) {
    return escape(text, true);
  }

  /** Leaves out the middle, since a message tends to begin with a place and end with a cause. */
  public static String shortened(int chars, String text) {
    if (text.length() <= chars) {
      return text;
    }
    int head = (chars - GAP.length()) * 2 / 3;
    int tail = text.length() - (chars - GAP.length() - head);
    head -= Character.isLowSurrogate(text.charAt(head)) ? 1 : 0;
    tail += Character.isLowSurrogate(text.charAt(tail)) ? 1 : 0;
    return text.substring(0, head) + GAP + text.substring(tail);
  }

  private static String escape(String text, boolean keepsLayout) {
    StringBuilder safe = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            point -> {
              if (isVisible(point) || (keepsLayout && (point == '\n' || point == '\t'))) {
                safe.appendCodePoint(point);
              } else {
                for (char unit : Character.toChars(point)) {
                  safe.append("\\u").append(HexFormat.of().toHexDigits(unit));
                }
              }
            });
    return safe.toString();
  }

  private static boolean isVisible(int point) {
    return switch (Character.getType(point)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SURROGATE ->
          false;
      default -> true;
    };
  }
}
