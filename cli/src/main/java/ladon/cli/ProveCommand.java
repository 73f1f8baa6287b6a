package ladon.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import ladon.proofs.Proofs;
import ladon.proofs.obligation.Obligation;
import ladon.proofs.obligation.Obligation.Kind;
import ladon.proofs.obligation.Obligation.Tool;
import ladon.proofs.obligation.Result;
import ladon.proofs.obligation.Verdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ladon prove}: lists the proof obligations, or discharges them. */
@Command(name = "prove", description = "Check the inductive proofs with Z3, TLC and Apalache.")
final class ProveCommand implements Callable<Integer> {
  private final Map<String, String> environment;

  @Mixin private final Output output = new Output();
  @Mixin final TlcOptions tlcOptions = new TlcOptions();

  @Parameters(
      paramLabel = "NAME",
      description = "Obligations, or the first words of their names, as in 'smt' (default: all).")
  private List<String> names = List.of();

  @Option(names = "--list", description = "List the obligations, and check none.")
  private boolean list;

  @Option(
      names = "--require",
      paramLabel = "TOOL",
      description = "Exit with 3 if this tool is missing. Only apalache can be.")
  private List<Tool> required = List.of();

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give an obligation no verdict after this long (default: ${DEFAULT-VALUE}).")
  private int timeoutSeconds = 900;

  /** An obligation as {@code --json} shows it. */
  record Entry(
      String name, String tool, String kind, String claim, String bounds, String expected) {
    static Entry of(Obligation it) {
      return new Entry(
          it.name(),
          it.tool().toString(),
          it.kind().toString(),
          it.claim(),
          it.bounds(),
          words(it.kind(), it.kind().expected()));
    }
  }

  /** An attempt as {@code --json} shows it. */
  record Row(
      String name,
      String tool,
      String claim,
      String bounds,
      String expected,
      String found,
      String status,
      long elapsedMs,
      String message) {}

  record Report(String verdict, List<Row> obligations) {}

  private record Attempt(Obligation obligation, Result result, long elapsedMs) {
    boolean asExpected() {
      return result.verdict() == obligation.kind().expected();
    }

    boolean decided() {
      return result.verdict() == Verdict.HOLDS || result.verdict() == Verdict.REFUTED;
    }

    Row row() {
      Entry entry = Entry.of(obligation);
      String undecided = result.verdict().name().toLowerCase(Locale.ROOT).replace('_', '-');
      return new Row(
          entry.name(),
          entry.tool(),
          entry.claim(),
          entry.bounds(),
          entry.expected(),
          words(obligation.kind(), result.verdict()),
          asExpected() ? "as-expected" : decided() ? "unexpected" : undecided,
          elapsedMs,
          result.detail());
    }
  }

  ProveCommand() {
    this(System.getenv());
  }

  ProveCommand(Map<String, String> environment) {
    this.environment = environment;
  }

  @Override
  public Integer call() throws IOException {
    if (timeoutSeconds < 1) {
      throw Failure.badInput("--timeout must be at least 1 second, not " + timeoutSeconds);
    }
    List<Obligation> chosen = choose(load());
    if (list) {
      list(chosen);
      return Exit.OK;
    }
    List<Attempt> attempts = new ArrayList<>();
    for (Obligation obligation : chosen) {
      output.progress(
          "[%d/%d] %s".formatted(attempts.size() + 1, chosen.size(), obligation.name()));
      long startNanos = System.nanoTime();
      Result result = obligation.prover().apply(Duration.ofSeconds(timeoutSeconds));
      attempts.add(new Attempt(obligation, result, (System.nanoTime() - startNanos) / 1_000_000));
    }
    int exit = exitCode(attempts);
    if (output.wantsJson()) {
      output.json(new Report(verdict(exit), attempts.stream().map(Attempt::row).toList()));
    } else {
      print(attempts);
    }
    return exit;
  }

  private List<Obligation> load() throws IOException {
    try {
      return Proofs.in(Path.of(System.getProperty("ladon.home", ".")), environment);
    } catch (IllegalArgumentException e) {
      throw Failure.badInput(String.valueOf(e.getMessage()));
    }
  }

  private List<Obligation> choose(List<Obligation> all) {
    for (String name : names) {
      if (all.stream().noneMatch(it -> isNamed(it, name))) {
        throw Failure.badInput(
            "there is no obligation named '" + name + "'; 'ladon prove --list' shows them");
      }
    }
    return all.stream()
        .filter(it -> names.isEmpty() || names.stream().anyMatch(name -> isNamed(it, name)))
        .toList();
  }

  private static boolean isNamed(Obligation obligation, String name) {
    return (obligation.name() + "-").startsWith(name + "-");
  }

  private void list(List<Obligation> obligations) {
    List<Entry> entries = obligations.stream().map(Entry::of).toList();
    if (output.wantsJson()) {
      output.json(Map.of("obligations", entries));
      return;
    }
    for (Entry entry : entries) {
      output.line("%s  (%s; expected: %s)".formatted(entry.name(), entry.tool(), entry.expected()));
      output.line("    " + entry.claim() + ".");
      output.line("    Bounds: " + entry.bounds() + ".");
    }
  }

  private void print(List<Attempt> attempts) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Obligation", "Verdict", "As expected", "Bounds"));
    for (Attempt attempt : attempts) {
      Row row = attempt.row();
      if (!attempt.asExpected() && attempt.result().verdict() != Verdict.NOT_RUN) {
        output.line(row.name() + ": " + row.found() + ". " + row.message());
        output.line("");
      }
      String differs = attempt.decided() ? "NO (" + row.expected() + ")" : "unknown";
      rows.add(
          List.of(row.name(), row.found(), attempt.asExpected() ? "yes" : differs, row.bounds()));
    }
    output.table(rows);
    List<Attempt> skipped = with(attempts, Verdict.NOT_RUN);
    if (!skipped.isEmpty()) {
      output.line("");
      output.line(
          "%d of %d not run. %s"
              .formatted(skipped.size(), attempts.size(), skipped.get(0).result().detail()));
    }
  }

  /** A violation outranks a broken module, which outranks a missing verdict. */
  private int exitCode(List<Attempt> attempts) {
    if (attempts.stream().anyMatch(attempt -> attempt.decided() && !attempt.asExpected())) {
      return Exit.VIOLATION;
    }
    if (!with(attempts, Verdict.ERROR).isEmpty()) {
      return Exit.BAD_INPUT;
    }
    List<Attempt> skipped = with(attempts, Verdict.NOT_RUN);
    boolean open =
        !with(attempts, Verdict.NO_VERDICT).isEmpty()
            || skipped.size() == attempts.size()
            || skipped.stream().anyMatch(it -> required.contains(it.obligation().tool()));
    return open ? Exit.NO_VERDICT : Exit.OK;
  }

  private static List<Attempt> with(List<Attempt> attempts, Verdict verdict) {
    return attempts.stream().filter(attempt -> attempt.result().verdict() == verdict).toList();
  }

  private static String words(Kind kind, Verdict verdict) {
    return switch (verdict) {
      case HOLDS -> kind == Kind.WITNESS ? "no witness" : "holds";
      case REFUTED -> kind == Kind.WITNESS ? "witness" : "counterexample";
      case ERROR -> "error";
      case NO_VERDICT -> "no verdict";
      case NOT_RUN -> "not run";
    };
  }

  private static String verdict(int exit) {
    return switch (exit) {
      case Exit.OK -> "pass";
      case Exit.VIOLATION -> "fail";
      case Exit.BAD_INPUT -> "error";
      default -> "none";
    };
  }
}
