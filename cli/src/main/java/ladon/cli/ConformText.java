package ladon.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import ladon.conformance.check.Report;
import ladon.conformance.diagnosis.Violation;
import ladon.conformance.ordering.OrderingReport;
import ladon.model.text.Quote;

/** The result of {@code ladon conform} in words. */
final class ConformText {
  /** One fault tends to cause many violations, and the first is the one to read. */
  private static final int SHOWN = 10;

  private static final int LAGGING_SHOWN = 128;

  private ConformText() {}

  static List<String> of(Report report) {
    List<String> lines = new ArrayList<>();
    report.violations().stream().limit(SHOWN).map(ConformText::of).forEach(lines::addAll);
    if (report.violationCount() > SHOWN) {
      lines.add("... and " + (report.violationCount() - SHOWN) + " more");
    }
    lines.addAll(summary(report));
    return lines;
  }

  static List<String> of(Violation found) {
    List<String> lines = new ArrayList<>();
    lines.add(found.toString());
    lines.add("  expected: " + found.expected());
    lines.add("  seen:     " + found.seen());
    for (Violation.Conflict other : found.conflicts()) {
      lines.add("  see:      " + other.file() + ":" + other.line() + ": " + other.note());
    }
    lines.add("  paper:    section " + found.section());
    return lines.stream().map(Quote::line).toList();
  }

  /** All but the violations. The verdict comes last. */
  static List<String> summary(Report report) {
    List<String> lines = new ArrayList<>();
    report.warnings().forEach(w -> lines.add("warning: " + w.kind() + ": " + w.message()));
    for (OrderingReport.Lag lag : report.lagging().stream().limit(LAGGING_SHOWN).toList()) {
      lines.add(
          "lagging: replica %d has confirmed %d of %d"
              .formatted(lag.replica(), lag.confirmed(), report.confirmed()));
    }
    if (report.lagging().size() > LAGGING_SHOWN) {
      lines.add("lagging: and " + (report.lagging().size() - LAGGING_SHOWN) + " more");
    }
    OrderingReport.CausalStrength strength = report.causalStrength();
    if (strength != null) {
      lines.add(
          String.format(
              Locale.ROOT,
              "Causal Strength %.3f (%s in %s)",
              strength.value(),
              counted(strength.violations(), "violation"),
              counted(strength.blocks(), "block")));
    }
    Report.Tlc tlc = report.tlc();
    if (tlc != null) {
      String found =
          switch (tlc.verdict()) {
            case PASS -> "accepts all " + counted(tlc.steps(), "step");
            case FAIL -> "rejects " + tlc.message();
            case NONE -> "has no verdict: " + tlc.message();
          };
      lines.add("TLC, at the " + tlc.level() + " level, " + found);
    }
    lines.add(
        "levels judged: "
            + String.join(", ", report.levels().stream().map(Object::toString).toList()));
    String verdict =
        switch (report.verdict()) {
          case PASS -> "pass";
          case FAIL -> "fail, " + counted(report.violationCount(), "violation");
          case NONE -> "no verdict (" + report.whyNone() + ")";
        };
    lines.add(
        "%s: %s, %s, %s confirmed"
            .formatted(
                verdict,
                counted(report.events(), "event"),
                counted(report.honestReplicas(), "honest replica"),
                counted(report.confirmed(), "block")));
    return lines.stream().map(Quote::line).toList();
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
