package ladon.sim.fuzz;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import ladon.core.config.Config;
import ladon.core.config.Engine;
import ladon.core.config.LeaderPolicy;
import ladon.core.config.Limits;
import ladon.core.config.Profile;
import ladon.core.config.Timing;
import org.jspecify.annotations.Nullable;

/**
 * All that a run depends on.
 *
 * @param only the numbers of the seed's tactics to use, or null for all
 */
public record FuzzSetup(
    Profile profile,
    Engine engine,
    LeaderPolicy policy,
    int replicas,
    long seed,
    @Nullable List<Integer> only) {

  /** A node's default limits and timing. A test of the command line holds them to that. */
  private static final Limits LIMITS =
      new Limits(1024, 4 << 20, 4096, 256 << 20, 64 << 20, 12 << 20);

  private static final Timing TIMING = new Timing(0, 3000, 400, 1500, 250);
  private static final long STREAMING_INTERVAL_MS = 20;

  /** The settings of an honest replica. */
  public Config config() {
    return Config.builder(replicas)
        .profile(profile)
        .engine(engine)
        .policy(policy)
        .limits(LIMITS)
        .timing(
            profile == Profile.STRICT ? TIMING : TIMING.withBlockIntervalMs(STREAMING_INTERVAL_MS))
        .build();
  }

  FuzzSetup keeping(List<Integer> tactics) {
    return new FuzzSetup(profile, engine, policy, replicas, seed, List.copyOf(tactics));
  }

  /** The command that repeats this run. */
  public String command() {
    String command =
        "ladon fuzz --profile %s --engine %s --policy %s --replicas %d --seed %d"
            .formatted(profile, engine, policy, replicas, seed);
    return only == null
        ? command
        : command
            + " --only "
            + (only.isEmpty()
                ? "0"
                : only.stream().map(String::valueOf).collect(Collectors.joining(",")));
  }

  /** A generator of its own for each part of the run, so that none disturbs another's draws. */
  Random random(int part) {
    return new Random(new SplittableRandom(seed).longs().skip(part).findFirst().orElseThrow());
  }
}
