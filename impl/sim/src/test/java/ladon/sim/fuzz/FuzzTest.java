package ladon.sim.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import ladon.core.config.Profile;
import ladon.core.crypto.Digest;
import ladon.core.message.Message;
import ladon.sim.check.Counts;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class FuzzTest {
  /** Every size, policy and engine comes once in so many seeds. */
  private static final int COMBINATIONS = 7 * 4 * 3;

  private static FuzzSweep sweep(Profile profile, int runs) {
    FuzzSweep sweep = FuzzSweep.ofAll(profile);
    LongStream.range(0, runs).forEach(seed -> sweep.run(seed, null));
    assertThat(sweep.failures())
        .map(failure -> failure.setup().command() + ": " + failure.violations())
        .isEmpty();
    return sweep;
  }

  @Test
  void breaksNothingAndReachesTheHardParts() {
    FuzzSweep sweep = sweep(Profile.STRICT, 4 * COMBINATIONS);
    Counts counts = sweep.counts();

    assertThat(
            List.of(
                counts.epochs(), counts.viewChanges(), counts.stateTransfers(), counts.fetches()))
        .allMatch(count -> count > 0);
    assertThat(Shapes.MESSAGES)
        .allMatch(type -> sweep.tried().contains("REPLAY " + type.getSimpleName()));
  }

  @Test
  void breaksNothingUnderThePublishedRules() {
    assertThat(sweep(Profile.PAPER, 4).counts().epochs()).isPositive();
  }

  @Tag("deep")
  @Test
  void norDoTenThousandRunsWhichTryEveryActOnEveryMessage() {
    assertThat(sweep(Profile.STRICT, 10_000).tried())
        .hasSize(Tactic.Act.values().length * Shapes.MESSAGES.size());
  }

  @Test
  void seedsGoThroughEverySizePolicyAndEngine() {
    FuzzSweep sweep = FuzzSweep.ofAll(Profile.STRICT);
    assertThat(
            LongStream.range(0, COMBINATIONS)
                .mapToObj(seed -> sweep.setupOf(seed, null).config())
                .distinct())
        .hasSize(COMBINATIONS);
  }

  @Test
  void aRunRepeatsFromItsSetup() {
    FuzzSetup setup = FuzzSweep.ofAll(Profile.STRICT).setupOf(3, null);
    assertThat(FuzzRun.of(setup)).isEqualTo(FuzzRun.of(setup));
  }

  @Test
  void anEditReachesEveryElementOfAListAndLeavesTheRest() {
    Message.Promise promise =
        new Message.Promise(
            1,
            2,
            true,
            3,
            false,
            List.of(new Message.Promise.Pin(0, 1, 5), new Message.Promise.Pin(1, 4, 6)),
            null);
    Shapes.Field round =
        Shapes.fieldsOf(Message.Promise.class).stream()
            .filter(field -> field.toString().equals("pins.*.round"))
            .findFirst()
            .orElseThrow();

    assertThat(Shapes.replace(promise, round.path(), old -> (Integer) old + 8, value -> Digest.NIL))
        .isEqualTo(
            new Message.Promise(
                1,
                2,
                true,
                3,
                false,
                List.of(new Message.Promise.Pin(0, 9, 5), new Message.Promise.Pin(1, 12, 6)),
                null));
  }
}
