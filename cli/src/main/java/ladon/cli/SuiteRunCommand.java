package ladon.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import ladon.conformance.suite.Program;
import ladon.conformance.suite.Suite;
import ladon.conformance.suite.SuiteReport;
import ladon.conformance.suite.Vector;
import ladon.conformance.suite.Vectors;
import ladon.model.text.Quote;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ladon suite run}: puts a program through the vectors. */
@Command(
    name = "run",
    showEndOfOptionsDelimiterInUsageHelp = true,
    description = "Put a program through the vectors, as JSON Lines on its stdin and stdout.")
final class SuiteRunCommand implements Callable<Integer> {
  @Mixin private final Output output = new Output();

  @Option(
      names = "--only",
      paramLabel = "NAME",
      description = "Run one part, or the vector with this id.")
  private @Nullable String only;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long to wait for each answer (default: ${DEFAULT-VALUE}).")
  private int timeoutSeconds = 30;

  @Parameters(
      arity = "1..*",
      paramLabel = "COMMAND",
      description = "The adapter, as described in docs/suite.md.")
  private List<String> command = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    if (timeoutSeconds < 1) {
      throw Failure.badInput("--timeout must be at least 1, not " + timeoutSeconds);
    }
    List<Vector> vectors =
        Vectors.all().stream()
            .filter(each -> only == null || only.equals(each.id()) || only.equals(each.part()))
            .toList();
    if (vectors.isEmpty()) {
      throw Failure.badInput(
          "'"
              + only
              + "' is neither a vector's id nor one of the parts "
              + String.join(", ", Vectors.PARTS));
    }
    SuiteReport report;
    try (Program program = start()) {
      report = Suite.run(program, vectors);
    }
    if (output.wantsJson()) {
      output.json(report);
    } else {
      print(report);
    }
    return switch (report.verdict()) {
      case PASS -> Exit.OK;
      case FAIL -> Exit.VIOLATION;
      case NONE -> Exit.NO_VERDICT;
    };
  }

  private Program start() {
    try {
      return new Program(command, Duration.ofSeconds(timeoutSeconds), output::progress);
    } catch (IOException e) {
      throw Failure.badInput(String.valueOf(e.getMessage()));
    }
  }

  private void print(SuiteReport report) {
    for (SuiteReport.Failure failure : report.failures()) {
      output.line(failure.toString());
      output.line("  rerun     ladon suite run --only " + failure.id() + " -- " + quotedCommand());
      output.line("");
    }
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("Part", "Passed", "Failed", "Not tested")));
    report
        .parts()
        .forEach(
            part ->
                rows.add(
                    List.of(
                        part.part(),
                        "" + part.passed(),
                        "" + part.failed(),
                        "" + part.notTested())));
    output.table(rows);
    int passed = report.parts().stream().mapToInt(SuiteReport.Part::passed).sum();
    int failed = report.parts().stream().mapToInt(SuiteReport.Part::failed).sum();
    int untested = report.parts().stream().mapToInt(SuiteReport.Part::notTested).sum();
    String detail =
        passed + failed == 0
            ? "the adapter declares none of these vectors' parts and profiles"
            : "%d passed, %d failed, %d not tested".formatted(passed, failed, untested);
    output.line(
        (report.verdict() == SuiteReport.Verdict.NONE ? "no verdict" : report.verdict())
            + ": "
            + Objects.requireNonNullElse(report.error(), detail));
  }

  private String quotedCommand() {
    return command.stream()
        .map(word -> word.matches("[\\w./:=@,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .map(Quote::line)
        .collect(Collectors.joining(" "));
  }
}
