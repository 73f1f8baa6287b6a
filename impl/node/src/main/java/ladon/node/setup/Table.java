package ladon.node.setup;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import ladon.core.crypto.Bytes;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** One table of a TOML file. Its errors name the file and the line. */
final class Table {
  static final int FORMAT = 1;
  private static final Pattern POSITION = Pattern.compile("line ([1-9][0-9]{0,8}), column [0-9]+");

  /** A place in the text that was parsed, as a place in the file. */
  private final IntUnaryOperator lineOf;

  private final Path file;
  private final String name;
  private final TomlTable toml;

  private Table(Path file, IntUnaryOperator lineOf, String name, TomlTable toml) {
    this.file = file;
    this.lineOf = lineOf;
    this.name = name;
    this.toml = toml;
  }

  /** Reads a file, and checks its {@code format}. The parser does not get to quote a secret one. */
  static Table read(Path file, boolean secret) throws IOException {
    TomlText text = new TomlText(file);
    TomlParseResult parsed = Toml.parse(text.text(), TomlParseOptions.sourceless());
    int[] lines = text.lines();
    IntUnaryOperator lineOf = line -> lines[Math.min(line, lines.length) - 1];
    if (parsed.hasErrors()) {
      TomlParseError error = parsed.errors().get(0);
      String cause =
          POSITION
              .matcher(String.valueOf(error.getMessage()))
              .replaceAll(at -> "line " + lineOf.applyAsInt(Integer.parseInt(at.group(1))));
      throw new IllegalArgumentException(
          "%s:%d: %s"
              .formatted(
                  file,
                  lineOf.applyAsInt(error.position().line()),
                  secret ? "the line is not valid TOML" : Quote.message(cause)));
    }
    Table table = new Table(file, lineOf, "the file", parsed);
    String format = table.text("format", value -> value);
    if (!format.equals(String.valueOf(FORMAT))) {
      String shown = format.matches("[0-9]{1,9}") ? format : Quote.value(format);
      throw table.error("format", "format " + shown + " is unknown; this version reads " + FORMAT);
    }
    return table;
  }

  static String quote(Bytes bytes) {
    return '"' + Base64.getEncoder().encodeToString(bytes.toArray()) + '"';
  }

  static String quote(List<Bytes> list) {
    return list.stream().map(Table::quote).collect(Collectors.joining(", ", "[", "]"));
  }

  Set<String> keys() {
    return toml.keySet();
  }

  void allowOnly(String... known) {
    for (String key : keys()) {
      if (!List.of(known).contains(key)) {
        throw error(
            key,
            "unknown option "
                + Quote.value(key)
                + " in "
                + name
                + ", which takes "
                + List.of(known)
                + "; settings go above the first [[replica]]");
      }
    }
  }

  /** A single value, by way of its text. */
  <T> T text(String key, Function<String, T> parser) {
    Object value = require(key);
    if (value instanceof TomlArray || value instanceof TomlTable) {
      throw error(key, "unknown section or list " + Quote.value(key));
    }
    return parsed(key, value, parser);
  }

  Bytes bytes(String key) {
    return text(key, Table::base64);
  }

  List<Bytes> byteStrings(String key) {
    return list(key).stream().map(value -> parsed(key, value, Table::base64)).toList();
  }

  List<Table> tables(String key) {
    List<Table> tables = new ArrayList<>();
    for (Object value : keys().contains(key) ? list(key) : List.of()) {
      if (!(value instanceof TomlTable table)) {
        throw error(key, key + " must be written as [[" + key + "]] sections");
      }
      tables.add(new Table(file, lineOf, key + " " + tables.size(), table));
    }
    return tables;
  }

  /** Makes something of the whole table, adding the file's name to a refusal. */
  <T> T build(Supplier<T> builder) {
    try {
      return builder.get();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    }
  }

  private static Bytes base64(String text) {
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the key is not base64", e);
    }
    if (!Base64.getEncoder().encodeToString(bytes).equals(text)) {
      throw new IllegalArgumentException("the key is cut short, or is not in canonical base64");
    }
    return Bytes.wrap(bytes);
  }

  private <T> T parsed(String key, Object value, Function<String, T> parser) {
    try {
      return parser.apply(value.toString());
    } catch (IllegalArgumentException e) {
      throw error(key, String.valueOf(e.getMessage()));
    }
  }

  private List<Object> list(String key) {
    if (require(key) instanceof TomlArray array) {
      return array.toList();
    }
    throw error(key, key + " must be a list");
  }

  private Object require(String key) {
    Object value = toml.get(List.of(key));
    if (value == null) {
      throw error(key, name + " lacks '" + key + "'");
    }
    return value;
  }

  private IllegalArgumentException error(String key, String cause) {
    TomlPosition position = toml.inputPositionOf(List.of(key));
    return new IllegalArgumentException(
        file + (position == null ? "" : ":" + lineOf.applyAsInt(position.line())) + ": " + cause);
  }
}
