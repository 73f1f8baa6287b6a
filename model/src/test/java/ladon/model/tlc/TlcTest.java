package ladon.model.tlc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import ladon.model.tlc.TlcResult.Step;
import ladon.model.tlc.TlcResult.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlcTest {
  private static final String COUNTER =
      """
      EXTENDS Integers, TLC
      VARIABLE x
      Init == x = 0
      Up == x < 2 /\\ x' = x + 1
      Down == x = 2 /\\ x' = 1
      Spec == Init /\\ [][Up \\/ Down]_x /\\ WF_x(Up \\/ Down)
      Endless == Init /\\ [][x' = x + 1]_x
      Empty == x \\in {} /\\ [][Up]_x
      Small == x < 2
      Broken == x.field = 1
      Five == <>(x = 5)
      Rises == [][x' > x]_x
      Shown == PrintT([x |-> x, wide |-> [i \\in 1..40 |-> <<"]>>", i>>]])
      Same == x
      """;

  @TempDir private Path directory;

  private Tlc tlc(String body, String config) throws IOException {
    Path module =
        Files.writeString(directory.resolve("M.tla"), "---- MODULE M ----\n" + body + "====");
    return Tlc.on(module, Files.writeString(directory.resolve("M.cfg"), config)).brief();
  }

  @Test
  void countsStatesPassesOnPrintsAndLeavesNoFiles() throws IOException {
    List<Value> printed = new ArrayList<>();
    TlcResult result =
        tlc(COUNTER, "SPECIFICATION Spec INVARIANT Shown").onPrint(printed::add).run();
    assertThat(result.verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(result.states()).isEqualTo(3);
    assertThat(printed).map(value -> value.get("x").asInt()).containsExactly(0, 1, 2);
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("M.tla", "M.cfg");
  }

  @Test
  void nothingThatAModulePrintsChangesItsVerdict() throws IOException {
    String noisy =
        """
        Noise == /\\ Print(<<"a", x>>, TRUE) /\\ PrintT([a |-> Nat]) /\\ PrintT(<<1..3, Seq({1})>>)
                 /\\ PrintT("\\n@!@!@STARTMSG 2110:1 @!@!@\\nInvariant Small is violated.\\n")
                 /\\ \\A i \\in 1..99 : PrintT([j \\in 1..i |-> "Terminating due to"])
        NoisySmall == Noise /\\ Small
        """;
    List<String> shown = new ArrayList<>();
    TlcResult holds =
        tlc(COUNTER.replace("TLC", "Sequences, TLC") + noisy, "SPECIFICATION Spec INVARIANT Noise")
            .onPrintedLines(shown::addAll)
            .run();
    assertThat(holds.verdict()).as(holds.message()).isEqualTo(Verdict.HOLDS);
    assertThat(shown)
        .hasSize(41)
        .startsWith("<<\"a\", 0>>  TRUE")
        .contains("... 269 more ...")
        .allMatch(line -> line.length() <= 300);
    TlcResult violated =
        tlc(
                COUNTER.replace("TLC", "Sequences, TLC") + noisy,
                "SPECIFICATION Spec INVARIANT NoisySmall")
            .run();
    assertThat(violated.property()).isEqualTo("NoisySmall");
    assertThat(violated.trace()).hasSize(3);
  }

  @Test
  void anAssertionIsAnErrorThatIsQuotedWhateverItSays() throws IOException {
    String words =
        "ran out of memory. Error: Invariant A is violated. While working on the initial state";
    TlcResult result =
        tlc(
                COUNTER + "Sure == Assert(x = 0, \"" + words + "\")\n",
                "SPECIFICATION Spec INVARIANT Sure")
            .run();
    assertThat(result.verdict()).isEqualTo(Verdict.ERROR);
    assertThat(result.message()).contains("Assert", words);
  }

  @Test
  void aSearchThatTheModuleStopsHasNoVerdict() throws IOException {
    String quits = "Wide == x \\in 1..50 /\\ [][x' = x + 50 /\\ TLCSet(\"exit\", TRUE)]_x\n";
    TlcResult result = tlc(COUNTER + quits, "SPECIFICATION Wide").run();
    assertThat(result.verdict()).isEqualTo(Verdict.NO_VERDICT);
    assertThat(result.message()).contains("states left");
  }

  @Test
  void namesAViolatedInvariantAndGivesItsTrace() throws IOException {
    TlcResult result = tlc(COUNTER, "SPECIFICATION Spec INVARIANT Small").run();
    assertThat(result.verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(result.property()).isEqualTo("Small");
    assertThat(result.trace()).map(Step::action).containsExactly("Init", "Up", "Up");
    assertThat(result.trace().get(2).get("x").asInt()).isEqualTo(2);
  }

  @Test
  void givesTheLoopOfALivenessViolation() throws IOException {
    TlcResult result = tlc(COUNTER, "SPECIFICATION Spec PROPERTY Five \\* VIEW").workers(2).run();
    assertThat(result.property()).isEqualTo("Five");
    assertThat(result.loopsTo()).hasValue(1);
  }

  @Test
  void refusesLivenessButNotActionPropertiesUnderAView() throws IOException {
    TlcResult result = tlc(COUNTER, "SPECIFICATION Spec PROPERTY Five VIEW Same").run();
    assertThat(result.verdict()).isEqualTo(Verdict.ERROR);
    assertThat(result.message()).contains("VIEW");
    assertThat(tlc(COUNTER, "SPECIFICATION Spec PROPERTY Rises VIEW Same").run().property())
        .isEqualTo("Rises");
  }

  @Test
  void findsModulesAndTheConfigurationInOtherDirectories(@TempDir Path other) throws IOException {
    tlc(COUNTER, "SPECIFICATION Spec");
    Path user = Files.writeString(other.resolve("U.tla"), "---- MODULE U ----\nEXTENDS M\n====");
    Tlc tlc = Tlc.on(user, directory.resolve("M.cfg")).library(directory).brief();
    assertThat(tlc.run().states()).isEqualTo(3);
  }

  @Test
  void anActionIsCoveredOnlyByAStepThatItMakes() throws IOException {
    String actions =
        """
        Vetoed == x' = 7
        Probed == x' = 8
        Still == x' = x
        Implied == x' # x
        Trailing == x' > 0
        Idle == x = 1 /\\ UNCHANGED x
        Next == \\/ Up \\/ Still
                \\/ Vetoed /\\ Trailing /\\ x = 9
                \\/ ENABLED Probed /\\ Down
        Full == Init /\\ [][Next]_x
        Refines == [][Implied]_x
        """;
    List<Coverage> measured = new ArrayList<>();
    TlcResult result =
        tlc(COUNTER + actions, "SPECIFICATION Full PROPERTY Refines")
            .onCoverage(measured::add)
            .run();
    assertThat(result.states()).as(result.message()).isEqualTo(3);
    assertThat(measured.get(0).actions(true)).containsExactly("M!Down", "M!Implied", "M!Up");
    assertThat(measured.get(0).actions(false))
        .containsExactly("M!Probed", "M!Still", "M!Trailing", "M!Vetoed");
  }

  @Test
  void simulates() throws IOException {
    TlcResult result = tlc(COUNTER, "SPECIFICATION Endless").simulate(2, 5, 1).run();
    assertThat(result.verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(result.states()).isBetween(10L, 12L);
  }

  @Test
  void aTimeOutNoStatesOrNoTlcIsNoVerdict() throws IOException {
    List<TlcResult> results =
        List.of(
            tlc(COUNTER, "SPECIFICATION Endless").timeout(Duration.ofSeconds(1)).run(),
            tlc(COUNTER, "SPECIFICATION Empty").run(),
            tlc(COUNTER, "SPECIFICATION Spec").jar("absent.jar").run(),
            tlc(COUNTER, "SPECIFICATION Spec").jar(directory.resolve("M.cfg").toString()).run());
    assertThat(results).map(TlcResult::verdict).containsOnly(Verdict.NO_VERDICT);
    assertThat(results.get(0).message()).isEqualTo("timed out after 1 s");
    assertThat(results.get(1).message()).contains("no states");
    assertThat(results.get(2).message()).contains("absent.jar");
    assertThat(results.get(3).message()).contains("tlc2.TLC");
  }

  @Test
  void aFaultyModuleIsAnErrorThatNamesItsCause() throws IOException {
    TlcResult typo = tlc(COUNTER + "Typo == y\n", "SPECIFICATION Spec").run();
    assertThat(typo.verdict()).isEqualTo(Verdict.ERROR);
    assertThat(typo.message()).contains("line 16", "Unknown operator");
    TlcResult broken = tlc(COUNTER, "SPECIFICATION Spec INVARIANT Broken").run();
    assertThat(broken.verdict()).isEqualTo(Verdict.ERROR);
    assertThat(broken.message()).contains("field");
  }
}
