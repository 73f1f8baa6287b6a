package ladon.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import ladon.model.text.Quote;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The {@code --json} option and the streams of a command, as a picocli mixin. Results go to stdout
 * and progress to stderr.
 */
@SuppressWarnings("NullAway.Init") // picocli injects the fields.
final class Output {
  static final String JSON_OPTION = "--json";

  private static final int MAX_PROGRESS_CHARS = 2000;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(names = JSON_OPTION, description = "Print the result as one JSON object.")
  private boolean json;

  boolean wantsJson() {
    return json;
  }

  /** Prints a record, map or Jackson tree as one line of JSON. */
  void json(Object result) {
    line(toJson(result));
  }

  void line(String text) {
    print(command.commandLine().getOut(), text);
  }

  void progress(String text) {
    print(command.commandLine().getErr(), Quote.shortened(MAX_PROGRESS_CHARS, text));
  }

  /** Prints rows of equal length in left-aligned columns; the first row is usually the heading. */
  void table(List<List<String>> rows) {
    int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder text = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column);
        text.append(cell).append(" ".repeat(widths[column] - cell.length() + 2));
      }
      line(text.toString().stripTrailing());
    }
  }

  static String toJson(Object value) {
    try {
      return Quote.escaped(new ObjectMapper().writeValueAsString(value));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void print(PrintWriter stream, String text) {
    stream.println(text);
    stream.flush();
  }
}
