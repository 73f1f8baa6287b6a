package ladon.conformance.ordering;

import static ladon.conformance.ordering.Script.PAPER;
import static ladon.conformance.ordering.Script.STRICT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import ladon.conformance.format.BadTrace;
import ladon.conformance.format.Warning;
import ladon.conformance.ordering.OrderingReport.CausalStrength;
import ladon.conformance.ordering.OrderingReport.Lag;
import ladon.conformance.ordering.OrderingReport.Verdict;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** What a result says besides its violations. */
class ReportTest {
  private static final String ONE_BLOCK =
      "0 commit 0 0 1 0; 0 confirm 0 0 0 1 0; 1 commit 0 0 1 0;";

  private static List<String> warnings(Script script, String events) {
    return script.check(events).warnings().stream().map(Warning::kind).toList();
  }

  @Test
  void aTraceWithNothingToJudgeIsNoPass() {
    assertThat(STRICT.check("").verdict()).isEqualTo(Verdict.NONE);
    assertThat(STRICT.check("0 epoch 0 2; 0 report; 0 hum").verdict()).isEqualTo(Verdict.NONE);
    assertThat(STRICT.faulty("3").check("3 generate 0 0 1; 3 commit 0 0 1 0").verdict())
        .isEqualTo(Verdict.NONE);
  }

  @Test
  void weakEvidenceIsSaidToBeWeak() {
    assertThat(warnings(STRICT, ONE_BLOCK)).isEmpty();
    assertThat(warnings(STRICT, "0 commit 0 0 1 0"))
        .containsExactly("nothing-confirmed", "few-replicas");
    assertThat(warnings(STRICT.faulty("1"), ONE_BLOCK)).containsExactly("few-replicas");
    assertThat(warnings(STRICT.faulty("2,3"), ONE_BLOCK)).containsExactly("too-many-faulty");
  }

  @Test
  void odditiesAreWarnings() {
    assertThat(warnings(PAPER, ONE_BLOCK + "0 close 0 1")).containsExactly("floors-ignored");
    assertThat(warnings(STRICT, ONE_BLOCK + "1 epoch 0 3")).containsExactly("unequal-epochs");
    assertThat(warnings(STRICT.global(), ONE_BLOCK + "1 close 0 1 @0"))
        .containsExactly("time-goes-back");
  }

  @Test
  void unknownEventsAreCountedAndNamedButDeeperOnesAreKnown() {
    OrderingReport report =
        STRICT.check(ONE_BLOCK + "0 gc; 1 gc; 0 Commit.; 0 report; 0 viewchange");
    assertThat(report.events()).isEqualTo(9);
    assertThat(report.warnings()).hasSize(1);
    assertThat(report.warnings().get(0).message())
        .endsWith(": \"Commit.\" (1; it lacks the fields of \"commit\"), \"gc\" (2)");
  }

  @Test
  void violationsPastTheFirstHundredAreCountedAndTheEarliestKept() {
    StringBuilder events = new StringBuilder("1 close 0 0; 2 close 0 0;");
    for (int round = 1; round <= 150; round++) {
      events.append("0 commit 0 0 %d %d;".formatted(round, round - 200));
    }
    OrderingReport report = STRICT.check(events.toString());
    assertThat(report.violationCount()).as("two floors and a range each").isEqualTo(450);
    assertThat(report.violations())
        .filteredOn(found -> found.rule().equals("floor"))
        .hasSize(100)
        .allMatch(found -> found.line() < 54);
  }

  @Test
  void laggingHonestReplicasAreReportedAndPass() {
    OrderingReport report = STRICT.faulty("3").check(ONE_BLOCK);
    assertThat(report.passed()).isTrue();
    assertThat(report.lagging()).containsExactly(new Lag(1, 0), new Lag(2, 0));
  }

  @Test
  void aFloodOfViolationsIsCountedAndTheFirstAreListed() {
    OrderingReport report = STRICT.check("0 commit 0 0 1 0 a;" + "1 commit 0 0 1 0 b;".repeat(500));
    assertThat(report.violationCount()).isEqualTo(500);
    assertThat(report.violations()).hasSize(Findings.KEPT_PER_RULE);
    assertThat(report.violations().get(0).line()).isEqualTo(3);
  }

  @Test
  void anEventThatTheConfigRulesOutIsBadInput() {
    for (String events :
        List.of(
            "4 commit 0 0 1 0",
            "0 commit 0 2 1 0",
            "0 commit 0 0 0 0",
            "0 commit 0 0 1 0 @null",
            "0 epoch 0 1; 0 epoch 0 2",
            "0 close 0 1; 0 epoch 0 1")) {
      assertThatThrownBy(() -> STRICT.global().check(events)).isInstanceOf(BadTrace.class);
    }
  }

  @Test
  void causalStrengthCountsABlockAsCommittedAtItsSecondReplicaOfFour() {
    String frontRun =
        """
        1 generate 0 1 1 @1; 1 commit 0 1 1 0 @2; 0 generate 0 0 1 @4; 2 commit 0 1 1 0 @%d
        1 commit 0 0 1 0 @6; 1 confirm 0 0 0 1 0 @7; 1 confirm 1 0 1 1 0 @8
        """;
    assertThat(PAPER.global().check(frontRun.formatted(3)).causalStrength())
        .isEqualTo(new CausalStrength(Math.exp(-0.5), 1, 2));
    assertThat(PAPER.global().check(frontRun.formatted(5)).causalStrength())
        .isEqualTo(new CausalStrength(1, 0, 2));
    assertThat(warnings(PAPER.global(), frontRun.formatted(5))).containsExactly("mr-monotonicity");
    assertThat(PAPER.check(frontRun.formatted(3)).causalStrength()).isNull();
    assertThat(PAPER.global().check(ONE_BLOCK).causalStrength()).isNull();
  }

  @Property(tries = 100, seed = "1")
  void causalStrengthMatchesItsDefinitionInAnyLineOrder(@ForAll long seed) {
    Random random = new Random(seed);
    int blocks = 1 + random.nextInt(12);
    int[] generated = random.ints(blocks, 0, 10).toArray();
    int[] committed = new int[blocks];
    List<String> events = new ArrayList<>();
    StringBuilder confirms = new StringBuilder();
    for (int b = 0; b < blocks; b++) {
      int[] times = random.ints(3, 0, 10).sorted().toArray();
      committed[b] = times[1];
      events.add("0 generate 0 0 %d @%d".formatted(b + 1, generated[b]));
      for (int replica = 0; replica < 3; replica++) {
        events.add("%d commit 0 0 %d %d @%d".formatted(replica, b + 1, b, times[replica]));
      }
      confirms.append(";0 confirm %d 0 0 %d %d".formatted(b, b + 1, b));
    }
    Collections.shuffle(events, random);
    long pairs = 0;
    for (int j = 0; j < blocks; j++) {
      for (int i = 0; i < j; i++) {
        pairs += generated[i] > committed[j] ? 1 : 0;
      }
    }
    assertThat(PAPER.global().check(String.join(";", events) + confirms).causalStrength())
        .isEqualTo(new CausalStrength(Math.exp(-(double) pairs / blocks), pairs, blocks));
  }
}
