package ladon.model.tlc;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import ladon.model.text.BoundedLines;
import ladon.model.text.FirstAndLast;

/**
 * A worker of TLC's distributed mode. It gets the model from its server, which keeps the verdict.
 */
public final class TlcWorker {
  private static final String MAIN = "tlc2.tool.distributed.TLCWorker";
  private static final int FAREWELL_SECONDS = 5;
  private static final int MAX_LINE_CHARS = 1000;

  private TlcWorker() {}

  /**
   * Waits for the server and works until it ends.
   *
   * @param own where the server calls this worker back
   * @return whether it got to work
   */
  public static boolean run(
      InetSocketAddress server, InetAddress own, int threads, Consumer<String> log)
      throws IOException {
    List<String> options =
        List.of(
            "-XX:+UseParallelGC",
            // The worker asks the JDK's internals for its own port.
            "--add-exports=java.rmi/sun.rmi.server=ALL-UNNAMED",
            "--add-exports=java.rmi/sun.rmi.transport=ALL-UNNAMED",
            "-D" + MAIN + ".threadCount=" + threads,
            Jvm.portOption(server.getPort()));
    String host = server.getAddress().getHostAddress();
    try (Scratch scratch = new Scratch()) {
      Process process =
          new Jvm(Jvm.usersJar(), false, own, options)
              .start(
                  scratch,
                  MAIN,
                  List.of(server.getAddress() instanceof Inet6Address ? "[" + host + "]" : host));
      boolean worked = false;
      FirstAndLast prints = Prints.shownTo(line -> log.accept("Printed: " + line));
      try (BoundedLines lines = new BoundedLines(process.getInputStream(), MAX_LINE_CHARS)) {
        for (String line = lines.next(); line != null; line = lines.next()) {
          String print = Prints.in(line);
          if (print != null) {
            prints.add(print);
            continue;
          }
          if (!line.isBlank() && !line.matches("(Parsing file|Semantic processing|Starting).*")) {
            log.accept(Heap.isExhausted(line) ? Heap.advice() : line);
          }
          if (!worked && line.contains("work completed at")) {
            worked = true;
            // A thread that registered too late would wait for ever to be dismissed.
            CompletableFuture.delayedExecutor(FAREWELL_SECONDS, TimeUnit.SECONDS)
                .execute(() -> process.toHandle().destroyForcibly());
          }
        }
      }
      prints.finish();
      return worked;
    }
  }
}
