package ladon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import ladon.core.config.Engine;
import ladon.core.config.LeaderPolicy;
import ladon.core.config.Profile;
import ladon.node.setup.Option;
import ladon.node.setup.Settings;
import ladon.sim.fuzz.FuzzSetup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FuzzCommandTest {
  @ParameterizedTest
  @EnumSource(Profile.class)
  void theAdversaryMeetsANodesDefaults(Profile profile) {
    assertThat(new FuzzSetup(profile, Engine.PBFT, LeaderPolicy.ALL, 7, 0, null).config())
        .isEqualTo(new Settings(7, Map.of(Option.PROFILE, profile.toString())).config());
  }

  @Test
  void aSweepGivesItsVerdictAndBoundAsJson() throws IOException {
    Run run = Run.ladon("fuzz", "--runs", "3", "--json");

    assertThat(run.exit()).isZero();
    assertThat(run.json().get("verdict").asText()).isEqualTo("pass");
    assertThat(run.json().get("longestWaitMs").asLong())
        .isBetween(1L, run.json().get("boundMs").asLong());
  }

  @Test
  void oneRunShowsItsScheduleOrThePartThatWasPicked() {
    assertThat(Run.ladon("fuzz", "--seed", "2").out()).contains("--replicas 6", "\n1: ", "\n2: ");
    assertThat(Run.ladon("fuzz", "--seed", "2", "--only", "2").out())
        .contains("\n2: ")
        .doesNotContain("\n1: ");
  }

  @ParameterizedTest
  @CsvSource({
    "--runs=0, at least 1",
    "--replicas=3, from 4",
    "--only=999, tactics",
    "--policy=some, --policy"
  })
  void badInputIsRefusedWithItsCause(String option, String cause) {
    Run run = Run.ladon("fuzz", option);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
