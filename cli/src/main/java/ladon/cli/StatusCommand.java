package ladon.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import ladon.node.Client;
import ladon.node.Cluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Asks every replica how it is doing. */
@Command(
    name = "status",
    description = {
      "Shows each replica's health, progress and state hash.",
      "Exits with 3 unless all are healthy, and with 1 if results or states differ."
    })
@SuppressWarnings("NullAway.Init") // picocli injects the fields.
final class StatusCommand implements Callable<Integer> {
  static final Client.Status SILENT = new Client.Status("unreachable", -1, -1, "", -1);
  private static final int SHOWN_DIGITS = 16;

  @Option(names = "--dir", required = true, paramLabel = "D", description = "From 'ladon init'.")
  private Path directory;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Default: 5.")
  private int timeoutSeconds = 5;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    if (timeoutSeconds < 1) {
      throw Failure.badInput("--timeout must be at least 1");
    }
    Cluster cluster = Failure.unlessRefused(() -> Cluster.open(directory));
    List<Client.Status> all;
    String reach;
    try (Client client = Failure.unlessRefused(cluster::connect)) {
      all = ask(cluster, client, timeoutSeconds);
      reach = client.toString();
    }
    if (all.contains(SILENT)) {
      output.progress("ladon: " + reach);
    }
    boolean differ = differ(all);
    boolean healthy = all.stream().allMatch(each -> each.trouble().isEmpty());
    if (output.wantsJson()) {
      output.json(new Report(differ ? "diverged" : healthy ? "healthy" : "degraded", all));
    } else {
      print(all, differ);
    }
    return differ ? Exit.VIOLATION : healthy ? Exit.OK : Exit.NO_VERDICT;
  }

  /** Each replica's status, or {@link #SILENT}. */
  static List<Client.Status> ask(Cluster cluster, Client client, int seconds) {
    List<CompletableFuture<Client.Status>> asked =
        IntStream.range(0, cluster.replicas())
            .mapToObj(id -> client.status(id).completeOnTimeout(SILENT, seconds, TimeUnit.SECONDS))
            .toList();
    return asked.stream().map(CompletableFuture::join).toList();
  }

  /** Whether the replicas have found so themselves, or two show it now. */
  static boolean differ(List<Client.Status> all) {
    Map<Long, String> hashes = new HashMap<>();
    for (Client.Status each : all) {
      String first = hashes.computeIfAbsent(each.hashedBlocks(), blocks -> each.stateHash());
      if (!first.equals(each.stateHash())
          || each.trouble().matches("(?s)(stopped: )?diverged: .*")) {
        return true;
      }
    }
    return false;
  }

  /** It is another machine's text, on the operator's terminal. */
  static String healthOf(Client.Status status) {
    return status.trouble().isEmpty() ? "ok" : status.trouble().replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }

  private void print(List<Client.Status> all, boolean differ) {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("replica", "epoch", "blocks", "state hash", "health")));
    for (Client.Status each : all) {
      String id = String.valueOf(rows.size() - 1);
      String hash =
          each.stateHash().isEmpty()
              ? "-"
              : each.stateHash().substring(0, SHOWN_DIGITS)
                  + (each.hashedBlocks() == each.blocks() ? "" : " at " + each.hashedBlocks());
      rows.add(List.of(id, figure(each.epoch()), figure(each.blocks()), hash, healthOf(each)));
    }
    output.table(rows);
    if (differ) {
      output.line(
          "Replicas differ after the same block: one is faulty, or the application is not deterministic.");
    }
  }

  private static String figure(long value) {
    return value < 0 ? "-" : String.valueOf(value);
  }

  record Report(String verdict, List<Client.Status> replicas) {}
}
