package ladon.model.tlc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import ladon.model.fork.ActionWatch;
import ladon.model.fork.Launch;
import ladon.model.fork.WholeTraces;
import ladon.model.text.BoundedLines;
import ladon.model.tlc.TlcResult.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * One run of TLC: {@code Tlc.on(module, config).library(specs).run()}. TLC keeps static state, so
 * each run gets a JVM of its own. It writes only to a temporary directory, which is then removed.
 */
public final class Tlc {
  private static final String CONFIG = "model.cfg";
  private static final int MAX_LINE_CHARS = 1 << 25;

  private final Loader loader;
  private final List<Path> library = new ArrayList<>();
  private String jar = Jvm.usersJar();
  private Duration timeout = Duration.ofMinutes(10);
  private int workers = 1;
  private boolean brief;
  private List<String> simulation = List.of();
  private @Nullable InetSocketAddress served;
  private LongConsumer progress = states -> {};
  private @Nullable Consumer<Value> printed;
  private Consumer<List<String>> shown = lines -> {};
  private @Nullable Consumer<Coverage> covered;

  /** The first module is the root. */
  private record Model(List<Source> modules, TlcConfig config) {}

  private interface Loader {
    Model load() throws IOException;
  }

  private Tlc(Loader loader) {
    this.loader = loader;
  }

  /** A breadth-first search of a .tla file under a .cfg file. */
  public static Tlc on(Path module, Path config) {
    Loader files =
        () ->
            new Model(
                List.of(Source.read(module, Integer.MAX_VALUE)),
                TlcConfig.parse(new String(Files.readAllBytes(config), UTF_8)));
    return new Tlc(files).library(module.toAbsolutePath().resolveSibling("."));
  }

  /** A breadth-first search of the first of these modules, which may use the others. */
  public static Tlc on(List<Source> modules, TlcConfig config) {
    return new Tlc(() -> new Model(modules, config));
  }

  /** Adds a directory in which to look for modules, after the module's own. */
  public Tlc library(Path directory) {
    library.add(directory.toAbsolutePath());
    return this;
  }

  /** The wall time after which the run ends with no verdict. Ten minutes unless set. */
  public Tlc timeout(Duration limit) {
    timeout = limit;
    return this;
  }

  /**
   * One unless set. Liveness is always checked by one, since TLC 2.18 can miss a violation with
   * more. So is a simulation, which then repeats exactly.
   */
  public Tlc workers(int count) {
    workers = count;
    return this;
  }

  /** Says that the run will last only seconds, too few to repay the optimising compiler. */
  public Tlc brief() {
    brief = true;
    return this;
  }

  /** Generates random behaviours of at most {@code depth} states in place of a search. */
  public Tlc simulate(int behaviours, int depth, long seed) {
    simulation =
        List.of("-simulate", "num=" + behaviours, "-depth", "" + depth, "-seed", "" + seed);
    return this;
  }

  /** Receives the number of states so far, every few seconds. */
  public Tlc onProgress(LongConsumer listener) {
    progress = listener;
    return this;
  }

  /** Receives each tuple or record that the module prints with {@code PrintT}, in order. */
  public Tlc onPrint(Consumer<Value> listener) {
    printed = listener;
    return this;
  }

  /** Receives at the end the first and the last lines that the module printed, cut to a length. */
  public Tlc onPrintedLines(Consumer<List<String>> listener) {
    shown = listener;
    return this;
  }

  /** Measures which actions are taken. Only a run of our own TLC on this machine can tell. */
  public Tlc onCoverage(Consumer<Coverage> listener) {
    covered = listener;
    return this;
  }

  /**
   * Leaves the search to the {@link TlcWorker}s that come to this address. TLC then ignores
   * liveness, and checks an action property only on steps to new states, so both are refused.
   */
  public Tlc serve(InetSocketAddress address) {
    served = address;
    return this;
  }

  Tlc jar(String path) {
    jar = path;
    return this;
  }

  /** Runs TLC to its end, calling the listeners on this thread. */
  public TlcResult run() {
    if (!jar.isEmpty() && !Files.isRegularFile(Path.of(jar))) {
      return TlcResult.without(Verdict.NO_VERDICT, "TLA2TOOLS_JAR names no file: " + jar);
    }
    Model model;
    try {
      model = loader.load();
    } catch (NoSuchFileException e) {
      return TlcResult.without(Verdict.ERROR, e.getFile() + ": no such file");
    } catch (IllegalArgumentException e) {
      return TlcResult.without(Verdict.ERROR, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (served != null && !(model.config().names("PROPERTY").isEmpty() && simulation.isEmpty())) {
      return TlcResult.without(
          Verdict.ERROR, "distributed TLC only searches, and only for invariants");
    }
    TlcResult result = run(model, simulation.isEmpty() ? workers : 1);
    boolean unexplained =
        served != null && result.verdict() == Verdict.NO_VERDICT && !result.trace().isEmpty();
    return unexplained ? explain(model, new LastState(result)) : result;
  }

  private TlcResult explain(Model model, LastState last) {
    List<Source> modules = new ArrayList<>(model.modules());
    modules.add(0, last.module(modules.get(0).name()));
    Tlc local = on(modules, last.config(model.config())).jar(jar).brief();
    library.forEach(local::library);
    return last.judged(local.run());
  }

  private TlcResult run(Model model, int threads) {
    TlcOutput output = new TlcOutput(model.config(), !simulation.isEmpty(), progress, printed);
    try (Scratch scratch = new Scratch()) {
      // TLC finds a .cfg file only beside its module.
      for (Source module : model.modules()) {
        scratch.write(module.name() + ".tla", module.text());
      }
      scratch.write(CONFIG, model.config().toString());
      TlcResult result = follow(start(scratch, model, threads), output, threads);
      if (threads == 1 || !output.checksLiveness()) {
        Path actions = scratch.directory().resolve(ActionWatch.FILE);
        if (covered != null && Files.exists(actions)) {
          covered.accept(Coverage.parse(Files.readAllLines(actions)));
        }
        shown.accept(output.prints());
        return result;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // Only TLC can tell liveness from an action property, and it has now.
    return run(model, 1);
  }

  private TlcResult follow(Process process, TlcOutput output, int threads) throws IOException {
    long startNanos = System.nanoTime();
    CompletableFuture<Boolean> killed =
        process
            .onExit()
            .thenApply(exited -> false)
            .completeOnTimeout(true, timeout.toMillis(), TimeUnit.MILLISECONDS)
            .thenApply(late -> late && process.toHandle().destroyForcibly());
    try (BoundedLines lines = new BoundedLines(process.getInputStream(), MAX_LINE_CHARS)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        output.accept(line);
        if (output.unsound() || (threads > 1 && output.checksLiveness())) {
          process.toHandle().destroyForcibly();
        }
      }
    }
    int exitCode = process.onExit().join().exitValue();
    return killed.join()
        ? output.timedOut(timeout)
        : output.ended(exitCode, Duration.ofNanos(System.nanoTime() - startNanos));
  }

  private Process start(Scratch scratch, Model model, int threads) throws IOException {
    List<String> options = new ArrayList<>();
    options.add(threads == 1 ? "-XX:+UseSerialGC" : "-XX:+UseParallelGC");
    if (brief) {
      options.add("-XX:TieredStopAtLevel=1");
    }
    options.add("-Dtlc2.TLC.progressInterval=10");
    if (!library.isEmpty()) {
      options.add(
          "-DTLA-Library="
              + library.stream().map(Path::toString).collect(joining(File.pathSeparator)));
    }
    List<String> arguments = new ArrayList<>(List.of("-tool", "-checkpoint", "0"));
    arguments.addAll(List.of("-metadir", scratch.directory().resolve("states").toString()));
    // A fixed fingerprint function makes a run repeatable.
    arguments.addAll(simulation.isEmpty() ? List.of("-fp", "0") : simulation);
    arguments.addAll(List.of("-config", CONFIG, model.modules().get(0).name() + ".tla"));
    if (served == null) {
      arguments.addAll(0, List.of("-workers", "" + threads));
      return new Jvm(jar, covered != null, InetAddress.getLoopbackAddress(), options)
          .start(scratch, "tlc2.TLC", arguments);
    }
    // The server does not read CHECK_DEADLOCK.
    if (model.config().names("CHECK_DEADLOCK").contains("FALSE")) {
      arguments.add(0, "-deadlock");
    }
    options.add(Jvm.portOption(served.getPort()));
    options.add("-Dtlc2.tool.distributed.selector.factory=" + WholeTraces.class.getName());
    options.add("-D" + Launch.SERVER + ".report=10000");
    return new Jvm(jar, false, served.getAddress(), options)
        .start(scratch, Launch.SERVER, arguments);
  }
}
