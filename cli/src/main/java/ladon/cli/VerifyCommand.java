package ladon.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import ladon.conformance.spec.Specs;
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

/** {@code ladon verify}: checks the specs, and a real cluster against them. */
@Command(
    name = "verify",
    description = "Model-check the specs, run a real cluster, and validate its trace against them.")
final class VerifyCommand implements Callable<Integer> {
  @Mixin private final Output output = new Output();
  @Mixin final TlcOptions tlcOptions = new TlcOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Write report.html, junit.xml, ITF counterexamples and the cluster's trace to DIR,"
              + " in place of an earlier run's.")
  private @Nullable Path out;

  @Option(names = "--deep", description = "Run the checks of every tier, not only the quick ones.")
  private boolean deep;

  record Report(String verdict, List<Checks.Result> checks, List<ClusterStages.Stage> cluster) {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    Catalogue catalogue = Checks.catalogue();
    Specs specs = Specs.in(Path.of(System.getProperty("ladon.home", ".")));
    List<Question> questions =
        Checks.ask(
            catalogue, deep ? catalogue.checks() : catalogue.tier(Check.Tier.QUICK), Changes.NONE);
    ReportFiles files = ReportFiles.in(out);
    List<ClusterStages.Stage> stages = ClusterStages.run(out, specs, output::progress);
    files.removeEarlier();
    List<Outcome> outcomes =
        Checks.run(questions, new Effort(Checks.timeout(deep), 1, out != null), output);
    int exit = exitCode(Checks.exitCode(outcomes), stages);
    String verdict = Checks.verdict(exit);
    if (output.wantsJson()) {
      output.json(new Report(verdict, outcomes.stream().map(Checks.Result::of).toList(), stages));
    } else {
      print(outcomes, stages);
      output.line(exit == Exit.NO_VERDICT ? "no verdict" : verdict);
    }
    files.write(new Audit("ladon verify", exit, catalogue, outcomes, stages), output);
    return exit;
  }

  /** A violation outranks all else, and only a pass of every part is a pass. */
  static int exitCode(int ofChecks, List<ClusterStages.Stage> stages) {
    List<String> verdicts = stages.stream().map(ClusterStages.Stage::verdict).toList();
    if (verdicts.contains(ClusterStages.FAIL)) {
      return Exit.VIOLATION;
    }
    return ofChecks == Exit.OK && verdicts.contains(ClusterStages.NONE)
        ? Exit.NO_VERDICT
        : ofChecks;
  }

  private void print(List<Outcome> outcomes, List<ClusterStages.Stage> stages) {
    outcomes.stream()
        .filter(outcome -> outcome.status() != Outcome.Status.AS_EXPECTED)
        .forEach(outcome -> Checks.explain(outcome, output));
    stages.stream()
        .filter(stage -> !stage.message().isEmpty())
        .forEach(stage -> output.line(stage.name() + ": " + stage.message()));
    List<List<String>> rows = new ArrayList<>(Checks.table(outcomes));
    for (ClusterStages.Stage stage : stages) {
      String expected =
          switch (stage.verdict()) {
            case ClusterStages.PASS -> "yes";
            case ClusterStages.FAIL -> "NO";
            default -> "unknown";
          };
      rows.add(List.of(stage.name(), stage.verdict(), expected, "", stage.bounds()));
    }
    output.table(rows);
  }
}
