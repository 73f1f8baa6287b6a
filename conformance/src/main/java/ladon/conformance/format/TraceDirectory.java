package ladon.conformance.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import ladon.model.text.Quote;

/** Picks a directory's traces by their names, and makes sure that no other entry holds events. */
final class TraceDirectory {
  private static final Pattern TRACE = Pattern.compile("(?is)[^.].*\\.(jsonl|ndjson)(\\.gz)?");
  private static final Pattern JSON = Pattern.compile("(?is)[^.].*\\.json(\\.gz)?");
  private static final Pattern LIKE_TRACE = Pattern.compile("(?is)[^.].*\\.(jsonl|ndjson)\\b.*");
  private static final Pattern NOTE_OR_BACKUP = Pattern.compile("(?is).*(~|\\.(md|bak|orig|swp))");
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final int MAX_NAMED = 10;
  private static final int MAX_ENTRIES_BELOW = 100_000;
  private static final int SNIFF_CHARS = 1 << 20;

  private final Path directory;
  private final int maxBelow;
  private final Set<Path> searched = new HashSet<>();
  private int seenBelow;

  /** {@code maxBelow} bounds the entries of all subdirectories together. */
  TraceDirectory(Path directory, int maxBelow) {
    this.directory = directory;
    this.maxBelow = maxBelow;
  }

  static List<Path> list(Path directory, Consumer<Warning> warnings) throws IOException {
    return new TraceDirectory(directory, MAX_ENTRIES_BELOW).traces(warnings);
  }

  List<Path> traces(Consumer<Warning> warnings) throws IOException {
    List<Path> traces = new ArrayList<>();
    List<String> others = new ArrayList<>();
    searched.add(directory.toRealPath());
    for (Path entry : entries(directory)) {
      if (isTrace(entry)) {
        traces.add(entry);
      } else {
        others.add(Quote.value(entry.getFileName().toString()));
      }
    }
    if (traces.isEmpty()) {
      throw new BadTrace(
          directory.toString(), "this directory has no .jsonl or .ndjson file, packed or not");
    }
    if (!others.isEmpty()) {
      warnings.accept(
          new Warning(
              "files-skipped",
              "entries of %s in which no events were found, or that were not opened: %d, among them %s"
                  .formatted(
                      Origin.shown(directory.toString()),
                      others.size(),
                      others.stream().limit(MAX_NAMED).toList())));
    }
    return traces;
  }

  /** Refuses an entry that is no trace and yet holds events. */
  private boolean isTrace(Path entry) throws IOException {
    if (isNamed(entry, NOTE_OR_BACKUP)) {
      return false;
    }
    if (Files.isDirectory(entry)) {
      search(entry);
      return false;
    }
    if (isNamed(entry, TRACE)) {
      return true;
    }
    boolean events = beginsWithEvents(entry);
    if (events && !isNamed(entry, JSON)) {
      throw leftOut(entry);
    }
    return events;
  }

  private static List<Path> entries(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries
          .sorted()
          .map(entry -> Map.entry(sortKey(entry), entry))
          .sorted(Map.Entry.comparingByKey())
          .map(Map.Entry::getValue)
          .toList();
    }
  }

  /** Puts part-9 before part-10. */
  private static String sortKey(Path file) {
    return NUMBER
        .matcher(file.getFileName().toString())
        .replaceAll(n -> "0".repeat(Math.max(0, 20 - n.group().length())) + n.group());
  }

  private static boolean isNamed(Path entry, Pattern pattern) {
    return pattern.matcher(entry.getFileName().toString()).matches();
  }

  /** Refuses a subdirectory that has events at any depth. No directory is searched twice. */
  private void search(Path subdirectory) throws IOException {
    Deque<Path> waiting = new ArrayDeque<>(List.of(subdirectory));
    while (!waiting.isEmpty()) {
      Path next = waiting.remove();
      if (Files.isDirectory(next)) {
        if (Files.isReadable(next) && searched.add(next.toRealPath())) {
          waiting.addAll(entriesBelow(Files.isSymbolicLink(next) ? next.toRealPath() : next));
        }
      } else if (beginsWithEvents(next)) {
        throw leftOut(next);
      }
    }
  }

  private List<Path> entriesBelow(Path subdirectory) throws IOException {
    List<Path> entries;
    try (Stream<Path> all = Files.list(subdirectory)) {
      entries = all.limit(maxBelow - seenBelow + 1L).sorted().toList();
    }
    seenBelow += entries.size();
    if (seenBelow > maxBelow) {
      throw new BadTrace(
          directory.toString(),
          "its subdirectories have over "
              + maxBelow
              + " entries, too many to search for events; name the trace's files one by one");
    }
    return entries.stream().filter(entry -> !isNamed(entry, NOTE_OR_BACKUP)).toList();
  }

  private static BadTrace leftOut(Path file) {
    return new BadTrace(
        file.toString(),
        "it holds events, but a directory stands only for the .jsonl, .ndjson and .json files"
            + " directly in it; name the trace's files one by one, or move it away");
  }

  /** A file that cannot be read is refused if its name suggests a trace. */
  private static boolean beginsWithEvents(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    StringBuilder start = new StringBuilder();
    try (InputStream bytes = Files.newInputStream(file);
        TextLines text = new TextLines(0, file.toString(), bytes, new Gzip.Allowance())) {
      while (start.length() < SNIFF_CHARS && text.peek() != TextLines.END) {
        start.append((char) text.read());
      }
    } catch (BadTrace | IOException e) {
      if (isNamed(file, LIKE_TRACE) || isNamed(file, JSON)) {
        throw e;
      }
    }
    String text = start.toString();
    return EventNames.occursIn(text) || EventNames.occursUnderAnyKey(text);
  }
}
