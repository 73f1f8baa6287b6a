package ladon.model;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ladon.model.text.Quote;
import ladon.model.tlc.Source;

/**
 * Rewords TLC's errors as {@code file:line:column: cause}. TLC names modules, not files, and buries
 * the cause among its parser's states. What is not recognised is passed on whole.
 *
 * @param own the user's modules, which are blamed before the ones that they call
 * @param settings the expressions on the root module's lines, from line 2
 * @param checked the invariants and properties
 */
record Diagnosis(
    List<Source> modules, List<Source> own, List<String> settings, List<String> checked) {
  private static final String RANGE =
      "[Ll]ine (\\d+), col(?:umn)? (\\d+) to line \\d+, col(?:umn)? \\d+ (?:of module|in) (\\w+)";
  private static final Pattern PLACE = Pattern.compile(RANGE);
  private static final Pattern SEMANTIC =
      Pattern.compile(
          "(?m)^" + RANGE + "\\s*\\n((?:(?!line \\d|Semantic errors|\\*\\*\\*).+\\n?)+)");
  private static final Pattern UNPARSED = Pattern.compile("Could not parse module (\\w+)");
  private static final Pattern POINT = Pattern.compile(" ?at line (\\d+), column (\\d+)");
  private static final Pattern MISSING =
      Pattern.compile("Cannot find source file for module (\\w+) imported in module (\\w+)");
  private static final Pattern ASSUMPTION =
      Pattern.compile(
          "[Aa]ssumption line (\\d+), col \\d+ to line (\\d+), col \\d+ of module (\\w+) (is false|failed)");
  private static final String AFTER_CAUSE =
      "While working on the initial state|The error occurred when TLC was evaluating|Note that a bug";

  String of(String message) {
    return missing(message)
        .or(() -> syntax(message))
        .or(() -> semantics(message))
        .or(() -> assumption(message))
        .orElseGet(() -> evaluation(message));
  }

  private Optional<String> missing(String message) {
    return first(MISSING, message)
        .map(
            match -> {
              int line =
                  find(match.group(2))
                      .flatMap(user -> user.linesWith(match.group(1)).stream().findFirst())
                      .orElse(1);
              return place(match.group(2), "" + line)
                  + ": there is no module "
                  + match.group(1)
                  + ".tla";
            });
  }

  private Optional<String> syntax(String message) {
    return first(UNPARSED, message)
        .map(
            module -> {
              String cause =
                  message.split("Residual stack trace|Fatal errors while", 2)[0].replace(
                      "***Parse Error***", "");
              String place =
                  first(POINT, message)
                      .map(point -> place(module.group(1), point.group(1) + ":" + point.group(2)))
                      .orElseGet(
                          () ->
                              place(
                                  module.group(1),
                                  first(PLACE, message).map(at -> at.group(1)).orElse("1")));
              return place
                  + ": syntax error: "
                  + oneLine(
                      POINT.matcher(cause).replaceFirst("").replace(" and token ", " after "));
            });
  }

  private Optional<String> semantics(String message) {
    if (!message.contains("*** Errors:")) {
      return Optional.empty();
    }
    return SEMANTIC
        .matcher(message)
        .results()
        .map(error -> place(error) + ": " + oneLine(error.group(4)))
        .distinct()
        .reduce((earlier, later) -> earlier + "\n" + later);
  }

  private Optional<String> assumption(String message) {
    return first(ASSUMPTION, message)
        .map(
            at -> {
              List<String> lines =
                  find(at.group(3)).stream()
                      .flatMap(module -> module.text().lines())
                      .limit(Integer.parseInt(at.group(2)))
                      .skip(Integer.parseInt(at.group(1)) - 1L)
                      .toList();
              String cause = at.group(4).equals("failed") ? "cannot be evaluated" : "is false";
              return "%s: with these constants, this %s: %s"
                  .formatted(
                      place(at.group(3), at.group(1)), cause, oneLine(String.join(" ", lines)));
            });
  }

  /** TLC lists the expressions that it was in, the outermost first. */
  private String evaluation(String message) {
    String stated =
        message
            .split(AFTER_CAUSE, 2)[0]
            .replaceAll("(?s)TLC threw an unexpected exception.*?The exception was a \\S+\\s*:", "")
            .replaceAll("(?m)^" + RANGE + "$", "");
    // TLC gives no cause for this one.
    String cause =
        stated.isBlank() ? "not TRUE or FALSE: " + String.join(" or ", checked) : oneLine(stated);
    List<MatchResult> stack = PLACE.matcher(message).results().toList();
    return stack.stream()
        .filter(
            at ->
                at.group(3).equals(Question.ROOT)
                    || own.stream().anyMatch(module -> module.name().equals(at.group(3))))
        .reduce((outer, inner) -> inner)
        .map(this::place)
        .or(() -> mentioned(cause))
        .or(() -> stack.stream().reduce((outer, inner) -> inner).map(this::place))
        .map(place -> place + ": " + cause)
        .orElse(cause);
  }

  /** Where the user defines a name that TLC complains of. */
  private Optional<String> mentioned(String cause) {
    List<String> words = List.of(cause.split("\\W+", -1));
    return own.stream()
        .flatMap(
            module ->
                module.definitions().stream()
                    .filter(definition -> words.contains(definition.name()))
                    .map(definition -> Quote.line(module.origin()) + ":" + definition.line()))
        .findFirst();
  }

  private String oneLine(String text) {
    return PLACE
        .matcher(text)
        .replaceAll(at -> Matcher.quoteReplacement(place(at)))
        .strip()
        .replaceAll("\\s+", " ");
  }

  private String place(MatchResult range) {
    return place(range.group(3), range.group(1) + ":" + range.group(2));
  }

  private String place(String module, String position) {
    if (module.equals(Question.ROOT) && !settings.isEmpty()) {
      int index = Integer.parseInt(position.split(":", 2)[0]) - 2;
      return "--set " + settings.get(Math.max(0, Math.min(index, settings.size() - 1)));
    }
    return find(module).map(Source::origin).map(Quote::line).orElse(module) + ":" + position;
  }

  private Optional<Source> find(String module) {
    return modules.stream().filter(source -> source.name().equals(module)).findFirst();
  }

  private static Optional<MatchResult> first(Pattern pattern, String text) {
    return pattern.matcher(text).results().findFirst();
  }
}
