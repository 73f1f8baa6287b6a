package ladon.conformance.format;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import ladon.model.text.Quote;

/** Counts the events that a reader does not know, by name. */
public final class UnknownEvents {
  /** A log whose "event" field is free text must not fill the memory. */
  private static final int MAX_NAMES = 50;

  private final Map<String, Long> counts = new TreeMap<>();

  public void count(String written) {
    String name = Quote.value(written);
    boolean room = counts.size() < MAX_NAMES || counts.containsKey(name);
    counts.merge(room ? name : "further names", 1L, Long::sum);
  }

  public Optional<Warning> warning() {
    String names =
        counts.entrySet().stream()
            .map(entry -> describe(entry.getKey(), entry.getValue()))
            .collect(Collectors.joining(", "));
    return counts.isEmpty()
        ? Optional.empty()
        : Optional.of(new Warning("unknown-events", "unknown events were skipped: " + names));
  }

  private static String describe(String name, long count) {
    String meant = EventNames.respelled(Spelling.letters(name));
    String hint =
        meant == null || meant.equals(name) ? "" : "; it lacks the fields of \"" + meant + "\"";
    return "\"%s\" (%d%s)".formatted(name, count, hint);
  }
}
