package ladon.model;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import ladon.model.text.Quote;
import ladon.model.tlc.Coverage;
import ladon.model.tlc.Source;
import ladon.model.tlc.Tlc;
import ladon.model.tlc.TlcConfig;
import ladon.model.tlc.TlcConfig.Binding;
import ladon.model.tlc.TlcResult;
import org.jspecify.annotations.Nullable;

/**
 * A check with a user's changes, if any. A changed one keeps nothing of the catalogue's words: its
 * claim and bounds are read off what TLC is given, and it expects no verdict.
 */
public final class Question {
  /** The module that joins the model, the user's modules and the expressions that they set. */
  static final String ROOT = "LadonQuestion";

  /** What a .cfg file can hold: a number, a Boolean, or a set of numbers and plain strings. */
  private static final Pattern LITERAL =
      Pattern.compile(
          "\\d{1,9}|TRUE|FALSE|\\{ *((\\d{1,9}|\"\\w*\")( *, *(\\d{1,9}|\"\\w*\"))*)? *}");

  private static final int MAX_MESSAGE_CHARS = 2000;

  private final Check stock;
  private final Modules modules;
  private final Changes changes;
  private final List<Source> own = new ArrayList<>();

  /** The user's expressions, by the constant that each is for. */
  private final Map<String, String> expressions = new LinkedHashMap<>();

  private TlcConfig config;
  private List<String> dropped = List.of();

  private Question(Check stock, TlcConfig config, Modules modules, Changes changes) {
    this.stock = stock;
    this.config = config;
    this.modules = modules;
    this.changes = changes;
  }

  static Question of(Check stock, TlcConfig config, Modules modules, Changes changes)
      throws IOException {
    Question question = new Question(stock, config, modules, changes);
    question.useInvariants();
    changes.constants().forEach(question::set);
    if (changes.server() != null) {
      question.distribute();
    }
    return question;
  }

  private void useInvariants() throws IOException {
    List<String> names = new ArrayList<>();
    for (String request : changes.invariants()) {
      Invariants invariants = Invariants.read(request);
      modules.add(invariants.module());
      own.add(invariants.module());
      names.addAll(invariants.names());
    }
    if (!own.isEmpty()) {
      // A view or a symmetry is sound only for the properties that it was written for.
      config =
          config
              .with("INVARIANT", names.stream().distinct().toList())
              .with("PROPERTY", List.of())
              .with("VIEW", List.of())
              .with("SYMMETRY", List.of());
    }
  }

  private void set(String name, String value) {
    if (!config.constants().containsKey(name) && modules.definer(name).isEmpty()) {
      throw new IllegalArgumentException(
          "%s has no constant or definition named '%s'; it sets %s"
              .formatted(stock.name(), name, String.join(", ", config.constants().keySet())));
    }
    if (value.isBlank() || value.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException("the value of " + name + " must be one line of TLA+");
    }
    String text = value.strip();
    if ((modules.takesArguments(name) || modules.takesArguments(config.value(name)))
        && !modules.takesArguments(text)) {
      throw new IllegalArgumentException(
          name + " takes arguments, so its value must be the name of an operator that does");
    }
    if (LITERAL.matcher(text).matches()) {
      config = config.with(name, new Binding("=", text));
    } else if (modules.definer(text).isPresent()) {
      config = config.with(name, new Binding("<-", text));
    } else {
      expressions.put(name, text);
      config = config.with(name, new Binding("<-", "ValueOf" + name));
    }
  }

  private void distribute() {
    if (simulation() != null) {
      throw new IllegalArgumentException(
          "distributed TLC cannot simulate, and this run of " + stock.name() + " would");
    }
    dropped = config.names("PROPERTY");
    config = config.with("PROPERTY", List.of());
    if (config.checked().isEmpty()) {
      throw new IllegalArgumentException(
          "distributed TLC checks only invariants, and %s has only %s"
              .formatted(stock.name(), String.join(", ", dropped)));
    }
  }

  private Check.@Nullable Simulation simulation() {
    return changes.simulation() != null ? changes.simulation() : stock.simulate();
  }

  private boolean isChanged() {
    return !changes.constants().isEmpty()
        || !own.isEmpty()
        || !dropped.isEmpty()
        || changes.specs() != null
        || changes.simulation() != null
        || (stock.simulate() != null && changes.seed() != Changes.SEED);
  }

  /** The catalogue's entry or, if anything was changed, one that describes the change. */
  public Check check() {
    if (!isChanged()) {
      return stock;
    }
    String claim =
        "Checks "
            + String.join(", ", config.checked())
            + (dropped.isEmpty()
                ? ""
                : " (distributed, so not " + String.join(", ", dropped) + ")");
    return new Check(
        stock.name() + "-changed",
        Check.Kind.QUESTION,
        stock.tier(),
        stock.module(),
        claim,
        bounds(),
        null,
        simulation());
  }

  private String bounds() {
    List<String> constants = new ArrayList<>();
    config
        .constants()
        .forEach(
            (name, binding) -> {
              // MCRank and its like only spell out the other constants.
              if (!binding.value().equals("MC" + name)) {
                constants.add(
                    name + "=" + Quote.line(expressions.getOrDefault(name, binding.value())));
              }
            });
    List<String> parts = new ArrayList<>(List.of(String.join(", ", constants)));
    config
        .names("SPECIFICATION")
        .forEach(name -> parts.add("behaviours of " + stock.module() + "!" + name));
    Stream.of("VIEW", "SYMMETRY", "CONSTRAINT", "ACTION_CONSTRAINT")
        .forEach(keyword -> config.names(keyword).forEach(name -> parts.add(keyword + " " + name)));
    if (changes.specs() != null) {
      parts.add("specs from " + Quote.line(changes.specs().toString()));
    }
    Check.Simulation simulation = simulation();
    if (simulation != null) {
      parts.add(
          "%d random runs of at most %d states, seed %d"
              .formatted(simulation.behaviours(), simulation.depth(), changes.seed()));
    }
    return String.join("; ", parts);
  }

  /**
   * Runs TLC. Several questions may run at once.
   *
   * @param progress receives the number of states so far, every few seconds
   */
  public Outcome run(Effort effort, LongConsumer progress) {
    List<Source> sources = modules.all();
    if (!own.isEmpty() || !expressions.isEmpty()) {
      sources.add(0, root());
    }
    Tlc tlc =
        Tlc.on(sources, config)
            .timeout(effort.timeout())
            .workers(effort.workers())
            .onProgress(progress);
    if (stock.tier() != Check.Tier.DEEP && !isChanged()) {
      tlc.brief();
    }
    Check.Simulation simulation = simulation();
    if (simulation != null) {
      tlc.simulate(simulation.behaviours(), simulation.depth(), changes.seed());
    }
    if (changes.server() != null) {
      tlc.serve(changes.server());
    }
    AtomicReference<Coverage> coverage = new AtomicReference<>(Coverage.NONE);
    // A change may leave a model stuck, and then every invariant holds.
    if (effort.coverage() || isChanged()) {
      tlc.onCoverage(coverage::set);
    }
    List<String> printed = new ArrayList<>();
    TlcResult result = tlc.onPrintedLines(printed::addAll).run();
    if (result.verdict() == TlcResult.Verdict.ERROR) {
      List<String> settings = expressions.entrySet().stream().map(Object::toString).toList();
      result =
          result.because(
              new Diagnosis(sources, own, settings, config.checked()).of(result.message()));
    }
    result = result.because(Quote.shortened(MAX_MESSAGE_CHARS, result.message()));
    return new Outcome(
        check(), result, config, Objects.requireNonNull(coverage.get()), List.copyOf(printed));
  }

  /** Line 2 is for the first expression, and so on, as {@link Diagnosis} expects. */
  private Source root() {
    List<String> parents = new ArrayList<>(List.of(stock.module()));
    own.stream().map(Source::name).distinct().forEach(parents::add);
    StringBuilder text =
        new StringBuilder("---- MODULE " + ROOT + " ---- EXTENDS " + String.join(", ", parents));
    expressions.forEach((name, value) -> text.append("\nValueOf" + name + " == (" + value + ")"));
    return new Source(ROOT, text + "\n====\n", ROOT);
  }
}
