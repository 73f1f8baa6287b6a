package ladon.sim.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import ladon.core.config.Engine;
import ladon.core.config.LeaderPolicy;
import ladon.core.config.Profile;
import ladon.sim.check.Counts;
import org.jspecify.annotations.Nullable;

/**
 * Runs of consecutive seeds. A seed also picks the size, the policy and the engine among those
 * given, so that every combination comes in turn.
 */
public final class FuzzSweep {
  /** Shrinking takes many runs, so only the first few failures are shrunk and kept. */
  private static final int FAILURES_KEPT = 3;

  private final Profile profile;
  private final List<Engine> engines;
  private final List<LeaderPolicy> policies;
  private final List<Integer> sizes;
  private final List<FuzzRun.Result> failures = new ArrayList<>();
  private final Set<String> tried = new TreeSet<>();
  private Counts counts = Counts.NONE;
  private int failed;
  private long longestWaitMs;

  /** Throws an {@link IllegalArgumentException} if a size is out of range. */
  public FuzzSweep(
      Profile profile, List<Engine> engines, List<LeaderPolicy> policies, List<Integer> sizes) {
    for (int size : sizes) {
      // The weather keeps the sides of a partition in one word.
      if (size < 4 || size > Long.SIZE / 2) {
        throw new IllegalArgumentException(
            "replicas must be from 4 to " + Long.SIZE / 2 + ", not " + size);
      }
    }
    this.profile = profile;
    this.engines = List.copyOf(engines);
    this.policies = List.copyOf(policies);
    this.sizes = List.copyOf(sizes);
  }

  /** Over every size from 4 to 10, every policy and every engine. */
  public static FuzzSweep ofAll(Profile profile) {
    return new FuzzSweep(
        profile,
        List.of(Engine.values()),
        List.of(LeaderPolicy.values()),
        IntStream.rangeClosed(4, 10).boxed().toList());
  }

  public FuzzSetup setupOf(long seed, @Nullable List<Integer> only) {
    long rest = Math.floorDiv(seed, sizes.size());
    return new FuzzSetup(
        profile,
        engines.get(Math.floorMod(Math.floorDiv(rest, policies.size()), engines.size())),
        policies.get(Math.floorMod(rest, policies.size())),
        sizes.get(Math.floorMod(seed, sizes.size())),
        seed,
        only);
  }

  /** Runs one seed, and adds it to the totals. */
  public FuzzRun.Result run(long seed, @Nullable List<Integer> only) {
    FuzzRun.Result result = FuzzRun.of(setupOf(seed, only));
    counts = counts.plus(result.counts());
    tried.addAll(result.tried());
    longestWaitMs = Math.max(longestWaitMs, result.longestWaitMs());
    if (!result.passed() && ++failed <= FAILURES_KEPT) {
      failures.add(only == null ? Shrinker.shrink(result) : result);
    }
    return result;
  }

  public int failed() {
    return failed;
  }

  /** The first few failures, shrunk. */
  public List<FuzzRun.Result> failures() {
    return Collections.unmodifiableList(failures);
  }

  public Counts counts() {
    return counts;
  }

  /** Each act and type of message that have met in some run. */
  public Set<String> tried() {
    return Collections.unmodifiableSet(tried);
  }

  /** The longest that a request which got through took, once the network was stable. */
  public long longestWaitMs() {
    return longestWaitMs;
  }
}
