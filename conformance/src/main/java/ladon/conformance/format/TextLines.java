package ladon.conformance.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The text of a file in any Unicode encoding, with any line ending, gzipped or not. It is read by
 * the character, or in lines of bounded length.
 */
final class TextLines implements Closeable {
  static final int MAX_LINE_CHARS = 1 << 20;

  /** Stands in for undecodable bytes, so that they can be reported with their line. */
  static final char UNDECODABLE = '\uFFFF';

  static final int END = -1;

  private static final int SNIFF_BYTES = 4;
  private static final Map<String, String> OTHER_PACKERS =
      Map.of(
          "28b52ffd", "zstd",
          "fd377a58", "xz",
          "425a6839", "bzip2",
          "504b0304", "zip",
          "04224d18", "lz4");

  private final int source;
  private final String name;
  private final PushbackInputStream file;
  private final @Nullable Gzip gzip;
  private final char[] buffer = new char[1 << 13];
  private Charset charset = UTF_8;
  private @Nullable Reader reader;
  private int position;
  private int limit;
  private long line = 1;
  private boolean afterCarriageReturn;
  private boolean terminated;

  TextLines(int source, String name, InputStream bytes, Gzip.Allowance allowance)
      throws IOException {
    this.source = source;
    this.name = name;
    this.file = new PushbackInputStream(bytes, SNIFF_BYTES);
    this.gzip = Gzip.begins(head(file)) ? new Gzip(name, file, allowance) : null;
  }

  private static byte[] head(PushbackInputStream stream) throws IOException {
    byte[] head = stream.readNBytes(SNIFF_BYTES);
    stream.unread(head);
    return head;
  }

  private Reader decode() throws IOException {
    PushbackInputStream stream = gzip == null ? file : new PushbackInputStream(gzip, SNIFF_BYTES);
    String head = HexFormat.of().formatHex(head(stream));
    if (OTHER_PACKERS.containsKey(head)) {
      throw new BadTrace(
          name, "it is packed with " + OTHER_PACKERS.get(head) + ", and only gzip is read");
    }
    charset = encoding(head);
    return new InputStreamReader(
        stream,
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(UNDECODABLE)));
  }

  /** Goes by the byte-order mark or, without one, by the zero bytes of a first ASCII character. */
  private static Charset encoding(String head) {
    if (head.equals("00000000")) {
      return UTF_8;
    }
    if (head.matches("fffe0000|..000000")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.matches("0000feff|000000..")) {
      return Charset.forName("UTF-32BE");
    }
    if (head.matches("(fffe|..00).*")) {
      return UTF_16LE;
    }
    return head.matches("(feff|00..).*") ? UTF_16BE : UTF_8;
  }

  /** The next character, which stays unread, or {@link #END}. */
  int peek() throws IOException {
    if (afterCarriageReturn && (position < limit || fill()) && buffer[position] == '\n') {
      position++;
    }
    afterCarriageReturn = false;
    return position < limit || fill() ? buffer[position] : END;
  }

  /** Reads the next character. Every line ending is a line feed. */
  int read() throws IOException {
    int next = peek();
    position += next == END ? 0 : 1;
    afterCarriageReturn = next == '\r';
    line += next == '\r' || next == '\n' ? 1 : 0;
    return next == '\r' ? '\n' : next;
  }

  /** The next characters, which stay unread: that many, or up to 4,096, or those that are left. */
  String ahead(int chars) throws IOException {
    boolean more = peek() != END;
    while (more && limit - position < Math.min(chars, buffer.length / 2)) {
      more = fill();
    }
    return new String(buffer, position, Math.min(chars, limit - position));
  }

  /** The rest of the line without its ending, or null at the end of the file. */
  @Nullable String next() throws IOException {
    StringBuilder partial = null;
    terminated = false;
    while (!terminated && peek() != END) {
      int start = position;
      int end = start;
      while (end < limit && buffer[end] != '\n' && buffer[end] != '\r') {
        end++;
      }
      if (partial != null && partial.length() + end - start > MAX_LINE_CHARS) {
        throw new BadTrace(origin(), "the line is longer than " + MAX_LINE_CHARS + " characters");
      }
      position = end;
      terminated = end < limit && read() == '\n';
      if (terminated && partial == null) {
        return new String(buffer, start, end - start);
      }
      partial = partial == null ? new StringBuilder() : partial;
      partial.append(buffer, start, end - start);
    }
    return partial == null ? null : partial.toString();
  }

  private boolean fill() throws IOException {
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    limit -= position;
    position = 0;
    try {
      reader = reader == null ? decode() : reader;
      int count = reader.read(buffer, limit, buffer.length - limit);
      limit += Math.max(0, count);
      return count > 0;
    } catch (IOException e) {
      throw new IOException(origin() + ": " + e.getMessage(), e);
    }
  }

  /** Where the next character is. */
  Origin origin() {
    return new Origin(source, name, line);
  }

  /** Whether the line last returned had a line ending; only a file's last line can lack one. */
  boolean terminated() {
    return terminated;
  }

  /** What a line of UTF-16 or UTF-32 says if it was in fact written in another encoding. */
  String inOtherEncoding(String text) {
    return charset.equals(UTF_8)
        ? ""
        : new String(text.getBytes(charset), ISO_8859_1).replace("\0", "");
  }

  boolean isPackedAndCutOff() {
    return gzip != null && gzip.isCutOff();
  }

  /** See {@link Gzip#findDamage}. */
  @Nullable BadTrace findDamage() throws IOException {
    return gzip == null ? null : gzip.findDamage();
  }

  @Override
  public void close() throws IOException {
    (gzip == null ? file : gzip).close();
  }
}
