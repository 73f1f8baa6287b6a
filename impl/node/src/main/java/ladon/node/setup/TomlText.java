package ladon.node.setup;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A TOML file's text, held to limits and without comments or empty lines. The parser takes hundreds
 * of bytes for each character outside a string, and cubic time for a run of comments.
 *
 * <p>The largest cluster has 1,024 replicas of 256 keys, and 4,096 clients. That is 53 MB, with
 * 262,144 BLS keys and fewer than 200,000 characters outside strings and comments.
 */
final class TomlText {
  static final int MAX_BYTES = 64 << 20;
  static final int MAX_STRING_CHARS = 4096;
  static final int MAX_DEPTH = 8;
  static final int MAX_KEYS = 300_000;
  static final int MAX_OTHER_CHARS = 250_000;

  /** Such a string is taken for a BLS key: only of those can a cluster have very many. */
  private static final int KEY_CHARS = 128;

  private final Path file;
  private final String in;
  private final StringBuilder out = new StringBuilder();

  /** For each line of the output, the file's. */
  private final List<Integer> lines = new ArrayList<>();

  private int at;
  private int line = 1;
  private int depth;
  private int dots;
  private int keys;
  private int others;
  private boolean atLineStart = true;

  /** How many more of the separators after a key are not counted. */
  private int free;

  TomlText(Path file) throws IOException {
    this.file = file;
    this.in = decode(file);
    while (at < in.length()) {
      step(in.charAt(at));
    }
  }

  /** Editors on Windows add a byte order mark, and PowerShell writes UTF-16. */
  private static String decode(Path file) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      throw new IllegalArgumentException(file + " is larger than 64 MiB");
    }
    byte[] bytes = Files.readAllBytes(file);
    boolean wide = bytes.length >= 2 && (bytes[0] & 0xfe) == 0xfe && (bytes[0] ^ bytes[1]) == 1;
    return new String(bytes, wide ? UTF_16 : UTF_8).replaceFirst("^\uFEFF", "");
  }

  String text() {
    return out.toString();
  }

  /** For each line of {@link #text}, the file's, and then the file's last. */
  int[] lines() {
    return IntStream.concat(lines.stream().mapToInt(each -> each), IntStream.of(line)).toArray();
  }

  private void step(char next) {
    if (next == '#') {
      skipComment();
    } else if (next == '"' || next == '\'') {
      copyString(String.valueOf(next));
    } else if (next == ' ' || next == '\t' || in.startsWith("\r\n", at)) {
      if (!atLineStart && out.charAt(out.length() - 1) != ' ') {
        out.append(' ');
      }
      at++;
    } else if (next == '\n' && atLineStart) {
      line++;
      at++;
    } else {
      count(next);
      copy();
    }
  }

  private void count(char next) {
    boolean separates = next == ',' || next == '\n';
    others += separates && free > 0 ? 0 : 1;
    free = separates ? free - 1 : 0;
    dots = separates || next == '=' ? 0 : dots + (next == '.' ? 1 : 0);
    depth += next == '[' || next == '{' ? 1 : 0;
    depth -= depth > 0 && (next == ']' || next == '}') ? 1 : 0;
    require(
        depth + dots <= MAX_DEPTH, "lists or tables are nested more than " + MAX_DEPTH + " deep");
    requireRoom();
  }

  private void skipComment() {
    for (; at < in.length() && in.charAt(at) != '\n' && !in.startsWith("\r\n", at); at++) {
      char next = in.charAt(at);
      require(next != '\r', "a line ends with a carriage return alone; save it with LF or CRLF");
      require(isPlain(next), "a comment has a control character");
    }
  }

  private void copyString(String quote) {
    int start = at;
    boolean spansLines = in.startsWith(quote.repeat(3), at);
    String fence = quote.repeat(spansLines ? 3 : 1);
    fence.chars().forEach(unused -> copy());
    // Up to two quotation marks just before a closing three are a part of the string.
    while (!in.startsWith(fence, at) || (spansLines && in.startsWith(quote, at + 3))) {
      require(at < in.length() && (spansLines || in.charAt(at) != '\n'), "a string is not closed");
      require(
          at - start <= MAX_STRING_CHARS,
          "a string is longer than " + MAX_STRING_CHARS + " characters");
      char next = copy();
      require(
          isPlain(next) || next == '\n' || in.startsWith("\r\n", at - 1),
          "a string has a control character");
      others += next == '\\' || next == '\n' || next == quote.charAt(0) ? 1 : 0;
      if (next == '\\' && quote.equals("\"") && at < in.length() && in.charAt(at) != '\n') {
        copy();
      }
    }
    fence.chars().forEach(unused -> copy());
    boolean isKey = at - start >= KEY_CHARS;
    keys += isKey ? 1 : 0;
    others += isKey ? 0 : 2;
    free = isKey ? 2 : 0;
    requireRoom();
  }

  private static boolean isPlain(char next) {
    return (next >= ' ' && next != 0x7f) || next == '\t';
  }

  private char copy() {
    char next = in.charAt(at++);
    if (atLineStart) {
      lines.add(line);
    }
    out.append(next);
    atLineStart = next == '\n';
    line += atLineStart ? 1 : 0;
    return next;
  }

  private void requireRoom() {
    require(keys <= MAX_KEYS, "the file has more than " + MAX_KEYS + " keys");
    require(
        others <= MAX_OTHER_CHARS,
        "the file has more than " + MAX_OTHER_CHARS + " characters outside strings and comments");
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(file + ":" + line + ": " + otherwise);
    }
  }
}
