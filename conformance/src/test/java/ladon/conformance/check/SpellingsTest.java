package ladon.conformance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import ladon.conformance.format.BadTrace;
import ladon.conformance.format.Level;
import ladon.conformance.format.Warning;
import ladon.conformance.ordering.OrderingReport.Verdict;
import ladon.core.config.Engine;
import ladon.core.config.Profile;
import ladon.sim.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A name that is spelled otherwise is read or refused, and a program's own events are skipped. */
class SpellingsTest {
  private static final String CONFIG =
      "{'event':'config','format':1,'profile':'strict','replicas':4,'instances':1,'epochLength':8}";
  private static final String BLOCK = "'replica':0,'epoch':0,'instance':0,'round':1,'rank':0";
  private static final String COMMIT = "{'event':'commit'," + BLOCK + ",'digest':'a'}";
  private static final String WRONG_CONFIRM =
      "{'event':'confirm'," + BLOCK + ",'digest':'b','sn':0}";

  @TempDir Path directory;

  private Report check(String... lines) throws IOException {
    String text = String.join("\n", lines).replace('\'', '"') + "\n";
    return TraceChecker.check(List.of(Files.writeString(directory.resolve("t"), text)), null, null);
  }

  @Test
  void aRunHasOneResultInEveryStyleOfNames() throws IOException {
    Path file = directory.resolve("run");
    Runs.write(
        file, Runs.of(Runs.small(Profile.STRICT, Engine.PBFT_OPT, Scenario.RESTART, 1), true));
    String text = Files.readString(file);
    Report right = check(text);
    assertThat(right.levels()).contains(Level.MESSAGE);
    assertThat(text).contains("viewchange");
    UnaryOperator<String> words =
        name -> name.replaceAll("(?<=[a-z])(?=[A-Z])|(?<=view)(?=change)|(?<=new)(?=view)|-", "_");
    List<UnaryOperator<String>> styles =
        List.of(
            name -> words.apply(name).toUpperCase(Locale.ROOT),
            name -> words.apply(name).toLowerCase(Locale.ROOT).replace('_', '-'),
            name -> Character.toUpperCase(name.charAt(0)) + name.substring(1).replace("-", ""));
    for (UnaryOperator<String> style : styles) {
      String styled =
          Pattern.compile("(?<=\")[a-zA-Z-]{2,12}(?=\")")
              .matcher(text)
              .replaceAll(name -> style.apply(name.group()));
      assertThat(check(styled)).isEqualTo(right);
    }
  }

  @Test
  void oneLineInAnotherSpellingStillBreaksItsRule() throws IOException {
    assertThat(check(CONFIG, COMMIT, WRONG_CONFIRM.replace("confirm", "Confirm")).verdict())
        .isEqualTo(Verdict.FAIL);
    assertThat(check(CONFIG, COMMIT, WRONG_CONFIRM.toUpperCase(Locale.ROOT)).verdict())
        .isEqualTo(Verdict.FAIL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          confirm   | confrim                 | looks like "confirm"
          confirm   | conirm                  | looks like "confirm"
          confirm   | Confirmed               | looks like "confirm"
          confirm   | EVENT_CONFIRM           | looks like "confirm"
          confirm   | block_committed         | looks like "commit"
          confirm   | ladon.confirm           | looks like "confirm"
          confirm   | ladon::order::Confirmed | looks like "confirm"
          confirm   | confirm/v1              | looks like "confirm"
          confirm   | node:on_commit:done     | looks like "commit"
          confirm   | ladon_confirm           | looks like "confirm"
          confirm   | org.example.consensus.ordering.events.Confirm | looks like "confirm"
          'confirm' | 'a.confirm','pid':7     | looks like "confirm"
          'event'   | 'evnet'                 | "event" is missing, though "evnet"
          """)
  void aSlipInAnEventIsRefused(String right, String wrong, String cause) {
    String line = WRONG_CONFIRM.replace(right, wrong);
    assertThatThrownBy(() -> check(CONFIG, COMMIT, line))
        .isInstanceOf(BadTrace.class)
        .hasMessageContainingAll("t:3:", cause);
  }

  @Test
  void aNearMissIsRefusedWithinOtherTextToo() {
    String nested = "{'log':" + WRONG_CONFIRM.replace("confirm", "ladon.confirm") + "}";
    assertThatThrownBy(() -> check(CONFIG, COMMIT, nested)).hasMessageContaining("nested");
    String prefixed = "INFO " + WRONG_CONFIRM.replace("event", "evemt");
    assertThatThrownBy(() -> check(CONFIG, COMMIT, prefixed)).hasMessageContaining("alone");
  }

  @Test
  void twoSpellingsOfAFieldMustAgreeUnlessOneIsExact() throws IOException {
    assertThatThrownBy(() -> check(CONFIG, COMMIT.replace("'rank':0", "'Rank':0,'RANK':1")))
        .hasMessageContainingAll("t:2:", "two ways");
    assertThat(check(CONFIG, COMMIT.replace("'rank':0", "'Rank':-5,'rank':0")).verdict())
        .isEqualTo(Verdict.PASS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'clok':'global'", "'fauly':[1]", "'engin':'pbft'", "'reportKey':1"})
  void aSlipInAnOptionalFieldIsRefused(String field) {
    assertThatThrownBy(() -> check(CONFIG.replace("}", "," + field + "}"), COMMIT))
        .hasMessageContainingAll("t:1:", "looks like");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'event':'COMMIT','replica':0,'epoch':0,'instance':0,'round':1,'digest':'b','from':2}",
        "{'event':'precommit'," + BLOCK + ",'digest':'b'}",
        "{'event':'hotstuff.pre_commit'," + BLOCK + ",'digest':'b'}",
        "{'event':'pbft.commit','replica':0,'epoch':0,'instance':0,'round':1,'digest':'b'}",
        "{'event':'timer.restart','replica':0,'epoch':0,'view':3}",
        "{'event':'conn.close','replica':0,'epoch':0}",
        "{'event':'epoch/start','replica':0,'epoch':0}",
        "{'log':{'event':'db.commit','replica':0,'epoch':0}}",
        "INFO sent {'type':'commit'," + BLOCK + ",'digest':'b'}",
        "{'event':'Close','replica':0,'epoch':0,'peer':3}",
        "{'event':'Config','path':'/etc/node'}",
        "{'Event':'restart'}",
        "{'msg':'restart','replica':0,'epoch':0}"
      })
  void aProgramsOwnEventIsSkippedWithAWarning(String line) throws IOException {
    Report report = check(CONFIG.replace("}", ",'block':4096}"), COMMIT, line);
    assertThat(report.verdict()).isEqualTo(Verdict.PASS);
    assertThat(report.warnings()).map(Warning::kind).containsAnyOf("unknown-events", "log-lines");
  }

  @Test
  void longDigestsAreToldApartAndShownShort() throws IOException {
    String digest = "'" + "d".repeat(5000) + "X" + "d".repeat(5000) + "'";
    String one = COMMIT.replace("'a'", digest);
    String other = one.replace("'replica':0", "'replica':1");
    assertThat(check(CONFIG, one, other).verdict()).isEqualTo(Verdict.PASS);
    assertThat(check(CONFIG, one, other.replace('X', 'Y')).violations().get(0).seen())
        .hasSizeLessThan(150);
  }
}
