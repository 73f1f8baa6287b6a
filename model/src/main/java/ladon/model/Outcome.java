package ladon.model;

import java.util.List;
import ladon.model.tlc.Coverage;
import ladon.model.tlc.TlcConfig;
import ladon.model.tlc.TlcResult;

/**
 * What TLC found in a check, set against what the catalogue expects.
 *
 * @param config what TLC was given
 * @param coverage of the model's modules, if it was measured
 * @param printed the first and the last lines that the model printed
 */
public record Outcome(
    Check check, TlcResult result, TlcConfig config, Coverage coverage, List<String> printed) {
  /** Of a model that prints nothing. */
  public Outcome(Check check, TlcResult result, TlcConfig config, Coverage coverage) {
    this(check, result, config, coverage, List.of());
  }

  /** A verdict and no more. */
  public Outcome(Check check, TlcResult result) {
    this(check, result, TlcConfig.parse(""), Coverage.NONE);
  }

  /** How the result compares with the expectation. */
  public enum Status {
    AS_EXPECTED,
    /** A property failed that should hold, the wrong one failed, or one held that should fail. */
    UNEXPECTED,
    /** The module or configuration is at fault. */
    ERROR,
    NO_VERDICT
  }

  /** Only {@link Status#AS_EXPECTED} is a pass. A question passes if it holds. */
  public Status status() {
    return switch (result.verdict()) {
      case HOLDS -> check.violates() == null ? Status.AS_EXPECTED : Status.UNEXPECTED;
      case VIOLATED -> verdict().equals(check.expected()) ? Status.AS_EXPECTED : Status.UNEXPECTED;
      case ERROR -> Status.ERROR;
      case NO_VERDICT -> Status.NO_VERDICT;
    };
  }

  /** What TLC found, in two or three words for a table. */
  public String verdict() {
    return switch (result.verdict()) {
      case HOLDS -> check.simulate() == null ? "holds" : "holds (simulated)";
      case VIOLATED ->
          "violates " + (result.property().isEmpty() ? "a temporal property" : result.property());
      case ERROR -> "error";
      case NO_VERDICT -> "no verdict";
    };
  }

  /** If the check holds, the specs' actions that played no part in that, as far as measured. */
  public List<String> neverTaken() {
    return result.verdict() == TlcResult.Verdict.HOLDS
        ? coverage.actions(false).stream().filter(action -> !action.startsWith("MC")).toList()
        : List.of();
  }

  /** The counterexample, a numbered sentence per step. Empty if there is none. */
  public List<String> counterexample() {
    return Narration.of(result.trace(), result.loopsTo());
  }
}
