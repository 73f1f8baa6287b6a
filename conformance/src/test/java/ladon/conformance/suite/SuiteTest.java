package ladon.conformance.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import ladon.conformance.suite.adapter.CoreAdapter;
import ladon.conformance.suite.junit.SuiteTests;
import ladon.conformance.validation.Simulated;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuiteTest {
  private static final Adapter CORE = new CoreAdapter();

  /** Gives this greeting, and then this line for every request. */
  private static Adapter saying(String greeting, String line) {
    return request ->
        request.contains("hello")
            ? greeting
            : line.replace("ID", Json.text(Json.parse(request), "id"));
  }

  @TestFactory
  List<DynamicTest> theCore() throws IOException {
    return SuiteTests.of(CORE);
  }

  @Test
  void theVectorsAreSmallDistinctAndOfBothProfiles() throws IOException {
    List<Vector> all = Vectors.all();
    assertThat(all.stream().map(Vector::id)).doesNotHaveDuplicates();
    assertThat(all.stream().map(vector -> vector.request().without("id").toString()))
        .doesNotHaveDuplicates();
    assertThat(all.stream().mapToInt(vector -> vector.line().length()).sum()).isLessThan(2_000_000);
    assertThat(all).allMatch(vector -> !vector.covers().isEmpty() && !vector.steps().isEmpty());
    for (String part : List.of("ordering", "ranks", "proposals", "views", "epochs")) {
      assertThat(Vectors.of(part).stream().map(vector -> Json.text(vector.setup(), "profile")))
          .contains("paper", "strict");
    }
  }

  @Test
  void theManualNamesEveryPartStepAndField() throws IOException {
    Set<String> names = new TreeSet<>(Vectors.PARTS);
    for (Vector vector : Vectors.all()) {
      collect(vector.setup(), names);
      for (Vector.Step step : vector.steps()) {
        names.add(Json.text(step.give(), "do"));
        collect(step.give(), names);
        collect(step.expect(), names);
      }
    }
    assertThat(Files.readString(Simulated.HOME.resolve("docs/suite.md")))
        .contains(names.stream().map(name -> "`" + name + "`").toList());
  }

  private static void collect(JsonNode node, Set<String> names) {
    node.fieldNames().forEachRemaining(names::add);
    node.forEach(child -> collect(child, names));
  }

  @Test
  void aFailureIsShrunkToTheStepsThatItNeeds() throws IOException {
    Adapter wrong = request -> CORE.answer(request).replace("{\"curRank\":13}", "{\"curRank\":14}");
    SuiteReport report = Suite.run(wrong, Vectors.of("ranks"));
    assertThat(report.verdict()).isEqualTo(SuiteReport.Verdict.FAIL);
    SuiteReport.Failure failure = report.failures().get(0);
    assertThat(failure.message()).isEqualTo("curRank should be 13, and is 14");
    assertThat(failure.request().path("steps").findValuesAsText("rank"))
        .containsExactly("10", "12", "13");
    assertThat(CORE.answer(failure.request().toString())).endsWith("{\"curRank\":13}]}");
  }

  @Test
  void anErrorIsShrunkToTheStepThatCausesIt() throws IOException {
    Adapter wrong =
        request ->
            request.contains("\"genuine\":false") ? "{\"error\":\"boom\"}" : CORE.answer(request);
    SuiteReport.Failure failure = Suite.run(wrong, Vectors.of("ranks")).failures().get(0);
    assertThat(failure.message()).contains("boom");
    assertThat(failure.request().path("steps").findValuesAsText("genuine"))
        .containsExactly("true", "false");
  }

  @Test
  void whatIsNotDeclaredIsNotTested() throws IOException {
    Adapter some =
        request ->
            request.contains("hello")
                ? "{\"format\":1,\"parts\":[\"epochs\"],\"profiles\":[\"paper\"]}"
                : CORE.answer(request);
    SuiteReport report = Suite.run(some, Vectors.all());
    int half = Vectors.of("epochs").size() / 2;
    assertThat(report.verdict()).isEqualTo(SuiteReport.Verdict.PASS);
    assertThat(report.parts())
        .filteredOn(part -> part.passed() > 0)
        .containsExactly(new SuiteReport.Part("epochs", half, 0, half));
  }

  @Test
  void underJUnitTestingNothingFailsAndSoDoesAWrongAnswer() throws IOException {
    List<DynamicTest> idle = SuiteTests.of(saying("{\"format\":1,\"parts\":[]}", ""));
    assertThatThrownBy(idle.get(0).getExecutable()::execute)
        .hasMessageContaining("nothing to test");
    assertThatThrownBy(idle.get(1).getExecutable()::execute).hasMessageContaining("not tested");
    List<DynamicTest> wrong =
        SuiteTests.of(saying("{\"format\":1,\"parts\":[\"ordering\"]}", "{\"error\":\"boom\"}"));
    assertThatThrownBy(wrong.get(1).getExecutable()::execute)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("boom");
  }

  @Test
  void anAnswerNestedTooDeepIsNamedAsThat() throws IOException {
    String deep = "{\"id\":\"ID\",\"results\":" + "[".repeat(998) + "]".repeat(998) + "}";
    SuiteReport report =
        Suite.run(saying("{\"format\":1,\"parts\":[\"ranks\"]}", deep), Vectors.of("ranks"));
    assertThat(report.error()).contains("past a limit", "nesting depth");
  }

  @Test
  void aDamagedFileOfVectorsIsNamed() throws IOException {
    String line = Vectors.of("ranks").get(0).line() + "\n";
    assertThatThrownBy(() -> Vectors.parse("ranks", "")).hasMessageContaining("cut off");
    assertThatThrownBy(() -> Vectors.parse("ranks", line + line.replace("steps", "stepz")))
        .hasMessageContainingAll("ranks.jsonl", "line 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"format":2,"parts":["ranks"]} | {}                        | "format": 1
          {"format":1,"parts":["rank"]}  | {}                        | it declares "rank"
          {"format":1,"parts":["ranks"]} | Starting...               | not a JSON object
          {"format":1,"parts":["ranks"]} | {"id":"ID"}               | the array "results"
          {"format":1,"parts":["ranks"]} | {"id":"x","results":[{}]} | repeat the request's "id"
          {"format":1,"parts":["ranks"]} | {"id":"ID","results":[]}  | 0 results for 1 steps
          """)
  void aBreachOfTheProtocolIsNamed(String greeting, String line, String cause) throws IOException {
    SuiteReport report = Suite.run(saying(greeting, line), Vectors.of("ranks"));
    assertThat(report.verdict()).isEqualTo(SuiteReport.Verdict.FAIL);
    assertThat(report.error()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"a":null,"b":[]} | {"b":null,"c":1} |
          {"a":5,"b":6}     | {"a":"5","b":6.0} |
          {"a":false}       | {}               | a should be false, and is missing
          {"a":null}        | {"a":0}          | a should be null, and is 0
          {"a":[{"b":1}]}   | {"a":[{"b":2}]}  | a[0].b should be 1, and is 2
          {"a":[1]}         | {"a":[1,2]}      | a should be [1], and is [1,2]
          """)
  void answersAreComparedByValue(String expected, String actual, String difference)
      throws IOException {
    assertThat(Comparison.difference("", Json.parse(expected), Json.parse(actual)))
        .isEqualTo(difference);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {                                       | not JSON
          {"id":"x","part":"nope"}                | there is no part
          {"id":"x","part":"ordering","setup":{}} | instances
          """)
  void theCoreAnswersABadRequestWithItsCause(String request, String cause) throws IOException {
    assertThat(Json.text(Json.parse(CORE.answer(request)), "error")).contains(cause);
  }
}
