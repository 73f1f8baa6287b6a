package ladon.conformance.mutants;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import ladon.core.config.Profile;
import ladon.sim.fuzz.FuzzRun;
import ladon.sim.fuzz.FuzzSweep;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * With one defence taken out of the core, the adversary finds the stall by itself and shrinks it.
 * The edits are listed in stalls.csv.
 */
class StallMutantsTest {
  private static final int MOST_RUNS = 2000;
  private static final int MOST_TACTICS = 6;

  @TempDir Path scratch;

  /** Each defence, the rule that is broken without it, and the first seed that shows so. */
  static Stream<Arguments> defences() {
    return Stream.of(
        Arguments.of("fetch", "progress", 258),
        Arguments.of("reminders", "honest-leader", 127),
        Arguments.of("pool", "progress", 8),
        Arguments.of("censorship", "progress", 92),
        Arguments.of("memory", "memory", 8));
  }

  /** Runs on the mutant's classes: the seed, the rule and the tactics left of the first failure. */
  static List<Object> firstFailure(long fromSeed, long toSeed) {
    FuzzSweep sweep = FuzzSweep.ofAll(Profile.STRICT);
    for (long seed = fromSeed; seed < toSeed; seed++) {
      if (!sweep.run(seed, null).passed()) {
        FuzzRun.Result shrunk = sweep.failures().get(0);
        return List.of(
            (int) seed,
            shrunk.violations().get(0).rule().toString(),
            shrunk.schedule().size() <= MOST_TACTICS);
      }
    }
    return List.of();
  }

  private Object search(String defence, long fromSeed, long toSeed) throws Exception {
    Map<String, List<Edit>> edits = new HashMap<>();
    for (String line : Files.readAllLines(Path.of(getClass().getResource("stalls.csv").toURI()))) {
      String[] cells = line.split("; ", -1);
      if (cells[0].equals(defence)) {
        edits
            .computeIfAbsent(cells[1], file -> new ArrayList<>())
            .add(new Edit(cells[2], cells[3]));
      }
    }
    try (MutantCore core = MutantCore.build(edits, scratch)) {
      return core.call(StallMutantsTest.class, "firstFailure", fromSeed, toSeed);
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("defences")
  void itsSeedFailsAndShrinks(String defence, String rule, int seed) throws Exception {
    assertThat(search(defence, seed, seed + 1)).isEqualTo(List.of(seed, rule, true));
  }

  @Tag("deep")
  @ParameterizedTest(name = "{0}")
  @MethodSource("defences")
  void aSweepFromSeedZeroFindsIt(String defence, String rule, int seed) throws Exception {
    assertThat(search(defence, 0, MOST_RUNS)).isEqualTo(List.of(seed, rule, true));
  }
}
