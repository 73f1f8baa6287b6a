package ladon.sim.fuzz;

import java.util.ArrayList;
import java.util.List;
import ladon.sim.check.Violation;

/** Takes tactics out of a failed schedule until each one that is left is needed for the failure. */
public final class Shrinker {
  private Shrinker() {}

  /** The run of a part of the schedule that breaks the same rule. */
  public static FuzzRun.Result shrink(FuzzRun.Result failed) {
    Violation.Rule rule = failed.violations().get(0).rule();
    FuzzRun.Result best = failed;
    int chunk = Math.max(best.schedule().size() / 2, 1);
    while (chunk > 0) {
      int before = best.schedule().size();
      for (int from = 0; from < best.schedule().size(); ) {
        List<Integer> kept = new ArrayList<>(best.schedule().keySet());
        kept.subList(from, Math.min(from + chunk, kept.size())).clear();
        FuzzRun.Result tried = FuzzRun.of(failed.setup().keeping(kept));
        if (tried.violations().stream().anyMatch(violation -> violation.rule() == rule)) {
          best = tried;
        } else {
          from += chunk;
        }
      }
      chunk = chunk == 1 && best.schedule().size() < before ? 1 : chunk / 2;
    }
    return best;
  }
}
