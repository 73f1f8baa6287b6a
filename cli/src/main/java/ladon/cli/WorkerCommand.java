package ladon.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.Callable;
import ladon.model.tlc.TlcWorker;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ladon worker}: one machine's share of a distributed search. */
@Command(name = "worker", description = "Search states for a 'ladon check --serve'.")
@SuppressWarnings("NullAway.Init") // picocli injects the server.
final class WorkerCommand implements Callable<Integer> {
  @Mixin private final Output output = new Output();
  @Mixin final TlcOptions tlcOptions = new TlcOptions();

  @Parameters(
      paramLabel = "[HOST:]PORT",
      converter = Address.class,
      description = "What was given to --serve.")
  private InetSocketAddress server;

  @Option(
      names = "--listen",
      paramLabel = "HOST",
      converter = Address.Host.class,
      description =
          "The address at which the server can call this machine back (default: loopback).")
  private InetAddress own = InetAddress.getLoopbackAddress();

  @Option(names = "--workers", paramLabel = "N", description = "Threads (default: one per core).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Override
  public Integer call() throws IOException {
    TlcOptions.checkWorkers(threads);
    if (own.isLoopbackAddress() && !server.getAddress().isLoopbackAddress()) {
      throw Failure.badInput(
          "the server cannot call back to loopback; give this machine's address with --listen");
    }
    if (!TlcWorker.run(server, own, threads, output::progress)) {
      throw Failure.noVerdict(
          "could not work for " + Address.text(server) + "; TLC's reason is above");
    }
    if (output.wantsJson()) {
      output.json(Map.of("server", Address.text(server), "worked", true));
    } else {
      output.line("done; the verdict is the server's");
    }
    return Exit.OK;
  }
}
