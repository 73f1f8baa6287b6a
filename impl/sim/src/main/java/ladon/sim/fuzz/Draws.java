package ladon.sim.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import ladon.core.config.Config;
import ladon.core.config.Limits;
import ladon.core.crypto.Signers;
import ladon.core.data.Membership;

/**
 * Draws a seed's schedule. Each run favours some acts over others, and aims most of its tactics at
 * one set of victims or at all the rest, so that tactics which need one another meet often.
 */
final class Draws {
  private static final List<Long> PERIODS_MS = List.of(100L, 100L, 250L, 350L, 1000L, 2500L);
  private static final List<Long> DELAYS_MS = List.of(100L, 390L, 700L, 1400L, 2900L, 7000L);
  private static final List<Long> INTERVALS_MS = List.of(100L, 700L, 1400L, 2800L);
  private static final List<Integer> PERCENTS = List.of(0, 0, 10, 30, 60);
  private static final int LATEST_START_MS = 8000;
  private static final int LATEST_CRASH_MS = 3500;
  private static final int BURST = 40;

  private final Random random;
  private final Config config;
  private final Signers faulty;
  private final Signers victims;
  private final boolean focused;
  private final List<Tactic> tactics = new ArrayList<>();

  Draws(Config config, Random random) {
    this.random = random;
    this.config = config;
    Membership membership = config.membership();
    List<Integer> ids = new ArrayList<>(IntStream.range(0, config.replicas()).boxed().toList());
    if (random.nextBoolean()) {
      Collections.shuffle(ids, random);
    } else {
      // Leaders and retries go round by id, so neighbours are a case of their own.
      Collections.rotate(ids, random.nextInt(ids.size()));
    }
    int faults =
        random.nextBoolean() ? membership.faults() : 1 + random.nextInt(membership.faults());
    int count =
        random.nextBoolean()
            ? config.replicas() - membership.quorum()
            : 1 + random.nextInt(config.replicas() - faults - 1);
    this.faulty = setOf(ids.subList(0, faults).stream());
    this.victims = setOf(ids.subList(faults, faults + count).stream());
    this.focused = random.nextInt(3) == 0;
    for (Tactic.Act act : Tactic.Act.values()) {
      drawTampering(act);
    }
    drawTheRest();
  }

  static <T> T oneOf(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  Signers faulty() {
    return faulty;
  }

  List<Tactic> tactics() {
    return tactics;
  }

  private void drawTampering(Tactic.Act act) {
    int percent = oneOf(PERCENTS, random);
    boolean sends = act == Tactic.Act.REPLAY || act == Tactic.Act.REDIRECT;
    for (Class<?> type : Shapes.MESSAGES) {
      if (random.nextInt(100) >= percent) {
        continue;
      }
      int edits = act == Tactic.Act.CHANGE ? 1 + random.nextInt(2) : sends ? random.nextInt(3) : 0;
      long timeMs =
          act == Tactic.Act.DELAY
              ? oneOf(DELAYS_MS, random)
              : sends ? oneOf(PERIODS_MS, random) : 0;
      tactics.add(
          new Tactic.Tamper(
              act,
              type,
              actors(),
              peers(),
              random.nextInt(3) > 0 ? 0 : random.nextInt(LATEST_START_MS),
              timeMs,
              sends && timeMs >= 1000 && random.nextInt(4) == 0 ? BURST : 1,
              sends ? oneOf(List.of(Tactic.Aim.values()), random) : Tactic.Aim.AS_IT_WAS,
              Stream.generate(() -> Edit.draw(type, random)).limit(edits).toList(),
              random.nextInt(4) > 0));
    }
  }

  private void drawTheRest() {
    if (random.nextInt(3) == 0) {
      tactics.add(
          new Tactic.Tamper(
              Tactic.Act.WITHHOLD,
              null,
              actors(),
              peers(),
              random.nextInt(LATEST_START_MS),
              0,
              1,
              Tactic.Aim.AS_IT_WAS,
              List.of(),
              false));
    }
    if (random.nextInt(4) == 0) {
      tactics.add(new Tactic.Lead(actors(), oneOf(INTERVALS_MS, random), random.nextInt(3) / 2));
    }
    if (random.nextInt(10) == 0) {
      tactics.add(new Tactic.Twin(oneOf(faulty.stream().boxed().toList(), random)));
    }
    if (random.nextInt(3) == 0) {
      tactics.add(
          new Tactic.Unstable(
              oneOf(PERCENTS, random), random.nextBoolean() ? Signers.NONE : peers()));
    }
    if (random.nextInt(5) == 0) {
      tactics.add(new Tactic.Restart(honest(random.nextInt(8)), random.nextInt(LATEST_CRASH_MS)));
    }
    for (int first = 0; random.nextInt(4) == 0; ) {
      Tactic.Flood flood = flood(first);
      tactics.add(flood);
      first += random.nextBoolean() ? 0 : flood.clients();
    }
  }

  /** Its numbers and sizes lie about the edges of the limits. */
  private Tactic.Flood flood(int firstClient) {
    Limits limits = config.limits();
    long window = limits.clientWindow();
    int batch = limits.batchBytes();
    return new Tactic.Flood(
        firstClient,
        oneOf(List.of(1, 2, 5, 8), random),
        honest(2 + random.nextInt(6)),
        random.nextInt(LATEST_START_MS),
        oneOf(List.of(1, 30, 120, 120), random),
        oneOf(List.of(100, batch / 4, batch - 100, batch - 100, batch), random),
        oneOf(
            List.of(
                0L, 0L, 1L, window - 2, window, window, 2 * window - 2, -2L, Long.MAX_VALUE - 1),
            random),
        oneOf(List.of(1, 1, 2, config.replicas()), random),
        random.nextBoolean()
            ? Tactic.Flood.Flaw.NONE
            : oneOf(List.of(Tactic.Flood.Flaw.values()), random));
  }

  private Signers actors() {
    return random.nextInt(4) > 0
        ? faulty
        : Signers.of(oneOf(faulty.stream().boxed().toList(), random));
  }

  private Signers peers() {
    return focused ? victims : honest(random.nextInt(8));
  }

  /** The victims, the rest, all or some, by a number below 8. */
  private Signers honest(int choice) {
    return setOf(
        IntStream.range(0, config.replicas())
            .filter(id -> !faulty.contains(id))
            .filter(
                id ->
                    choice < 3
                        ? victims.contains(id)
                        : choice < 5 ? !victims.contains(id) : choice < 7 || random.nextBoolean())
            .boxed());
  }

  private static Signers setOf(Stream<Integer> ids) {
    return Signers.of(ids.mapToInt(Integer::intValue).toArray());
  }
}
