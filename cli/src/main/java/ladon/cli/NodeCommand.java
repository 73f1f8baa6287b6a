package ladon.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import ladon.cli.fleet.Fleet;
import ladon.cli.fleet.NoApplication;
import ladon.conformance.format.TraceWriter;
import ladon.core.config.Config;
import ladon.node.app.KeyValueStore;
import ladon.node.run.Launch;
import ladon.node.run.Service;
import ladon.node.setup.Charter;
import ladon.node.setup.Home;
import ladon.node.store.TraceFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one replica of the key-value store. */
@Command(
    name = "node",
    description = {
      "Runs one replica of the key-value store, until it is stopped or has to stop.",
      "Its data is in D/replica-I/data. Any way of stopping it is safe."
    })
@SuppressWarnings("NullAway.Init") // picocli injects the fields.
final class NodeCommand implements Callable<Integer> {
  private static final long STRAGGLER_INTERVAL_MS = 500;

  @Option(names = "--dir", required = true, paramLabel = "D", description = "From 'ladon init'.")
  private Path directory;

  @Option(names = "--id", required = true, paramLabel = "I", description = "The replica, from 0.")
  private int id;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Append its steps to this file, for 'ladon conform'.")
  private @Nullable Path trace;

  @Option(
      names = "--lost",
      description =
          "It has run before, and its whole directory has since been replaced by a fresh copy.")
  private boolean lost;

  @Option(
      names = "--force-vote",
      description =
          "It has lost its data, and too few others can vote: vote at once. This can fork the log.")
  private boolean forceVote;

  /** For {@link Fleet}: a child must not outlive a parent that is killed. */
  @Option(names = "--until-eof", hidden = true)
  private boolean untilEof;

  @Option(names = "--no-application", hidden = true)
  private boolean noApplication;

  @Option(names = "--straggle", hidden = true)
  private boolean straggles;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Launch launch = Failure.unlessRefused(this::launch);
    try (Service service = Failure.unlessRefused(() -> Service.start(launch))) {
      Runtime.getRuntime().addShutdownHook(new Thread(service::close));
      Charter.Seat seat = launch.charter().replicas().get(id);
      if (output.wantsJson()) {
        output.json(
            new Started(
                id,
                seat.address().toString(),
                seat.monitor().toString(),
                service.machine().epoch()));
      } else {
        output.line(
            "replica %d is listening on %s, in epoch %d; metrics at http://%s/metrics"
                .formatted(id, seat.address(), service.machine().epoch(), seat.monitor()));
      }
      if (untilEof) {
        Thread watcher = new Thread(() -> closeAtEof(service));
        watcher.setDaemon(true);
        watcher.start();
      }
      return awaitStop(service);
    }
  }

  private int awaitStop(Service service) throws InterruptedException {
    try {
      service.stopped().get();
      return Exit.OK;
    } catch (ExecutionException e) {
      String advice =
          e.getCause() instanceof OutOfMemoryError
              ? "; allow more with, for example, LADON_OPTS=-Xmx4g"
              : "";
      throw Failure.noVerdict("replica " + id + " has " + service.trouble() + advice);
    }
  }

  private Launch launch() throws IOException {
    Home home = new Home(directory);
    Charter charter = home.charter();
    Config config = charter.config();
    if (straggles) {
      config =
          config.toBuilder()
              .cutRequests(0)
              .timing(config.timing().withBlockIntervalMs(STRAGGLER_INTERVAL_MS))
              .build();
    }
    return new Launch(
        home,
        charter,
        id,
        noApplication ? new NoApplication() : new KeyValueStore(),
        config,
        forceVote ? Launch.Loss.FORCE_VOTE : lost ? Launch.Loss.ABSTAIN : Launch.Loss.UNSTATED,
        tracing(charter));
  }

  private Launch.Tracing tracing(Charter charter) {
    Path file = trace;
    if (file == null) {
      return Launch.Tracing.NONE;
    }
    byte[] head = TraceWriter.configLine(charter.config());
    boolean fsync = charter.settings().flag(ladon.node.setup.Option.FSYNC);
    return store -> new TraceFile(file, head, event -> TraceWriter.line(id, event), store, fsync);
  }

  private static void closeAtEof(Service service) {
    try (service) {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  record Started(int replica, String address, String monitor, long epoch) {}
}
