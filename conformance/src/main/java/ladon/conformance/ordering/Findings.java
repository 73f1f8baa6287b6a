package ladon.conformance.ordering;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import ladon.conformance.diagnosis.Rule;
import ladon.conformance.diagnosis.Violation;
import ladon.conformance.format.Origin;
import ladon.conformance.format.Warning;

/** Collects violations and warnings. One fault can cause a flood, so only the first are kept. */
final class Findings {
  static final int KEPT_PER_RULE = 100;

  private record Finding(Origin origin, Rule rule, long number, Violation violation) {}

  private static final Comparator<Finding> READING_ORDER =
      Comparator.comparing(Finding::origin)
          .thenComparing(Finding::rule)
          .thenComparingLong(Finding::number);

  private final Map<Rule, TreeSet<Finding>> kept = new EnumMap<>(Rule.class);
  private final List<Warning> warnings = new ArrayList<>();
  private long count;

  /** Notes a violation, to which {@code details} adds the lines and blocks that it concerns. */
  void violation(
      Rule rule,
      Origin origin,
      String message,
      String expected,
      String seen,
      UnaryOperator<Violation> details) {
    TreeSet<Finding> ofRule = kept.computeIfAbsent(rule, unused -> new TreeSet<>(READING_ORDER));
    Violation violation = details.apply(Violation.of(rule, origin, message, expected, seen));
    ofRule.add(new Finding(origin, rule, count++, violation));
    if (ofRule.size() > KEPT_PER_RULE) {
      ofRule.pollLast();
    }
  }

  /** Counts a violation that comes too late to be kept, and says whether it did. */
  boolean countedOnly(Rule rule, Origin origin) {
    TreeSet<Finding> ofRule = kept.get(rule);
    boolean late =
        ofRule != null
            && ofRule.size() == KEPT_PER_RULE
            && origin.compareTo(ofRule.last().origin()) >= 0;
    count += late ? 1 : 0;
    return late;
  }

  /** Of two lines that conflict, the one at which a reader would find out. */
  static Origin later(Origin one, Origin other) {
    return one.compareTo(other) > 0 ? one : other;
  }

  /** Keeps the first of each kind. */
  void warning(String kind, String message) {
    if (warnings.stream().noneMatch(warning -> warning.kind().equals(kind))) {
      warning(new Warning(kind, message));
    }
  }

  void warning(Warning warning) {
    warnings.add(warning);
  }

  long count() {
    return count;
  }

  List<Violation> violations() {
    return kept.values().stream()
        .flatMap(TreeSet::stream)
        .sorted(READING_ORDER)
        .map(Finding::violation)
        .toList();
  }

  List<Warning> warnings() {
    return List.copyOf(warnings);
  }
}
