package ladon.model.tlc;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ladon.model.text.Quote;

/** The heap of each JVM in which this process runs TLC. Unless it is set, the JVM chooses. */
public final class Heap {
  /** The system property that holds it. */
  public static final String PROPERTY = "ladon.tlcHeap";

  private static final Pattern SIZE = Pattern.compile("(\\d{1,7})([mg])(i?b)?");
  private static final int LEAST_MIB = 16;

  private Heap() {}

  /**
   * Sets it for all later runs.
   *
   * @throws IllegalArgumentException unless the size is like 512m or 8g
   */
  public static void set(String size) {
    Matcher parts = SIZE.matcher(size.toLowerCase(Locale.ROOT));
    if (!parts.matches()
        || Long.parseLong(parts.group(1)) << (parts.group(2).equals("g") ? 10 : 0) < LEAST_MIB) {
      throw new IllegalArgumentException(
          "must be a size such as 512m or 8g, and at least %dm, not '%s'"
              .formatted(LEAST_MIB, Quote.value(size)));
    }
    System.setProperty(PROPERTY, parts.group(1) + parts.group(2));
  }

  static List<String> options() {
    String size = System.getProperty(PROPERTY);
    return size == null ? List.of() : List.of("-Xmx" + size);
  }

  /** Whether this is the line with which the JVM ends itself for lack of memory. */
  static boolean isExhausted(String line) {
    return line.startsWith("Terminating due to java.lang.OutOfMemoryError");
  }

  static String advice() {
    String size = System.getProperty(PROPERTY);
    return "TLC ran out of memory%s; allow it more with --heap SIZE"
        .formatted(size == null ? "" : " in its heap of " + size);
  }
}
