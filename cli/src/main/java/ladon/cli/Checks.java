package ladon.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import ladon.model.Catalogue;
import ladon.model.Changes;
import ladon.model.Check;
import ladon.model.Effort;
import ladon.model.Outcome;
import ladon.model.Outcome.Status;
import ladon.model.Question;

/** Runs model checks and words their outcomes, for {@code check} and {@code verify} alike. */
final class Checks {
  /** Each run is a JVM with a heap of its own, so memory limits this before cores do. */
  private static final int MAX_RUNS_AT_ONCE = 4;

  private static final Duration TIMEOUT = Duration.ofMinutes(10);
  private static final Duration DEEP_TIMEOUT = Duration.ofHours(1);

  /** An outcome as {@code --json} shows it. */
  record Result(
      String name,
      String claim,
      String bounds,
      String expected,
      String found,
      String status,
      long states,
      long elapsedMs,
      String message,
      List<String> counterexample,
      List<String> neverTaken,
      List<String> printed) {
    static Result of(Outcome outcome) {
      Check check = outcome.check();
      return new Result(
          check.name(),
          check.claim(),
          check.bounds(),
          check.expected(),
          outcome.verdict(),
          statusOf(outcome),
          outcome.result().states(),
          outcome.result().elapsed().toMillis(),
          outcome.result().message(),
          outcome.counterexample(),
          outcome.neverTaken(),
          outcome.printed());
    }

    private static String statusOf(Outcome outcome) {
      boolean expects = outcome.check().kind() != Check.Kind.QUESTION;
      return switch (outcome.status()) {
        case AS_EXPECTED -> expects ? "as-expected" : "no-violation";
        case UNEXPECTED -> expects ? "unexpected" : "violated";
        case ERROR -> "error";
        case NO_VERDICT -> "no-verdict";
      };
    }
  }

  private Checks() {}

  static Duration timeout(boolean deep) {
    return deep ? DEEP_TIMEOUT : TIMEOUT;
  }

  /** The catalogue of the checkout that the launcher was started from. */
  static Catalogue catalogue() throws IOException {
    try {
      return Catalogue.load(Path.of(System.getProperty("ladon.home", ".")));
    } catch (IllegalArgumentException e) {
      throw Failure.badInput(String.valueOf(e.getMessage()));
    }
  }

  /** Refuses bad changes to any check before one is run. */
  static List<Question> ask(Catalogue catalogue, List<Check> checks, Changes changes)
      throws IOException {
    List<Question> questions = new ArrayList<>();
    try {
      for (Check check : checks) {
        questions.add(catalogue.ask(check, changes));
      }
    } catch (IllegalArgumentException e) {
      throw Failure.badInput(String.valueOf(e.getMessage()));
    }
    return questions;
  }

  /** Runs as many at once as there are cores for, with progress on stderr. Keeps their order. */
  static List<Outcome> run(List<Question> questions, Effort effort, Output output) {
    int room = Math.max(1, Runtime.getRuntime().availableProcessors() / effort.workers());
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(room, MAX_RUNS_AT_ONCE));
    try {
      List<CompletableFuture<Outcome>> runs = new ArrayList<>();
      for (Question question : questions) {
        String label =
            "[%d/%d] %s: ".formatted(runs.size() + 1, questions.size(), question.check().name());
        runs.add(
            CompletableFuture.supplyAsync(
                () -> {
                  output.progress(label + "checking");
                  return question.run(
                      effort, states -> output.progress(label + states + " states"));
                },
                pool));
      }
      return runs.stream().map(CompletableFuture::join).toList();
    } finally {
      pool.shutdownNow();
    }
  }

  /**
   * Prints an outcome's counterexample, or why it has no verdict. Of a changed check, says what was
   * asked.
   */
  static void explain(Outcome outcome, Output output) {
    Check check = outcome.check();
    if (outcome.result().message().isEmpty() && check.kind() != Check.Kind.QUESTION) {
      return;
    }
    String claim =
        outcome.status() == Status.AS_EXPECTED || check.kind() == Check.Kind.QUESTION
            ? check.claim() + ". "
            : "";
    // An error starts its line, where editors look for a file's name.
    String gap = outcome.status() == Status.ERROR ? "\n" : " ";
    output.line(((check.name() + ": " + claim).strip() + gap + outcome.result().message()).strip());
    collapsed(outcome.printed()).forEach(line -> output.line("  Printed: " + line));
    outcome.counterexample().forEach(line -> output.line("  " + line));
    if (!outcome.neverTaken().isEmpty()) {
      output.line("  Never taken: " + String.join(", ", outcome.neverTaken()) + ".");
    }
    output.line("");
  }

  /** Makes one line, with a count, of each run of equal lines. */
  private static List<String> collapsed(List<String> lines) {
    List<String> collapsed = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= lines.size(); end++) {
      if (end == lines.size() || !lines.get(end).equals(lines.get(start))) {
        collapsed.add(lines.get(start) + (end - start > 1 ? " (" + (end - start) + " times)" : ""));
        start = end;
      }
    }
    return collapsed;
  }

  /** A heading, then a row per outcome. */
  static List<List<String>> table(List<Outcome> outcomes) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Check", "Verdict", "As expected", "States", "Bounds"));
    for (Outcome outcome : outcomes) {
      Check check = outcome.check();
      String states = String.format(Locale.ROOT, "%,d", outcome.result().states());
      rows.add(
          List.of(check.name(), outcome.verdict(), asExpected(outcome), states, check.bounds()));
    }
    return rows;
  }

  private static String asExpected(Outcome outcome) {
    if (outcome.check().kind() == Check.Kind.QUESTION) {
      return "-";
    }
    return switch (outcome.status()) {
      case AS_EXPECTED -> "yes";
      case UNEXPECTED -> "NO (" + outcome.check().expected() + ")";
      case ERROR, NO_VERDICT -> "unknown";
    };
  }

  /** A violation outranks a broken model, which outranks a missing verdict. */
  static int exitCode(List<Outcome> outcomes) {
    List<Status> statuses = outcomes.stream().map(Outcome::status).toList();
    if (statuses.contains(Status.UNEXPECTED)) {
      return Exit.VIOLATION;
    }
    if (statuses.contains(Status.ERROR)) {
      return Exit.BAD_INPUT;
    }
    return statuses.isEmpty() || statuses.contains(Status.NO_VERDICT) ? Exit.NO_VERDICT : Exit.OK;
  }

  static String verdict(int exit) {
    return switch (exit) {
      case Exit.OK -> "pass";
      case Exit.VIOLATION -> "fail";
      case Exit.BAD_INPUT -> "error";
      default -> "none";
    };
  }
}
