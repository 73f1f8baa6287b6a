package ladon.conformance.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
  private static final int SNIFF_CHARS = 1 << 20;

  private TraceDirectory() {}

  static List<Path> list(Path directory, Consumer<Warning> warnings) throws IOException {
    List<Path> traces = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (Path entry : entries(directory)) {
      if (isNamed(entry, TRACE) && !Files.isDirectory(entry)) {
        traces.add(entry);
      } else if (isNamed(entry, NOTE_OR_BACKUP) || !holdsEvents(entry)) {
        others.add(Quote.value(entry.getFileName().toString()));
      } else if (isNamed(entry, JSON) && !Files.isDirectory(entry)) {
        traces.add(entry);
      } else {
        throw new BadTrace(
            entry.toString(),
            "it holds events, but a directory stands only for its .jsonl, .ndjson and .json"
                + " files; name the trace's files one by one, or move it away");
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
              "entries of %s that are not named as traces: %d, among them %s"
                  .formatted(
                      Origin.shown(directory.toString()),
                      others.size(),
                      others.stream().limit(MAX_NAMED).toList())));
    }
    return traces;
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

  private static boolean holdsEvents(Path entry) throws IOException {
    if (!Files.isDirectory(entry)) {
      return beginsWithEvents(entry);
    }
    for (Path inner : Files.isReadable(entry) ? entries(entry) : List.<Path>of()) {
      if (!isNamed(inner, NOTE_OR_BACKUP) && beginsWithEvents(inner)) {
        return true;
      }
    }
    return false;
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
    return EventNames.occursIn(start.toString());
  }
}
