package ladon.conformance.findings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ladon.conformance.mutants.Edit;
import ladon.conformance.mutants.MutantCore;

/** Edits that take the core back to the letter of the paper, where the text has a gap. */
enum Reading {
  TWO_F_PLUS_ONE("data/Membership.java", "(replicas + faults() + 2) / 2", "2 * faults() + 1"),
  REPORT_WITHOUT_EPOCH(
      "rank/ReportScheme.java",
      "new Body(subject.slot(),",
      "new Body(new Slot(0, subject.slot().instance(), subject.slot().view(),"
          + " subject.slot().round()),"),
  REPORT_IN_ANY_RANGE("rank/RankRules.java", "group.rank() >= epoch.rankOf(null)", "true"),
  NO_CERTIFICATE_CHECK("rank/RankRules.java", "&& isHighestCertified(subject, proof)", ""),
  REPORT_WITHOUT_RANK(
      "rank/ReportScheme.java", "subject.digest(), signed)", "subject.digest(), 0)"),
  NEVER_RAISED("instance/HotStuff.java", "context.currentRank().learn(certificate);", ""),
  LATE_TIMER(
      "instance/LeaderWatch.java",
      "views.expect(true, false)",
      "views.expect(lane.committedRounds() > 0, false)"),
  BAR_SKIPS_EMPTY_INSTANCE(
      "order/GlobalOrder.java",
      "holds.isEmpty() ? null : holds.first()",
      "holds.stream().filter(it -> tracks.get(it.instance()).nextRound > 1)"
          + ".findFirst().orElse(null)"),
  FROM_REPORTS_ALONE(
      "rank/RankRules.java",
      "Math.max(proof.highest(), subject.previousRank())",
      "proof.highest()");

  private final String file;
  private final String from;
  private final String to;

  Reading(String file, String from, String to) {
    this.file = file;
    this.from = from;
    this.to = to;
  }

  static MutantCore core(List<Reading> readings, Path scratch) throws IOException {
    Map<String, List<Edit>> edits = new TreeMap<>();
    for (Reading each : readings) {
      edits.computeIfAbsent(each.file, key -> new ArrayList<>()).add(new Edit(each.from, each.to));
    }
    return MutantCore.build(edits, Files.createTempDirectory(scratch, "mutant"));
  }
}
