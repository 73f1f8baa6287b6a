package ladon.conformance.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import ladon.conformance.format.Entries.Entry;
import org.jspecify.annotations.Nullable;

/**
 * The events of one file. What is not an event is counted or refused, never silently skipped. The
 * file holds a descriptor and buffers only from its first event to its last.
 */
final class TraceFile implements Closeable {
  /** What the files of one trace have in common. */
  record Shared(PlainJson plain, Gzip.Allowance allowance) {
    Shared() {
      this(new PlainJson(), new Gzip.Allowance());
    }
  }

  private record Open(TextLines lines, Entries entries) {}

  private final int source;
  private final Path path;
  private final Shared shared;
  private @Nullable InputStream stream;
  private @Nullable Open open;
  private @Nullable TraceLine peeked;
  private @Nullable Origin firstLogLine;
  private @Nullable String cutOff;
  private long logLines;
  private boolean empty = true;
  private boolean ended;

  /** Opens a pipe at once, as its writer may open all of its pipes before it writes to any. */
  TraceFile(int source, Path path, Shared shared) throws IOException {
    this.source = source;
    this.path = path;
    this.shared = shared;
    this.stream = Sources.canBeReadTwice(path) ? null : Sources.open(path);
  }

  @Nullable TraceLine peek() throws IOException {
    peeked = next();
    return peeked;
  }

  /** The next event, or null after the last. */
  @Nullable TraceLine next() throws IOException {
    TraceLine event = peeked;
    peeked = null;
    while (event == null && !ended) {
      Open file = open != null ? open : open();
      Entry entry = file.entries().next();
      if (entry == null) {
        end(file);
      } else if (!entry.text().isEmpty()) {
        empty = false;
        event =
            entry.text().charAt(0) == '{'
                ? parseObject(entry, file)
                : skipText(entry, file.lines());
      }
    }
    return event;
  }

  private Open open() throws IOException {
    stream = stream != null ? stream : Sources.open(path);
    TextLines lines = new TextLines(source, Sources.name(path), stream, shared.allowance());
    open = new Open(lines, new Entries(lines));
    return open;
  }

  private void end(Open file) throws IOException {
    if (cutOff == null && file.lines().isPackedAndCutOff()) {
      cutOff = file.lines().origin() + ": the gzip data is cut off here";
    } else if (cutOff == null && file.entries().zerosAt() != null) {
      cutOff = file.entries().zerosAt() + ": the file ends in zero bytes";
    }
    close();
  }

  private @Nullable TraceLine skipText(Entry entry, TextLines lines) {
    String text = entry.text();
    if (EventNames.hasEventKey(text) || EventNames.occursIn(text)) {
      throw new BadTrace(
          entry.origin(),
          "an event must be a JSON object alone on its line, with nothing before the '{'");
    }
    if (EventNames.isEndOfEvent(text)) {
      throw new BadTrace(entry.origin(), "this is the end of a JSON object whose start is missing");
    }
    if (EventNames.occursIn(lines.inOtherEncoding(text))) {
      throw new BadTrace(entry.origin(), "the file changes its encoding here, or has lost a byte");
    }
    return skipLogLine(entry);
  }

  private @Nullable TraceLine parseObject(Entry first, Open file) throws IOException {
    JsonNode fields = shared.plain().parse(first.text());
    if (fields != null) {
      return classify(first, fields);
    }
    Entry entry = file.entries().completed(first);
    fields = FullJson.parse(entry);
    if (fields == null) {
      cutOff = entry.origin() + ": the last line is cut off and was skipped";
      return null;
    }
    return classify(entry, fields);
  }

  private @Nullable TraceLine classify(Entry entry, JsonNode fields) {
    TraceLine line = new TraceLine(entry.origin(), fields);
    if (fields.has("event")
        || (fields.has("replica") && fields.has("instance"))
        || EventNames.isNamedOtherwise(line)) {
      return line;
    }
    if (EventNames.occursIn(entry.text())) {
      throw new BadTrace(
          entry.origin(), "an event is nested within this JSON object, and must stand by itself");
    }
    return skipLogLine(entry);
  }

  private @Nullable TraceLine skipLogLine(Entry entry) {
    if (logLines++ == 0) {
      firstLogLine = entry.origin();
    }
    return null;
  }

  /** Damage to packed data shows first as nonsense, and only later as a wrong checksum. */
  @Nullable BadTrace findDamage() throws IOException {
    return open == null ? null : open.lines().findDamage();
  }

  boolean isCutOff() {
    return cutOff != null;
  }

  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    if (logLines > 0) {
      warnings.add(
          new Warning(
              "log-lines",
              "lines skipped as they are not events: " + logLines + ", first at " + firstLogLine));
    }
    if (cutOff != null) {
      warnings.add(new Warning("cut-off", cutOff));
    } else if (ended && empty) {
      warnings.add(new Warning("empty-file", Origin.shown(Sources.name(path)) + " is empty"));
    }
    return warnings;
  }

  @Override
  public void close() throws IOException {
    Closeable held = open != null ? open.lines() : stream;
    ended = true;
    open = null;
    stream = null;
    if (held != null) {
      held.close();
    }
  }
}
