package ladon.model.tlc;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ladon.model.fork.MarkedPrints;
import ladon.model.text.FirstAndLast;
import ladon.model.text.Quote;
import ladon.model.tlc.TlcResult.Step;
import ladon.model.tlc.TlcResult.Verdict;
import org.jspecify.annotations.Nullable;
import tlc2.output.EC;

/** Follows the output of {@code tlc -tool} line by line, and says at the end what it came to. */
final class TlcOutput {
  private static final Pattern START = Pattern.compile("@!@!@STARTMSG (\\d+):(\\d+) @!@!@");
  private static final Pattern VIOLATED =
      Pattern.compile("(?:Invariant|[Pp]roperty) (\\w+) (is|was)");
  private static final Pattern SERVED_VIOLATION =
      Pattern.compile(
          "Error: (Invariant \\w+ is violated\\.)\\s+While working on the initial state");
  private static final Pattern DISTINCT = Pattern.compile(" ([\\d,]+) distinct states found");
  private static final Pattern GENERATED = Pattern.compile("([\\d,]+) states generated");
  private static final Pattern ACTION = Pattern.compile("\\d+: <(\\w+)");
  private static final Pattern NUMBER = Pattern.compile("(\\d+)");
  private static final Pattern QUEUED = Pattern.compile(" [1-9][\\d,]* states left on queue");
  private static final Pattern EXHAUSTED =
      Pattern.compile("ran out of memory|(Java |java\\.lang\\.)StackOverflowError|No space left");
  private static final int MAX_ERRORS = 20;
  private static final int MAX_ERROR_CHARS = 50_000;
  private static final int ERROR_SEVERITY = 1;
  private static final int BUG_SEVERITY = 2;
  private static final int MAX_LOOSE_CHARS = 8_000;

  private record Message(int code, int severity, StringBuilder text) {}

  private final TlcConfig config;
  private final boolean simulating;
  private final LongConsumer progress;
  private final @Nullable Consumer<Value> printed;

  private final Deque<Message> open = new ArrayDeque<>();
  private final StringBuilder loose = new StringBuilder();
  private final List<String> shown = new ArrayList<>();
  private final FirstAndLast prints = Prints.shownTo(shown::add);
  private final List<String> errors = new ArrayList<>();
  private final List<Step> trace = new ArrayList<>();
  private OptionalInt loopsTo = OptionalInt.empty();
  private String violation = "";
  private String property = "";
  private long states;
  private boolean completed;
  private boolean liveness;
  private boolean exhausted;
  private boolean outOfMemory;
  private boolean statesLeft;

  TlcOutput(
      TlcConfig config,
      boolean simulating,
      LongConsumer progress,
      @Nullable Consumer<Value> printed) {
    this.config = config;
    this.simulating = simulating;
    this.progress = progress;
    this.printed = printed;
  }

  void accept(String line) {
    Matcher start = START.matcher(line);
    String print = Prints.in(line);
    if (print != null) {
      print(print, line.startsWith(MarkedPrints.VALUE));
    } else if (Heap.isExhausted(line)) {
      outOfMemory = true;
    } else if (start.matches()) {
      int code = Integer.parseInt(start.group(1));
      open.push(new Message(code, Integer.parseInt(start.group(2)), new StringBuilder()));
    } else if (open.isEmpty()) {
      outsideMessage(line);
    } else if (line.startsWith("@!@!@ENDMSG")) {
      Message message = open.pop();
      // An inner message is the outer one's cause. That of a wrong type points to the wrong module.
      if (!open.isEmpty() && message.code() != EC.TLC_EXPECTED_VALUE) {
        open.element().text().append(message.text());
      }
      handle(message.code(), message.severity(), message.text().toString().strip());
    } else {
      open.element().text().append(line).append('\n');
    }
  }

  /** Whether the run is checking liveness in a way that cannot be trusted, and may as well stop. */
  boolean unsound() {
    return liveness && config.mergesStates();
  }

  boolean checksLiveness() {
    return liveness;
  }

  /** The first and the last of what the spec has printed, once TLC has ended. */
  List<String> prints() {
    prints.finish();
    return shown;
  }

  private void outsideMessage(String line) {
    if (!line.isBlank()
        && loose.length() < MAX_LOOSE_CHARS
        && !line.matches("(Parsing file|Semantic processing|Linting of|Picked up) .*")) {
      loose.append(Quote.shortened(MAX_LOOSE_CHARS, line)).append('\n');
    }
  }

  /** Only a run that has a listener depends on what is printed, so only that can fail on it. */
  private void print(String text, boolean oneValue) {
    prints.add(text);
    if (printed != null && oneValue && (text.startsWith("<<") || text.startsWith("["))) {
      Value value;
      try {
        value = Value.parse(text);
      } catch (IllegalArgumentException e) {
        error("cannot read what the module printed: " + e.getMessage());
        return;
      }
      printed.accept(value);
    }
  }

  private void error(String message) {
    if (errors.size() < MAX_ERRORS) {
      errors.add(Quote.shortened(MAX_ERROR_CHARS, message));
    }
  }

  private void handle(int code, int severity, String text) {
    switch (code) {
      case EC.TLC_SUCCESS -> completed = true;
      case EC.TLC_FINISHED -> completed |= simulating;
      case EC.TLC_LIVE_IMPLIED -> liveness = true;
      case EC.TLC_PROGRESS_STATS, EC.TLC_PROGRESS_SIMU, EC.TLC_STATS -> count(code, text);
      case EC.TLC_INVARIANT_VIOLATED_INITIAL, EC.TLC_PROPERTY_VIOLATED_INITIAL -> {
        violated(text.lines().findFirst().orElse(text));
        addStep("Init", text);
        states = Math.max(states, 1);
      }
      case EC.TLC_INVARIANT_VIOLATED_BEHAVIOR,
          EC.TLC_ACTION_PROPERTY_VIOLATED_BEHAVIOR,
          EC.TLC_TEMPORAL_PROPERTY_VIOLATED ->
          violated(text);
      case EC.TLC_DEADLOCK_REACHED -> {
        violation = text;
        property = "deadlock";
      }
      case EC.TLC_STATE_PRINT2 -> addStep(trace.isEmpty() ? "Init" : find(ACTION, text), text);
      case EC.TLC_STATE_PRINT3 -> loopsTo = OptionalInt.of(trace.size() - 1);
      case EC.TLC_BACK_TO_STATE ->
          loopsTo = OptionalInt.of(Integer.parseInt(find(NUMBER, text)) - 1);
      case EC.TLC_BEHAVIOR_UP_TO_THIS_POINT, EC.TLC_COUNTER_EXAMPLE -> {}
      case EC.TLC_PARSING_FAILED -> error(loose.toString().strip());
      case EC.SYSTEM_OUT_OF_MEMORY,
          EC.SYSTEM_OUT_OF_MEMORY_TOO_MANY_INIT,
          EC.SYSTEM_OUT_OF_MEMORY_LIVENESS ->
          outOfMemory = true;
      default -> {
        // A message may quote the spec's strings, and they may say anything.
        String own = TlaText.withoutCommentsOrStrings(text);
        if (SERVED_VIOLATION.matcher(own).find()) {
          servedInitialState(text);
        } else if (severity == ERROR_SEVERITY || severity == BUG_SEVERITY) {
          exhausted |= code == EC.SYSTEM_STACK_OVERFLOW || EXHAUSTED.matcher(own).find();
          error(text);
        }
      }
    }
  }

  private void count(int code, String text) {
    String number = find(simulating ? GENERATED : DISTINCT, text).replace(",", "");
    if (!number.isEmpty()) {
      states = Long.parseLong(number);
      statesLeft = code == EC.TLC_STATS && QUEUED.matcher(text).find();
      if (code != EC.TLC_STATS && !completed && violation.isEmpty()) {
        progress.accept(states);
      }
    }
  }

  /** TLC 2.18 does not say which temporal property failed, so only a sole one can be named. */
  private void violated(String text) {
    violation = text;
    property = find(VIOLATED, text);
    if (property.isEmpty() && config.names("PROPERTY").size() == 1) {
      property = config.names("PROPERTY").get(0);
    }
  }

  /** The distributed server reports a bad initial state as a general error. */
  private void servedInitialState(String text) {
    violated(find(SERVED_VIOLATION, text));
    addStep("Init", text.substring(text.indexOf("While working on the initial state")));
  }

  private void addStep(String action, String text) {
    try {
      trace.add(new Step(action, ValueParser.state(text.substring(text.indexOf('\n') + 1))));
    } catch (IllegalArgumentException e) {
      error("cannot read a state that TLC printed: " + e.getMessage());
    }
  }

  private static String find(Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    return matcher.find() ? matcher.group(1) : "";
  }

  TlcResult timedOut(Duration limit) {
    String seconds =
        limit.toMillis() % 1000 == 0 ? limit.toSeconds() + " s" : limit.toMillis() + " ms";
    return result(Verdict.NO_VERDICT, "timed out after " + seconds, limit);
  }

  TlcResult ended(int exitCode, Duration elapsed) {
    if (unsound()) {
      return result(Verdict.ERROR, "liveness cannot be checked under VIEW or SYMMETRY", elapsed);
    }
    if (outOfMemory) {
      return result(Verdict.NO_VERDICT, Heap.advice(), elapsed);
    }
    if (!errors.isEmpty()) {
      Verdict verdict = exhausted ? Verdict.NO_VERDICT : Verdict.ERROR;
      return result(verdict, String.join("\n", errors), elapsed);
    }
    if (!violation.isEmpty() && !trace.isEmpty()) {
      return result(Verdict.VIOLATED, violation, elapsed);
    }
    if (!completed || exitCode != 0 || !violation.isEmpty()) {
      String message = "TLC stopped with exit code " + exitCode + " and no result\n" + loose;
      return result(Verdict.NO_VERDICT, message.strip(), elapsed);
    }
    if (statesLeft) {
      return result(Verdict.NO_VERDICT, "TLC was stopped with states left to search", elapsed);
    }
    return states == 0
        ? result(Verdict.NO_VERDICT, "the model has no states", elapsed)
        : result(Verdict.HOLDS, "", elapsed);
  }

  private TlcResult result(Verdict verdict, String message, Duration elapsed) {
    String violated = verdict == Verdict.VIOLATED ? property : "";
    return new TlcResult(verdict, violated, message, states, List.copyOf(trace), loopsTo, elapsed);
  }
}
