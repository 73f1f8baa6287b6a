package ladon.node.setup;

/** Makes text from a file or a peer fit for a message: short, and harmless on a terminal. */
public final class Quote {
  private static final int VALUE_CHARS = 60;
  private static final int MESSAGE_CHARS = 300;

  private Quote() {}

  /** A value, in quotation marks. */
  static String value(String text) {
    return "'" + shown(text, VALUE_CHARS) + "'";
  }

  /** A library's message, which may have input in it. */
  public static String message(String text) {
    return shown(text, MESSAGE_CHARS);
  }

  private static String shown(String text, int limit) {
    StringBuilder out = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      if (out.length() >= limit) {
        return out + "...";
      }
      char next = text.charAt(at);
      out.append(next >= ' ' && next <= '~' ? next : "\\u%04x".formatted((int) next));
    }
    return out.toString();
  }
}
