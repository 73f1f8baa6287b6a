package ladon.model.tlc;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The text of a TLA+ module, and an outline of it. The outline goes by layout, and serves to find
 * files and to word errors; what the text means is up to TLC.
 *
 * @param origin the file, as messages should name it
 */
public record Source(String name, String text, String origin) {
  private static final Pattern HEADER = Pattern.compile("----\\s*MODULE\\s+(\\w+)");
  private static final Pattern IMPORTS = Pattern.compile("\\b(?:EXTENDS|INSTANCE)\\s+([\\w\\s,]*)");
  private static final String PARAMETERS =
      "\\((?:[^=()]++|\\([^=()]*+\\))*+\\)|\\[(?:[^=\\[\\]]++|\\[[^=\\[\\]]*+\\])*+\\]";
  private static final Pattern DEFINITION =
      Pattern.compile("(?m)^\\h*+(?!LET\\b)(\\w++)\\s*+(" + PARAMETERS + ")?\\s*+==(?!=)");
  private static final Pattern WORD = Pattern.compile("\\w+");
  private static final Pattern THEOREM =
      Pattern.compile("\\b(?:THEOREM|LEMMA|PROPOSITION|COROLLARY|ASSUME|ASSUMPTION|AXIOM)\\b");
  private static final Pattern LET_OR_IN = Pattern.compile("\\b(?:LET|IN)\\b");
  private static final int MAX_WRITTEN_BYTES = 1 << 20;
  private static final char UNDECODABLE = '\uFFFD';

  /** A definition at the module's top level. */
  public record Definition(String name, boolean hasParameters, int line) {}

  /**
   * Reads a file in UTF-8, UTF-16 or UTF-32, with any line ends. TLC reads only the first.
   *
   * @throws IllegalArgumentException if it is too large, or holds no module or another encoding
   */
  public static Source read(Path file) throws IOException {
    return read(file, MAX_WRITTEN_BYTES);
  }

  /** The same under another limit, as a module that is generated from a trace may be large. */
  static Source read(Path file, int maxBytes) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IllegalArgumentException(file + " is a directory, not a .tla file");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(maxBytes);
      if (in.read() >= 0) {
        throw new IllegalArgumentException(
            file + " is larger than the " + (maxBytes >> 20) + " MiB that a module may have");
      }
    }
    String text =
        new String(bytes, encoding(bytes)).replace("\uFEFF", "").replaceAll("\r\n?", "\n");
    Matcher header = HEADER.matcher(text);
    if (!header.find()) {
      throw new IllegalArgumentException(
          file
              + ":1: a TLA+ module begins with a line like '---- MODULE Mine ----', and this file has none");
    }
    Source source = new Source(header.group(1), text + "\n", file.toString());
    int bad = TlaText.withoutComments(source.body()).indexOf(UNDECODABLE);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          file
              + ":"
              + source.linesAt(List.of(bad)).get(0)
              + ": this line is not valid Unicode; save the file as UTF-8");
    }
    return source;
  }

  /** A module starts with ASCII, so its byte-order mark or its first zero bytes tell. */
  private static Charset encoding(byte[] bytes) {
    if (bytes.length < 4) {
      return UTF_8;
    }
    if (bytes[0] == 0 && bytes[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (bytes[2] == 0 && bytes[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (bytes[0] == 0 || bytes[0] == (byte) 0xFE) {
      return UTF_16BE;
    }
    return bytes[1] == 0 || bytes[0] == (byte) 0xFF ? UTF_16LE : UTF_8;
  }

  /** The modules that it extends or instantiates. */
  public List<String> imports() {
    return IMPORTS
        .matcher(code())
        .results()
        .map(list -> list.group(1).replaceAll("\\s*,\\s*", ",").split("\\s", 2)[0])
        .flatMap(list -> Stream.of(list.split(",", -1)))
        .toList();
  }

  /** The definitions that begin a line, however far indented, and are not within a LET. */
  public List<Definition> definitions() {
    String code = code();
    List<MatchResult> found = topLevel(code);
    List<Integer> lines = linesAt(found.stream().map(match -> match.start(1)).toList());
    return IntStream.range(0, found.size())
        .mapToObj(
            i -> new Definition(found.get(i).group(1), found.get(i).group(2) != null, lines.get(i)))
        .toList();
  }

  private static List<MatchResult> topLevel(String code) {
    List<MatchResult> found = new ArrayList<>();
    Matcher keyword = LET_OR_IN.matcher(code);
    boolean more = keyword.find();
    int depth = 0;
    for (MatchResult definition : DEFINITION.matcher(code).results().toList()) {
      for (; more && keyword.start() < definition.start(); more = keyword.find()) {
        depth += keyword.group().equals("LET") ? 1 : -1;
      }
      if (depth <= 0) {
        found.add(definition);
      }
    }
    return found;
  }

  /** The names that its definitions use. A theorem that states a name does not use it. */
  public Set<String> usedNames() {
    String code = code();
    List<MatchResult> found = topLevel(code);
    Set<String> used = new HashSet<>();
    for (int i = 0; i < found.size(); i++) {
      int end = i + 1 < found.size() ? found.get(i + 1).start() : code.length();
      String body = THEOREM.split(code.substring(found.get(i).end(), end), 2)[0];
      WORD.matcher(body).results().forEach(word -> used.add(word.group()));
    }
    return used;
  }

  /** The lines on which a name occurs in the code, once for each time that it does. */
  public List<Integer> linesWith(String word) {
    Matcher uses = Pattern.compile("\\b" + Pattern.quote(word) + "\\b").matcher(code());
    return linesAt(uses.results().map(MatchResult::start).toList());
  }

  private String code() {
    return TlaText.withoutCommentsOrStrings(body());
  }

  /** What lies before the header or after the closing line is no part of a module. */
  private String body() {
    Matcher header = HEADER.matcher(text);
    int start = header.find() ? header.end() : 0;
    String rest = text.substring(start);
    int end = TlaText.withoutCommentsOrStrings(rest).indexOf("====");
    return text.substring(0, start).replaceAll("[^\n]", " ")
        + (end < 0 ? rest : rest.substring(0, end));
  }

  /** The offsets must rise. */
  private List<Integer> linesAt(List<Integer> offsets) {
    List<Integer> lines = new ArrayList<>();
    int line = 1;
    int at = 0;
    for (int offset : offsets) {
      for (; at < offset; at++) {
        line += text.charAt(at) == '\n' ? 1 : 0;
      }
      lines.add(line);
    }
    return lines;
  }
}
