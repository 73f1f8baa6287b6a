package ladon.node.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import ladon.core.data.Outlook;
import ladon.node.link.TextServer;
import ladon.node.setup.Address;
import org.jspecify.annotations.Nullable;

/** Serves {@code /metrics} in Prometheus's format, and {@code /health}. */
final class Monitor implements AutoCloseable {
  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Histogram latency =
      histogram("request_latency", "From a bundle's arrival here to its execution");
  private final Histogram sync = histogram("sync", "One write of the journal");
  private final int self;
  private @Nullable TextServer server;

  Monitor(int self) {
    this.self = self;
  }

  void onLatencyNanos(long nanos) {
    latency.observe(nanos / 1e9);
  }

  void onSyncNanos(long nanos) {
    sync.observe(nanos / 1e9);
  }

  /** Publishes the core's state. */
  void watch(Supplier<Outlook> outlook) {
    gauge("epoch", "The current epoch", () -> outlook.get().epoch());
    gauge(
        "voting",
        "0 while it is starting, or abstains as its disk was lost or rolled back",
        () -> outlook.get().votes() ? 1 : 0);
    gauge("rank", "The highest certified rank", () -> outlook.get().rank());
    gauge("bar_instance", "The instance that holds the bar, or -1", () -> outlook.get().holder());
    gauge(
        "bar_rank",
        "The lowest rank that a further block can have",
        () -> {
          Outlook now = outlook.get();
          return now.holder() < 0
              ? Double.POSITIVE_INFINITY
              : now.instances().get(now.holder()).floor() + 1;
        });
    byInstance("rank", "The rank of its last decided block", outlook, Outlook.Track::rank);
    byInstance(
        "floor",
        "Its further blocks rank above this; +Inf once it is closed",
        outlook,
        track -> track.floor() == Long.MAX_VALUE ? Double.POSITIVE_INFINITY : track.floor());
    byInstance("view", "Its view in this epoch", outlook, Outlook.Track::view);
    byInstance("leader", "The replica that leads it", outlook, Outlook.Track::leader);
  }

  void gauge(String name, String help, DoubleSupplier value) {
    GaugeWithCallback.builder()
        .name("ladon_" + name)
        .help(help)
        .callback(out -> out.call(value.getAsDouble()))
        .register(registry);
  }

  void counter(String name, String help, DoubleSupplier value) {
    CounterWithCallback.builder()
        .name("ladon_" + name)
        .help(help)
        .callback(out -> out.call(value.getAsDouble()))
        .register(registry);
  }

  /** The label is not {@code instance}, which Prometheus keeps for the scraped address. */
  private void byInstance(
      String name, String help, Supplier<Outlook> outlook, ToDoubleFunction<Outlook.Track> value) {
    GaugeWithCallback.builder()
        .name("ladon_instance_" + name)
        .help(help)
        .labelNames("index")
        .callback(
            out -> {
              List<Outlook.Track> tracks = outlook.get().instances();
              for (int index = 0; index < tracks.size(); index++) {
                out.call(value.applyAsDouble(tracks.get(index)), String.valueOf(index));
              }
            })
        .register(registry);
  }

  private Histogram histogram(String name, String help) {
    return Histogram.builder()
        .name("ladon_" + name + "_seconds")
        .help(help)
        .classicOnly()
        .withoutExemplars()
        .classicExponentialUpperBounds(0.000_25, 2, 17)
        .register(registry);
  }

  /** {@code trouble} says what is wrong, or nothing. */
  void serve(Address address, Supplier<String> trouble) throws IOException {
    JvmMetrics.builder().register(registry);
    server =
        new TextServer(
            "ladon-replica-" + self + "-monitor",
            PrometheusTextFormatWriter.CONTENT_TYPE,
            path -> pageAt(path, trouble));
    server.bind(address, "the monitor");
  }

  private TextServer.Page pageAt(String path, Supplier<String> trouble) throws IOException {
    return switch (path) {
      case "/metrics" -> {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(body, registry.scrape());
        yield new TextServer.Page(200, body.toString(UTF_8));
      }
      case "/health" -> {
        String wrong = trouble.get();
        yield wrong.isEmpty()
            ? new TextServer.Page(200, "ok\n")
            : new TextServer.Page(503, wrong + "\n");
      }
      default -> new TextServer.Page(404, "the paths are /metrics and /health\n");
    };
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
  }
}
