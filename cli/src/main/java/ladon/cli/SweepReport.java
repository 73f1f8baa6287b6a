package ladon.cli;

import java.util.ArrayList;
import java.util.List;
import ladon.core.config.Profile;
import ladon.sim.Outcome;
import ladon.sim.Setup;
import ladon.sim.Sweep;
import ladon.sim.baseline.Protocol;
import ladon.sim.check.Counts;

/**
 * What {@code ladon simulate} prints for one run or for a sweep.
 *
 * @param causalStrength the lowest of any run
 * @param acausalRuns the runs in which it was below 1
 */
record SweepReport(
    String verdict,
    String protocol,
    String profile,
    String engine,
    boolean floors,
    String scenario,
    List<Integer> replicas,
    long seed,
    int runs,
    int failedRuns,
    Counts counts,
    double causalStrength,
    int acausalRuns,
    List<Finding> violations) {

  /** A violation, with the command that brings it about again. */
  record Finding(String rule, String message, String replay) {
    void print(Output output) {
      output.line(rule + ": " + message);
      output.line("  replay: " + replay);
    }
  }

  static SweepReport of(Setup setup, List<Integer> replicas, Sweep sweep) {
    List<Finding> findings = new ArrayList<>();
    for (Outcome failure : sweep.failures()) {
      failure
          .violations()
          .forEach(
              found ->
                  findings.add(
                      new Finding(
                          found.rule().toString(), found.message(), failure.setup().command())));
    }
    return new SweepReport(
        sweep.failed() == 0 ? "pass" : "fail",
        setup.protocol().toString(),
        setup.profile().toString(),
        setup.engine().toString(),
        setup.floors() && setup.profile() == Profile.STRICT,
        setup.scenario().toString(),
        replicas,
        setup.seed(),
        sweep.runs(),
        sweep.failed(),
        sweep.counts(),
        sweep.lowestCausalStrength(),
        sweep.acausalRuns(),
        findings);
  }

  void print(Output output) {
    if (output.wantsJson()) {
      output.json(this);
      return;
    }
    violations.forEach(finding -> finding.print(output));
    output.line(
        "simulated: %s, %s, scenario %s, replicas %s, from seed %d"
            .formatted(
                protocol.equals(Protocol.LADON.toString()) ? profile : protocol,
                engine,
                scenario,
                replicas,
                seed));
    List<List<String>> rows = new ArrayList<>(rowsOf(counts));
    rows.add(
        List.of(
            runs == 1 ? "Causal Strength" : "lowest Causal Strength",
            "%.3f".formatted(causalStrength)));
    rows.add(row("runs with it below 1", acausalRuns));
    output.table(rows);
    output.line("%s: %d of %d runs failed".formatted(verdict, failedRuns, runs));
  }

  static List<List<String>> rowsOf(Counts counts) {
    return List.of(
        row("epochs finished", counts.epochs()),
        row("blocks confirmed", counts.blocks()),
        row("requests answered", counts.requests()),
        row("messages delivered", counts.messages()),
        row("view changes", counts.viewChanges()),
        row("state transfers", counts.stateTransfers()),
        row("batches fetched", counts.fetches()),
        row("floors lifted", counts.floors()));
  }

  private static List<String> row(String name, long count) {
    return List.of(name, "%,d".formatted(count));
  }
}
