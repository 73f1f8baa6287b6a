package ladon.sim.fuzz;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import ladon.core.config.Config;
import ladon.sim.check.Consistency;
import ladon.sim.check.Counts;
import ladon.sim.check.Coverage;
import ladon.sim.check.HonestLeaders;
import ladon.sim.check.Memory;
import ladon.sim.check.Oracle;
import ladon.sim.check.Violation;
import ladon.sim.world.Clock;
import ladon.sim.world.Disk;
import ladon.sim.world.Host;
import ladon.sim.world.Links;
import ladon.sim.world.Weather;
import ladon.sim.world.World;
import org.jspecify.annotations.Nullable;

/** One run of a schedule against the real core, with a node's default settings. */
public final class FuzzRun {
  /** How long an honest request may take on a stable network, in simulated time. */
  public static final long BOUND_MS = 60_000;

  private static final long STABLE_AT_US = 4000 * Clock.MS;
  private static final long SHORTEST_RUN_US = 13_000 * Clock.MS;
  private static final int SLOWEST_SYNC_US = 2000;
  private static final int SNAPSHOT_EPOCHS = 2;
  private static final int LONGEST_OUTAGE_MS = 400;
  private static final long CHECK_US = 250 * Clock.MS;
  private static final long WEIGH_US = 6000 * Clock.MS;
  private static final List<Integer> LONGEST_DELAYS_MS = List.of(1, 10, 20, 40);

  /**
   * How a run went.
   *
   * @param schedule the tactics that it used, by number
   * @param tried each act and type of message that met
   */
  public record Result(
      FuzzSetup setup,
      List<Violation> violations,
      SortedMap<Integer, String> schedule,
      Set<String> tried,
      Counts counts,
      long longestWaitMs) {
    public boolean passed() {
      return violations.isEmpty();
    }
  }

  private final FuzzSetup setup;
  private final SortedMap<Integer, Tactic> schedule;
  private final World world;
  private final List<Host> faulty;
  private final Oracle oracle;
  private final Coverage coverage = new Coverage();
  private final Tamperer tamperer;
  private final HonestLoad load;
  private boolean done;

  private FuzzRun(FuzzSetup setup) {
    Config config = setup.config();
    Draws draws = new Draws(config, setup.random(0));
    this.schedule = select(draws, setup.only());
    Random delays = setup.random(1);
    int longestUs = (int) Clock.MS * Draws.oneOf(LONGEST_DELAYS_MS, delays);
    boolean unstable =
        schedule.values().stream()
            .anyMatch(
                tactic -> tactic instanceof Tactic.Unstable || tactic instanceof Tactic.Restart);
    this.setup = setup;
    this.world =
        new World(
            IntStream.range(0, config.replicas()).mapToObj(id -> configOf(id, config)).toList(),
            Links.ordered(config.replicas(), () -> Clock.MS + delays.nextInt(longestUs)),
            new Weather(setup.random(2), unstable ? STABLE_AT_US : 0));
    this.faulty = draws.faulty().stream().mapToObj(world.hosts()::get).toList();
    this.oracle = new Oracle(config);
    FaultyKeys keys = new FaultyKeys(world, faulty, oracle);
    this.tamperer = new Tamperer(world, keys);
    for (Host host : faulty) {
      host.corrupt();
      host.adopt(tamperer.of(host));
    }
    this.load = new HonestLoad(world, oracle, setup.random(3));
    List.of(oracle, coverage, load, tamperer, new HonestLeaders(world, oracle))
        .forEach(world::observe);
    schedule.forEach((number, tactic) -> arm(tactic, setup.random(3 + number), keys));
  }

  /**
   * Runs a setup. A number in {@code only} that its seed has no tactic for is an illegal argument.
   */
  public static Result of(FuzzSetup setup) {
    return new FuzzRun(setup).run();
  }

  /** The tactics that a run of the setup uses, by number. */
  public static SortedMap<Integer, String> scheduleOf(FuzzSetup setup) {
    SortedMap<Integer, String> lines = new TreeMap<>();
    select(new Draws(setup.config(), setup.random(0)), setup.only())
        .forEach((number, tactic) -> lines.put(number, tactic.toString()));
    return lines;
  }

  private static SortedMap<Integer, Tactic> select(Draws draws, @Nullable List<Integer> only) {
    SortedMap<Integer, Tactic> schedule = new TreeMap<>();
    for (int number = 1; number <= draws.tactics().size(); number++) {
      if (only == null || only.contains(number)) {
        schedule.put(number, draws.tactics().get(number - 1));
      }
    }
    if (only != null
        && only.stream().anyMatch(number -> number != 0 && !schedule.containsKey(number))) {
      throw new IllegalArgumentException(
          "this seed has " + draws.tactics().size() + " tactics, and not all of " + only);
    }
    return schedule;
  }

  private Config configOf(int id, Config config) {
    for (Tactic tactic : schedule.values()) {
      if (tactic instanceof Tactic.Lead lead && lead.actors().contains(id)) {
        return config.toBuilder()
            .cutRequests(lead.cutRequests())
            .timing(
                config
                    .timing()
                    .withBlockIntervalMs(lead.intervalMs())
                    .withViewTimeoutMs(10 * BOUND_MS))
            .build();
      }
    }
    return config;
  }

  private void arm(Tactic tactic, Random random, FaultyKeys keys) {
    if (tactic instanceof Tactic.Tamper tamper) {
      tamperer.arm(tamper, random);
    } else if (tactic instanceof Tactic.Flood flood) {
      new HostileClients(world, faulty.get(0), keys).arm(flood);
    } else if (tactic instanceof Tactic.Twin twin) {
      Host second =
          world.addHost(twin.replica(), setup.config().toBuilder().cutRequests(1).build());
      second.corrupt();
      second.adopt(tamperer.of(second));
    } else if (tactic instanceof Tactic.Restart restart) {
      world.observe(new Consistency(oracle));
      for (Host host : restart.replicas().stream().mapToObj(world.hosts()::get).toList()) {
        host.install(new Disk(host, () -> random.nextInt(SLOWEST_SYNC_US), SNAPSHOT_EPOCHS, false));
        world.clock().after(restart.atMs() * Clock.MS, host::crash);
        world
            .clock()
            .after(
                (restart.atMs() + 1 + random.nextInt(LONGEST_OUTAGE_MS)) * Clock.MS, host::restart);
      }
    } else if (tactic instanceof Tactic.Unstable unstable) {
      world.weather().lose(unstable.lossPercent() / 100.0);
      world.weather().split(unstable.cutOff().stream().mapToLong(id -> 1L << id).sum());
    }
  }

  private Result run() {
    Clock clock = world.clock();
    List<Host> honest = world.correct().toList();
    Random weighing = setup.random(1);
    clock.every(
        CHECK_US,
        () -> {
          load.check(BOUND_MS);
          done = clock.nowUs() >= SHORTEST_RUN_US && load.isServed();
        });
    clock.every(WEIGH_US, () -> Memory.check(Draws.oneOf(honest, weighing), faulty.size(), oracle));
    oracle.watch(world, () -> done, Long.MAX_VALUE);
    honest.stream()
        .filter(host -> !host.replica().outlook().votes())
        .forEach(
            host -> oracle.report(Violation.Rule.SILENCED, "replica " + host.id() + " abstains"));
    return new Result(
        setup,
        oracle.violations(),
        scheduleOf(setup),
        tamperer.done(),
        coverage.counts(oracle.blocks(), load.answered(), world.delivered()),
        load.longestWaitMs());
  }
}
