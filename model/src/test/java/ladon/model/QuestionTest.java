package ladon.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static ladon.model.ChecksTest.HOME;
import static ladon.model.ChecksTest.TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import ladon.model.Outcome.Status;
import ladon.model.tlc.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuestionTest {
  private static final String SMALL = "ranks-any-order-strict";
  private static final String HEAD = "---- MODULE Mine ----\nEXTENDS RankedBroadcast\n";

  @TempDir private Path directory;

  private static Question ask(
      String name, Map<String, String> constants, List<String> invariants, Path specs)
      throws IOException {
    Catalogue catalogue = Catalogue.load(HOME);
    return catalogue.ask(
        catalogue.find(name).orElseThrow(),
        new Changes(constants, invariants, specs, null, Changes.SEED, null));
  }

  private Question mine(String text, Map<String, String> constants) throws IOException {
    Path file =
        Files.writeString(directory.resolve("Mine.tla"), text.replace('~', '\n') + "\n====");
    return ask(SMALL, constants, List.of(file.toString()), null);
  }

  private static Outcome run(Question question) {
    return question.run(new Effort(TIMEOUT, 1, false), states -> {});
  }

  @Test
  void noInvariantIsPassedOverForItsLayoutOrATheorem() throws IOException {
    String text =
        "---- MODULE Mine ----~Help(a, b) == TRUE~Stated == LET~Inner == TRUE IN~  Help(Inner, 1)~"
            + "Other(c) == TRUE~  Indented == Other(1)~THEOREM Stated";
    assertThat(mine(text, Map.of()).check().claim()).isEqualTo("Checks Stated, Indented");
  }

  @Test
  void aModulePastTheLimitIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mine("---- MODULE Mine ----~A == TRUE" + " ".repeat(1 << 20), Map.of()))
        .withMessageContainingAll("Mine.tla", "1 MiB");
  }

  @Test
  void aChangedCheckKeepsNeitherItsClaimNorItsBoundsNorItsExpectation() throws IOException {
    Check stock = ask("mr-monotonicity-paper", Map.of(), List.of(), null).check();
    Check changed =
        ask(stock.name(), Map.of("EpochLength", "7", "Rules", "PaperOpt(2)"), List.of(), null)
            .check();

    assertThat(stock.expected()).isEqualTo("violates MRMonotonicity");
    assertThat(changed.expected()).isEqualTo("none");
    assertThat(changed.name()).isEqualTo("mr-monotonicity-paper-changed");
    assertThat(changed.claim()).isEqualTo("Checks MRMonotonicity");
    assertThat(changed.bounds())
        .contains("EpochLength=7", "Rules=PaperOpt(2)", "MCPaperPbft!PbftSpec")
        .doesNotContain("4 ranks");
  }

  @Test
  void ownInvariantsAndConstantsReachTlcWithoutTheView() throws IOException {
    Files.writeString(
        directory.resolve("Helpers.tla"), "---- MODULE Helpers ----\nWanted2 == \"z\"\n====");
    String module =
        HEAD.strip()
            + ", Helpers~Named == {g \\in generated : g.batch.digest = Wanted2}~NoneNamed == Named = {}";
    Outcome outcome = run(mine(module, Map.of("Digest", "{d \\in {\"z\"} : TRUE}")));

    assertThat(outcome.verdict()).as(outcome.result().message()).isEqualTo("violates NoneNamed");
    assertThat(outcome.status()).isEqualTo(Status.UNEXPECTED);
    assertThat(outcome.config().checked()).containsExactly("NoneNamed");
    assertThat(outcome.config().names("VIEW")).isEmpty();
  }

  @Test
  void aChangedRuleInACopyOfTheSpecsIsCaught() throws IOException {
    for (String name : Catalogue.load(HOME).specModules()) {
      String text = Files.readString(HOME.resolve("spec/" + name + ".tla"));
      Files.writeString(
          directory.resolve(name + ".tla"), text.replace("(N + F + 2) \\div 2", "(N + F) \\div 2"));
    }
    Outcome outcome = run(ask(SMALL, Map.of(), List.of(), directory));
    assertThat(outcome.verdict()).isEqualTo("violates MRMonotonicity");
    assertThat(outcome.check().bounds()).contains("specs from " + directory);
    assertThat(Picture.of(outcome).offence().why()).startsWith("B was generated after A");

    Files.delete(directory.resolve("RankRules.tla"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ask(SMALL, Map.of(), List.of(), directory))
        .withMessageContaining("lacks RankRules.tla");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '!',
      textBlock =
          """
          Low ==~  \\A b \\in Decided b.rank < 1    | Mine.tla:4:20: syntax error: Encountered "b" after "Decided"
          Low ==~  Decidd = {}                      | Mine.tla:4:3: Unknown operator: `Decidd'.
          Low == \\A g \\in generated :~  g.rnk < 1 | Mine.tla:4:3: Evaluating invariant Low failed. Attempted to select nonexistent field "rnk"
          Low == 3                                  | Mine.tla:3: not TRUE or FALSE: Low
          """)
  void aTypoGetsItsFileLineAndCause(String body, String message) throws IOException {
    Outcome outcome = run(mine(HEAD + body, Map.of()));
    assertThat(outcome.status()).isEqualTo(Status.ERROR);
    assertThat(outcome.result().message())
        .startsWith(directory.resolve(message).toString())
        .hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Rules  | Papr   | --set Rules=Papr: Unknown operator
          Faulty | {2, 3} | with these constants, this is false: ASSUME /\\ N >= 4
          """)
  void aBadValueIsNamed(String constant, String value, String message) throws IOException {
    assertThat(run(ask(SMALL, Map.of(constant, value), List.of(), null)).result().message())
        .contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Low == TRUE                                     | Mine.tla:1: a TLA+ module begins with
          ---- MODULE Mine ----~Low = TRUE                | found no invariant
          ---- MODULE Mine ----~~NoLeap == FALSE          | Mine.tla:3: NoLeap is already defined in
          ---- MODULE Mine ----~EXTENDS Ladon~Low == TRUE | Mine.tla:2: module Ladon is no part of this check
          ---- MODULE Blocks ----~Low == TRUE             | the name Blocks is taken
          """)
  void aModuleThatDoesNotFitIsRefusedBeforeAnyRun(String text, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mine(text, Map.of()))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-32LE, true",
    "UTF-32BE, true"
  })
  void readsAnyUnicodeAndLineEnds(String encoding, boolean marked) throws IOException {
    String text = HEAD + "Low == \"é\" # \"\"\n====\n";
    String saved = (marked ? "\uFEFF" : "") + text.replace("\n", "\r\n");
    Path file =
        Files.writeString(directory.resolve("saved as.txt"), saved, Charset.forName(encoding));
    assertThat(Source.read(file)).isEqualTo(new Source("Mine", text + "\n", file.toString()));
  }

  @Test
  void aLegacyEncodingIsRefusedOnlyWhereItMatters() throws IOException {
    Path file = directory.resolve("Mine.tla");
    Files.writeString(file, HEAD + "(* (* é *) A == 1 *)\nLow == TRUE \\* é\n====", ISO_8859_1);
    assertThat(Invariants.read(file.toString()).names()).containsExactly("Low");
    Files.writeString(file, HEAD + "Low == \"é\" # \"\"\n====", ISO_8859_1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Source.read(file))
        .withMessageContainingAll("Mine.tla:3:", "UTF-8");
  }
}
