package ladon.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import ladon.model.Catalogue;
import ladon.model.Changes;
import ladon.model.Check;
import ladon.model.Effort;
import ladon.model.Outcome;
import ladon.model.Question;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ladon check}: lists the catalogue's checks, or runs some of them. */
@Command(name = "check", description = "Model-check the specs with TLC.")
final class CheckCommand implements Callable<Integer> {
  @Mixin private final Output output = new Output();
  @Mixin final TlcOptions tlcOptions = new TlcOptions();

  @Parameters(paramLabel = "NAME", description = "The checks to run.")
  private List<String> names = List.of();

  @Option(names = "--list", description = "List the checks, or the named ones, and run none.")
  private boolean list;

  @Option(names = "--deep", description = "Run the deep tier, besides any checks that are named.")
  private boolean deep;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give a check no verdict after this long (default: 600, or 3600 with --deep).")
  private @Nullable Integer timeoutSeconds;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "TLC's threads for each search (default: 1). Liveness and simulation get one.")
  private int workers = 1;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write report.html, junit.xml and ITF counterexamples to DIR.")
  private @Nullable Path out;

  @Mixin private final ChangeOptions changeOptions = new ChangeOptions();

  /** A check as {@code --json} shows it. */
  record Entry(
      String name, String kind, String tier, String claim, String bounds, String expected) {
    static Entry of(Check check) {
      return new Entry(
          check.name(),
          check.kind().toString(),
          check.tier().toString(),
          check.claim(),
          check.bounds(),
          check.expected());
    }
  }

  record Report(String verdict, List<Checks.Result> checks) {}

  @Override
  public Integer call() throws IOException {
    Effort effort = effort();
    Changes changes = changeOptions.changes();
    Catalogue catalogue = Checks.catalogue();
    List<Check> checks = chosen(catalogue);
    if (list) {
      list(Checks.ask(catalogue, checks, changes).stream().map(Question::check).toList());
      return Exit.OK;
    }
    if (changes.server() != null && (checks.size() > 1 || workers > 1)) {
      throw Failure.badInput("--serve runs one check, and its threads are those of 'ladon worker'");
    }
    List<Question> questions = Checks.ask(catalogue, checks, changes);
    ReportFiles files = ReportFiles.in(out);
    changeOptions.awaitWorkers(output);
    files.removeEarlier();
    List<Outcome> outcomes = Checks.run(questions, effort, output);
    int exit = Checks.exitCode(outcomes);
    if (output.wantsJson()) {
      output.json(
          new Report(Checks.verdict(exit), outcomes.stream().map(Checks.Result::of).toList()));
    } else {
      outcomes.forEach(outcome -> Checks.explain(outcome, output));
      output.table(Checks.table(outcomes));
    }
    files.write(new Audit("ladon check", exit, catalogue, outcomes, List.of()), output);
    return exit;
  }

  private Effort effort() {
    if (timeoutSeconds != null && timeoutSeconds < 1) {
      throw Failure.badInput("--timeout must be at least 1 second, not " + timeoutSeconds);
    }
    TlcOptions.checkWorkers(workers);
    Duration timeout =
        timeoutSeconds == null ? Checks.timeout(deep) : Duration.ofSeconds(timeoutSeconds);
    return new Effort(timeout, workers, out != null);
  }

  private List<Check> chosen(Catalogue catalogue) {
    if (names.isEmpty() && !deep) {
      if (!list) {
        throw Failure.badInput("name the checks to run; 'ladon check --list' shows them");
      }
      return catalogue.checks();
    }
    List<Check> checks =
        new ArrayList<>(names.stream().map(name -> find(catalogue, name)).toList());
    if (deep) {
      checks.addAll(catalogue.tier(Check.Tier.DEEP));
    }
    return checks.stream().distinct().toList();
  }

  private static Check find(Catalogue catalogue, String name) {
    List<String> near =
        catalogue.checks().stream()
            .map(Check::name)
            .filter(other -> other.contains(name.toLowerCase(Locale.ROOT)))
            .limit(4)
            .toList();
    String hint =
        near.isEmpty() ? "'ladon check --list' shows them" : "try " + String.join(" or ", near);
    return catalogue
        .find(name)
        .orElseThrow(() -> Failure.badInput("there is no check named '" + name + "'; " + hint));
  }

  private void list(List<Check> checks) {
    if (output.wantsJson()) {
      output.json(Map.of("checks", checks.stream().map(Entry::of).toList()));
      return;
    }
    for (Check check : checks) {
      output.line("%s  (%s; expected: %s)".formatted(check.name(), check.tier(), check.expected()));
      output.line("    " + check.claim() + ".");
      output.line("    Bounds: " + check.bounds() + ".");
    }
  }
}
