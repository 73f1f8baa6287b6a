package ladon.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import ladon.core.config.Engine;
import ladon.core.config.LeaderPolicy;
import ladon.core.config.Profile;
import ladon.sim.check.Counts;
import ladon.sim.check.Violation;
import ladon.sim.fuzz.FuzzRun;
import ladon.sim.fuzz.FuzzSweep;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ladon fuzz}: runs of the adversary that tampers with real messages. */
@Command(
    name = "fuzz",
    description =
        "Attack a simulated cluster with a node's defaults, by tampering with real messages.",
    showDefaultValues = true,
    sortOptions = false)
final class FuzzCommand implements Callable<Integer> {
  /** A failed run, with the tactics that it needs and the command that brings it about again. */
  record Finding(String rule, String message, List<String> schedule, String replay) {}

  /** {@code findings} has the first few failed runs. Times are simulated. */
  record Summary(
      String verdict,
      int runs,
      int failedRuns,
      long boundMs,
      long longestWaitMs,
      Counts counts,
      List<Finding> findings) {}

  @Option(
      names = "--replicas",
      paramLabel = "N",
      split = ",",
      defaultValue = "4,5,6,7,8,9,10",
      description = "The sizes, from 4 to 32, which the seeds take in turn.")
  private List<Integer> replicas = new ArrayList<>();

  @Option(
      names = "--policy",
      paramLabel = "POLICY",
      split = ",",
      defaultValue = "all,single,backoff,blacklist",
      description = "The leader policies, likewise.")
  private List<LeaderPolicy> policies = new ArrayList<>();

  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      split = ",",
      defaultValue = "pbft,pbft-opt,hotstuff",
      description = "The engines, likewise.")
  private List<Engine> engines = new ArrayList<>();

  @Option(names = "--profile", description = "The rank rules: ${COMPLETION-CANDIDATES}.")
  private Profile profile = Profile.STRICT;

  @Option(names = "--seed", paramLabel = "S", description = "The first seed.")
  private long seed;

  @Option(names = "--runs", paramLabel = "R", description = "How many consecutive seeds to run.")
  private int runs = 1;

  @Option(
      names = "--only",
      paramLabel = "K",
      split = ",",
      description = "Use only these of one seed's tactics, or with 0 none.")
  private @Nullable List<Integer> only;

  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    if (runs < 1) {
      throw Failure.badInput("--runs must be at least 1, not " + runs);
    } else if (only != null && runs > 1) {
      throw Failure.badInput("--only picks tactics of one run; leave out --runs");
    } else if (replicas.isEmpty() || policies.isEmpty() || engines.isEmpty()) {
      throw Failure.badInput("--replicas, --policy and --engine each need at least one value");
    }
    FuzzSweep sweep =
        Failure.unlessRefused(() -> new FuzzSweep(profile, engines, policies, replicas));
    List<String> schedule =
        Failure.unlessRefused(() -> linesOf(FuzzRun.scheduleOf(sweep.setupOf(seed, only))));
    for (int done = 1; done <= runs; done++) {
      sweep.run(seed + done - 1, only);
      if (runs >= 100 && done % (runs / 10) == 0) {
        output.progress(done + " of " + runs + " runs, " + sweep.failed() + " failed");
      }
    }
    Summary summary =
        new Summary(
            sweep.failed() == 0 ? "pass" : "fail",
            runs,
            sweep.failed(),
            FuzzRun.BOUND_MS,
            sweep.longestWaitMs(),
            sweep.counts(),
            sweep.failures().stream().map(FuzzCommand::findingOf).toList());
    if (output.wantsJson()) {
      output.json(summary);
    } else {
      if (runs == 1 && sweep.failed() == 0) {
        output.line("simulated: " + sweep.setupOf(seed, only).command());
        schedule.forEach(output::line);
      }
      print(summary);
    }
    return sweep.failed() == 0 ? Exit.OK : Exit.VIOLATION;
  }

  private static List<String> linesOf(Map<Integer, String> schedule) {
    return schedule.entrySet().stream()
        .map(line -> line.getKey() + ": " + line.getValue())
        .toList();
  }

  private static Finding findingOf(FuzzRun.Result failure) {
    Violation first = failure.violations().get(0);
    return new Finding(
        first.rule().toString(),
        first.message(),
        linesOf(failure.schedule()),
        failure.setup().command());
  }

  private void print(Summary summary) {
    for (Finding finding : summary.findings()) {
      output.line(finding.rule() + ": " + finding.message());
      finding.schedule().forEach(line -> output.line("  " + line));
      output.line("  replay: " + finding.replay());
    }
    output.table(SweepReport.rowsOf(summary.counts()));
    output.line(
        "the longest wait of a request on a stable network was %,d simulated ms, of %,d allowed"
            .formatted(summary.longestWaitMs(), summary.boundMs()));
    output.line(
        "%s: %d of %d runs failed".formatted(summary.verdict(), summary.failedRuns(), runs));
  }
}
