package ladon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntSupplier;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import ladon.conformance.format.BadTrace;
import ladon.model.text.Quote;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. It turns whatever ends a command into one line on stderr and an exit code. */
@Command(
    name = "ladon",
    description = "Checks, simulates and runs the Ladon Multi-BFT protocol.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:as expected", "1:a violation", "2:bad input or usage", "3:no verdict"},
    subcommands = {
      CheckCommand.class,
      VerifyCommand.class,
      WorkerCommand.class,
      ProveCommand.class,
      ConformCommand.class,
      SuiteCommand.class,
      AdapterCommand.class,
      SimulateCommand.class,
      FuzzCommand.class,
      InitCommand.class,
      NodeCommand.class,
      ClusterCommand.class,
      KvCommand.class,
      StatusCommand.class,
      BenchCommand.class,
      ExperimentCommand.class,
      CompletionCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Main {
  private static final int LONG_ARGUMENT_CHARS = 300;

  private Main() {}

  /** Runs one command and exits with its code. */
  public static void main(String[] args) {
    // Programs read our output, so digits and decimal points must not follow the user's locale.
    Locale.setDefault(Locale.ROOT);
    System.getProperties().putIfAbsent("io.netty.leakDetection.level", "disabled");
    System.getProperties()
        .putIfAbsent("java.util.logging.SimpleFormatter.format", "%1$tFT%1$tT %4$s %5$s%n");
    PrintWriter out = new PrintWriter(System.out, true, UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    escapeLogs();
    System.exit(watchingThreads(err, () -> run(commandLine(), out, err, args)));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main());
  }

  /** The libraries log past the commands' streams. */
  private static void escapeLogs() {
    for (Handler handler : Logger.getLogger("").getHandlers()) {
      Formatter plain = handler.getFormatter();
      handler.setFormatter(
          new Formatter() {
            @Override
            public String format(LogRecord entry) {
              return Quote.escaped(plain.format(entry));
            }
          });
    }
  }

  /** Names each thread that dies while the command runs, after which the command cannot pass. */
  static int watchingThreads(PrintWriter err, IntSupplier command) {
    AtomicBoolean died = new AtomicBoolean();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, thrown) -> {
          died.set(true);
          String cause = explain(thrown).getMessage();
          err.println(Quote.line("ladon: the thread " + thread.getName() + " died: " + cause));
          err.flush();
        });
    int exit = command.getAsInt();
    return exit == Exit.OK && died.get() ? Exit.NO_VERDICT : exit;
  }

  static int run(CommandLine cli, PrintWriter out, PrintWriter err, String... args) {
    List<String> words = List.of(args);
    cli.setOut(EscapingWriter.around(out))
        .setErr(EscapingWriter.around(err))
        .setColorScheme(Help.defaultColorScheme(Help.Ansi.OFF))
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((e, unused) -> usage(e, words))
        .setExecutionExceptionHandler((e, command, unused) -> report(explain(e), command, words));
    CommandLine kv = cli.getSubcommands().get("kv");
    if (kv != null && !isTerminal()) {
      // A stored value is no message, and a program must get it back as it was put.
      kv.setOut(out);
    }
    try {
      return cli.execute(args);
    } catch (Error e) {
      // Left alone the JVM would exit with 1, which means a violation.
      return report(explain(e), cli, words);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Some versions of Java have a console even without a terminal, and a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException older) {
      return true;
    }
  }

  private static int usage(ParameterException e, List<String> args) {
    CommandLine command = e.getCommandLine();
    int code = report(Failure.badInput(String.valueOf(e.getMessage())), command, args);
    UnmatchedArgumentException.printSuggestions(e, command.getErr());
    command.getErr().println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return code;
  }

  private static int report(Failure failure, CommandLine command, List<String> args) {
    String message = String.valueOf(failure.getMessage());
    for (String arg : args) {
      message =
          arg.length() > LONG_ARGUMENT_CHARS ? message.replace(arg, Quote.value(arg)) : message;
    }
    message = Quote.line(message);
    command.getErr().println("ladon: " + message);
    if (args.contains(Output.JSON_OPTION)) {
      String verdict = failure.exitCode() == Exit.BAD_INPUT ? "error" : "none";
      command.getOut().println(Output.toJson(new Refusal(verdict, message)));
    }
    return failure.exitCode();
  }

  private static Failure explain(Throwable thrown) {
    if (thrown instanceof Failure failure) {
      return failure;
    }
    if (thrown instanceof BadTrace) {
      return Failure.badInput(String.valueOf(thrown.getMessage()));
    }
    if ((thrown instanceof UncheckedIOException || thrown instanceof CompletionException)
        && thrown.getCause() != null) {
      return explain(thrown.getCause());
    }
    if (thrown instanceof InvalidPathException) {
      return Failure.badInput(String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof FileSystemException e) {
      return Failure.badInput(e.getFile() + ": " + reason(e));
    }
    if (thrown instanceof IOException) {
      return Failure.noVerdict("input or output failed: " + thrown.getMessage());
    }
    if (thrown instanceof OutOfMemoryError) {
      return Failure.noVerdict("out of memory; allow more with, for example, LADON_OPTS=-Xmx4g");
    }
    StackTraceElement[] stack = thrown.getStackTrace();
    return Failure.noVerdict(
        "internal error: " + thrown + (stack.length > 0 ? " in " + stack[0] : ""));
  }

  private static String reason(FileSystemException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    return Objects.requireNonNullElse(e.getReason(), "cannot be used");
  }

  /** What {@code --json} prints when there is no result. */
  record Refusal(String verdict, String error) {}

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"ladon " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
