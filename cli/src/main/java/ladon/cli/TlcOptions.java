package ladon.cli;

import ladon.model.tlc.Heap;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of every command that runs TLC, as a picocli mixin. */
@SuppressWarnings("NullAway.Init") // picocli injects the command.
final class TlcOptions {
  /** Each thread has a stack of 64 MiB. */
  private static final int MAX_THREADS = 1024;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--heap",
      paramLabel = "SIZE",
      description = "The heap of each run of TLC, such as 8g (default: a quarter of the memory).")
  void heap(String size) {
    try {
      Heap.set(size);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), "--heap " + e.getMessage(), e);
    }
  }

  static void checkWorkers(int threads) {
    if (threads < 1 || threads > MAX_THREADS) {
      throw Failure.badInput(
          "--workers must be at least 1 and at most " + MAX_THREADS + ", not " + threads);
    }
  }
}
