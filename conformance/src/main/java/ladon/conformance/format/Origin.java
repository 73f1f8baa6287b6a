package ladon.conformance.format;

import ladon.model.text.Quote;

/**
 * Where an event was read. Origins sort in the order of reading.
 *
 * @param source the file's place among the files of the trace
 * @param line counted from 1
 */
public record Origin(int source, String file, long line) implements Comparable<Origin> {
  private static final int MAX_NAME_CHARS = 300;

  @Override
  public int compareTo(Origin other) {
    return source != other.source
        ? Integer.compare(source, other.source)
        : Long.compare(line, other.line);
  }

  @Override
  public String toString() {
    return shown(file) + ":" + line;
  }

  /** A file's name as a message quotes it. */
  static String shown(String file) {
    return Quote.within(MAX_NAME_CHARS, file);
  }
}
