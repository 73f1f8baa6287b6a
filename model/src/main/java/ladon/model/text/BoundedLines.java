package ladon.model.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads lines of UTF-8, and keeps only so much of each. */
public final class BoundedLines implements Closeable {
  private final Reader reader;
  private final int maxChars;
  private final char[] buffer = new char[1 << 13];
  private int position;
  private int limit;
  private boolean cut;

  public BoundedLines(InputStream bytes, int maxChars) {
    this.reader = new InputStreamReader(bytes, UTF_8);
    this.maxChars = maxChars;
  }

  /** The next line without its ending, or null after the last. A long one is returned at once. */
  public @Nullable String next() throws IOException {
    while (cut && hasMore()) {
      cut = buffer[position++] != '\n';
    }
    if (!hasMore()) {
      return null;
    }
    StringBuilder line = new StringBuilder();
    while (hasMore()) {
      char next = buffer[position++];
      cut = next != '\n' && line.length() == maxChars;
      if (next == '\n' || cut) {
        break;
      }
      line.append(next);
    }
    boolean crlf = !line.isEmpty() && line.charAt(line.length() - 1) == '\r';
    return line.substring(0, line.length() - (crlf ? 1 : 0));
  }

  /** Whether the line last returned was only the start of a longer one, whose rest is dropped. */
  public boolean wasCut() {
    return cut;
  }

  private boolean hasMore() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, reader.read(buffer));
    }
    return position < limit;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
