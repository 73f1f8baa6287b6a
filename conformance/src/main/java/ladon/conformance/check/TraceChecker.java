package ladon.conformance.check;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import ladon.conformance.diagnosis.Rule;
import ladon.conformance.diagnosis.Violation;
import ladon.conformance.format.Level;
import ladon.conformance.format.OrderingEvent;
import ladon.conformance.format.OrderingTrace;
import ladon.conformance.format.Origin;
import ladon.conformance.format.TraceReader;
import ladon.conformance.format.Warning;
import ladon.conformance.ordering.OrderingReport;
import ladon.conformance.ordering.OrderingReport.Verdict;
import ladon.conformance.spec.Specs;
import ladon.conformance.validation.TraceValidator;
import ladon.conformance.validation.Validation;
import ladon.model.text.Quote;
import org.jspecify.annotations.Nullable;

/** Judges a trace that any implementation has written. A pass needs every judge's consent. */
public final class TraceChecker {
  private static final long TLC_CELLS = 1 << 20;
  private static final int TLC_MESSAGE_CHARS = 8000;

  private final Reading reading;
  private final List<Violation> violations;
  private final List<Warning> warnings;
  private long count;
  private @Nullable String whyNone;
  private Report.@Nullable Tlc tlc;

  private TraceChecker(Reading reading) {
    this.reading = reading;
    this.violations = new ArrayList<>(reading.ordering().violations());
    this.warnings = new ArrayList<>(reading.ordering().warnings());
    this.count = reading.ordering().violationCount();
  }

  /**
   * Checks files, directories and "-" for standard input as one trace.
   *
   * @param level null for the deepest that the trace has
   * @param specs null, or the specs against which TLC is to validate the trace as well
   * @throws ladon.conformance.format.BadTrace if the input is not a trace
   */
  public static Report check(List<Path> paths, @Nullable Level level, @Nullable Specs specs)
      throws IOException {
    TraceChecker checker =
        new TraceChecker(
            TraceReader.read(paths, reader -> new Reading(reader, level, specs != null)));
    checker.sumUpLevels(level);
    if (specs != null) {
      checker.askTlc(specs);
    }
    return checker.report();
  }

  private void sumUpLevels(@Nullable Level chosen) {
    Violation deeper = reading.deeperViolation();
    if (deeper != null && violations.stream().noneMatch(v -> v.origin().equals(deeper.origin()))) {
      violations.add(deeper);
      violations.sort(Comparator.comparing(Violation::origin));
      count++;
    }
    Warning incomplete = reading.incomplete();
    if (incomplete != null) {
      warnings.add(incomplete);
    }
    if (reading.firstDeepEpoch() > 0) {
      warnings.add(
          new Warning(
              "late-start",
              "a log begins with a restore, so the deeper levels were judged only from epoch "
                  + reading.firstDeepEpoch()));
    }
    if (chosen != null && chosen != reading.level()) {
      whyNone = "the trace lacks events that the " + chosen + " level needs";
    } else if (reading.ordering().verdict() == Verdict.NONE) {
      whyNone = "no honest replica has an event to judge";
    }
  }

  private void askTlc(Specs specs) throws IOException {
    Level level = reading.level();
    // The deeper specs imply the ordering rules, except for what only a clock can show and
    // for epochs that they do not see.
    if (level == Level.ORDERING
        || reading.firstDeepEpoch() > 0
        || reading.orderingTrace().config().globalClock()) {
      heed(Level.ORDERING, validateOrdering(reading.orderingTrace(), specs));
    }
    if (level != Level.ORDERING && (tlc == null || tlc.verdict() == Verdict.PASS)) {
      heed(level, TraceValidator.validateAll(List.of(reading.trace()), level, specs).get(0));
    }
    if (count > 0 && tlc != null && tlc.verdict() == Verdict.PASS) {
      warnings.add(new Warning("disagreement", "TLC finds none of these violations"));
    }
  }

  /** TLC is given every epoch up to the last in full, however little the trace says of it. */
  private static Validation validateOrdering(OrderingTrace trace, Specs specs) throws IOException {
    long lastEpoch = 0;
    int instances = trace.config().instances();
    for (OrderingEvent event : trace.events()) {
      lastEpoch = Math.max(lastEpoch, event.epoch());
      instances =
          Math.max(instances, event.kind() == OrderingEvent.Kind.EPOCH ? event.instance() : 0);
    }
    int events = trace.events().size();
    if (lastEpoch > (TLC_CELLS + events) / (instances + trace.config().replicas())) {
      String why =
          "TLC takes no trace whose epochs, times its replicas and instances together, outnumber"
              + " its events by more than 2^20";
      return new Validation(Validation.Verdict.NO_VERDICT, why, null, events, Map.of());
    }
    return TraceValidator.validateOrdering(List.of(trace), specs).get(0);
  }

  private void heed(Level level, Validation result) {
    long steps = result.steps().values().stream().mapToLong(Long::longValue).sum();
    Origin origin = result.origin();
    Verdict verdict =
        result.accepted() ? Verdict.PASS : origin != null ? Verdict.FAIL : Verdict.NONE;
    String message = Quote.shortened(TLC_MESSAGE_CHARS, result.message());
    tlc = new Report.Tlc(verdict, level, steps, message);
    if (verdict == Verdict.NONE && whyNone == null) {
      whyNone = message;
    }
    if (origin != null && count == 0) {
      String why = message.substring((origin + ": ").length());
      violations.add(Violation.of(Rule.SPEC, origin, why, "a step that the specs allow", "none"));
      warnings.add(new Warning("disagreement", "only TLC finds this violation"));
      count++;
    }
  }

  private Report report() {
    OrderingReport ordering = reading.ordering();
    return new Report(
        count > 0 ? Verdict.FAIL : whyNone != null ? Verdict.NONE : Verdict.PASS,
        count > 0 ? null : whyNone,
        List.copyOf(EnumSet.range(Level.ORDERING, reading.level())),
        ordering.events(),
        ordering.honestReplicas(),
        ordering.confirmed(),
        count,
        List.copyOf(violations),
        List.copyOf(warnings),
        ordering.lagging(),
        ordering.causalStrength(),
        tlc,
        violations.isEmpty() ? List.of() : reading.near(violations.get(0)));
  }
}
