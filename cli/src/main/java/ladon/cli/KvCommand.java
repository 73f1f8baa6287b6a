package ladon.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import ladon.node.Client;
import ladon.node.Cluster;
import ladon.node.app.KeyValueStore;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** One operation on the key-value store. */
@Command(
    name = "kv",
    description = {
      "Reads or writes the key-value store, through the log.",
      "get exits with 1 if the key has no value. After a time-out a write may still take effect."
    })
@SuppressWarnings("NullAway.Init") // picocli injects the fields.
final class KvCommand implements Callable<Integer> {
  /** What can be done to a key. */
  enum Operation {
    PUT,
    GET,
    DELETE,
    INCREMENT
  }

  @Option(names = "--dir", required = true, paramLabel = "D", description = "From 'ladon init'.")
  private Path directory;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Default: 30.")
  private int timeoutSeconds = 30;

  @Parameters(
      index = "0",
      paramLabel = "put|get|delete|increment",
      description = "increment adds one to a number, and prints the sum.")
  private Operation operation;

  @Parameters(
      index = "1",
      paramLabel = "KEY",
      description = "Put -- before one that begins with a dash.")
  private String key;

  @Parameters(index = "2", arity = "0..1", paramLabel = "VALUE", description = "For put.")
  private @Nullable String value;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if ((operation == Operation.PUT) != (value != null)) {
      throw Failure.badInput(
          value == null ? "put needs a KEY and a VALUE" : "only put takes a VALUE");
    } else if (timeoutSeconds < 1) {
      throw Failure.badInput("--timeout must be at least 1");
    } else if ((key + value).contains("\uFFFD")) {
      // Java has already replaced what it could not decode, and storing that would lose it.
      throw Failure.badInput("an argument is not text in this locale; try LC_ALL=C.UTF-8");
    }
    byte[] result =
        execute(
            switch (operation) {
              case PUT -> KeyValueStore.put(key, Objects.requireNonNull(value));
              case GET -> KeyValueStore.get(key);
              case DELETE -> KeyValueStore.delete(key);
              case INCREMENT -> KeyValueStore.increment(key);
            });
    String found = Failure.unlessRefused(() -> KeyValueStore.valueOf(result)).orElse(value);
    if (output.wantsJson()) {
      output.json(new Entry(key, operation == Operation.DELETE ? null : found));
    } else if (operation == Operation.PUT || operation == Operation.DELETE) {
      output.line("OK");
    } else if (found != null) {
      output.line(found);
    } else {
      output.progress("ladon: '" + key + "' has no value");
    }
    return operation == Operation.GET && found == null ? Exit.VIOLATION : Exit.OK;
  }

  private byte[] execute(byte[] transaction) throws IOException, InterruptedException {
    Cluster cluster = Failure.unlessRefused(() -> Cluster.open(directory));
    try (Client client = Failure.unlessRefused(cluster::connect)) {
      try {
        return client.submit(transaction).get(timeoutSeconds, TimeUnit.SECONDS);
      } catch (TimeoutException e) {
        throw Failure.noVerdict(
            "no answer within " + timeoutSeconds + " s; " + client + troubleOf(cluster, client));
      } catch (ExecutionException e) {
        Throwable cause = Objects.requireNonNull(e.getCause());
        String why = String.valueOf(cause.getMessage());
        // The others say that it was executed without a result, or that nobody knows.
        throw cause instanceof IllegalArgumentException
            ? Failure.badInput(why)
            : Failure.noVerdict(why);
      }
    }
  }

  /** What the first replica that is reachable and unhealthy says, if there is one. */
  private static String troubleOf(Cluster cluster, Client client) {
    List<Client.Status> all = StatusCommand.ask(cluster, client, 1);
    for (int id = 0; id < all.size(); id++) {
      if (!all.get(id).trouble().isEmpty() && !all.get(id).equals(StatusCommand.SILENT)) {
        return "; replica " + id + " says: " + StatusCommand.healthOf(all.get(id));
      }
    }
    return "";
  }

  /** The key and its value after the operation. */
  record Entry(String key, @Nullable String value) {}
}
