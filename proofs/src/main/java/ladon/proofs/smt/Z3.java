package ladon.proofs.smt;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Expr;
import com.microsoft.z3.Params;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Z3Exception;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;
import ladon.proofs.obligation.Result;
import ladon.proofs.obligation.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Z3, for the length of one obligation. Unsatisfiable is {@link Verdict#HOLDS}, satisfiable is
 * {@link Verdict#REFUTED}, and anything else is no verdict.
 */
final class Z3 {
  static final Result TIMEOUT = new Result(Verdict.NO_VERDICT, "Z3 gave up: timeout");

  private static volatile @Nullable String firstFailure;

  private final long startNanos = System.nanoTime();
  private final Duration limit;
  private final int seed;

  private Z3(Duration limit, int seed) {
    this.limit = limit;
    this.seed = seed;
  }

  /** Makes an attempt whose queries share one time limit, and turns its failures into results. */
  static Result attempt(Duration limit, int seed, Function<Z3, Result> attempt) {
    try {
      return attempt.apply(new Z3(limit, seed));
    } catch (IllegalArgumentException e) {
      return new Result(Verdict.ERROR, String.valueOf(e.getMessage()));
    } catch (Z3Exception e) {
      return new Result(Verdict.NO_VERDICT, "Z3 gave up: " + e.getMessage());
    } catch (LinkageError e) {
      return new Result(Verdict.NO_VERDICT, whyNotLoaded(e));
    }
  }

  /** The JVM names the cause only the first time that a class fails to load. */
  private static String whyNotLoaded(LinkageError error) {
    if (error instanceof NoClassDefFoundError && firstFailure != null) {
      return firstFailure;
    }
    Throwable root = error;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    firstFailure =
        ("Z3's native library cannot be loaded on %s %s: %s. It is unpacked into %s, which must be"
                + " writable and not mounted noexec; LADON_OPTS=-Djava.io.tmpdir=DIR picks another")
            .formatted(
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                root,
                System.getProperty("java.io.tmpdir"));
    return firstFailure;
  }

  Duration timeLeft() {
    return limit.minusNanos(System.nanoTime() - startNanos);
  }

  /** Whether the script's assertions contradict each other. */
  Result refute(String script) {
    try (Context context = new Context()) {
      return check(context, context.mkAnd(parse(context, script)));
    }
  }

  /** The same when each quantified formula is only a proposition, of unknown meaning. */
  Result refuteByLogicAlone(String script) {
    try (Context context = new Context()) {
      Expr<?> formula = context.mkAnd(parse(context, script));
      Set<Expr<?>> quantified = new LinkedHashSet<>();
      collectQuantified(formula, quantified);
      for (Expr<?> each : quantified) {
        formula = formula.substitute(each, context.mkFreshConst("p", context.getBoolSort()));
      }
      return check(context, (BoolExpr) formula);
    }
  }

  private static void collectQuantified(Expr<?> formula, Set<Expr<?>> found) {
    if (formula.isQuantifier()) {
      found.add(formula);
    } else {
      for (Expr<?> argument : formula.getArgs()) {
        collectQuantified(argument, found);
      }
    }
  }

  /** The script's assertions, in order. */
  static BoolExpr[] parse(Context context, String script) {
    try {
      return context.parseSMTLIB2String(script, null, null, null, null);
    } catch (Z3Exception e) {
      // Later errors follow from the first, and its position is in text that no file holds.
      String first = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      String cause = first.replaceAll("^\\(error \"line \\d+ column \\d+: |\"\\)$", "");
      throw new IllegalArgumentException("Z3 rejects the text of proofs/smt: " + cause, e);
    }
  }

  private Result check(Context context, BoolExpr formula) {
    long millis = timeLeft().toMillis();
    if (millis <= 0) {
      return TIMEOUT;
    }
    Params params = context.mkParams();
    params.add("timeout", (int) Math.min(millis, Integer.MAX_VALUE));
    params.add("random_seed", seed);
    // Z3 would otherwise take Ctrl-C from the JVM, and merely abandon this query.
    params.add("ctrl_c", false);
    Solver solver = context.mkSimpleSolver();
    solver.setParameters(params);
    solver.add(new BoolExpr[] {formula});
    return switch (solver.check()) {
      case UNSATISFIABLE -> new Result(Verdict.HOLDS, "");
      case SATISFIABLE -> new Result(Verdict.REFUTED, "Z3 found a model");
      case UNKNOWN -> new Result(Verdict.NO_VERDICT, "Z3 gave up: " + solver.getReasonUnknown());
    };
  }
}
