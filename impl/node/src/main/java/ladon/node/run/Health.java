package ladon.node.run;

import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import ladon.core.config.Config;
import ladon.core.data.Outlook;
import ladon.node.state.ApplicationGuard;
import ladon.node.state.Machine;
import org.jspecify.annotations.Nullable;

/** Says what keeps a replica from serving, the gravest cause first, and logs what lasts. */
final class Health {
  private static final System.Logger LOG = System.getLogger(Health.class.getName());
  private static final long STUCK_MS = 10_000;
  private static final long LOGGED_AFTER_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** A request may wait for a view change or two, each slower than the last. */
  private static final int STALLED_VIEW_TIMEOUTS = 7;

  /**
   * The parts of a replica that has recovered.
   *
   * @param applicationIsBehind whether much waits for the application
   * @param stalledMs how long a request has waited in which none was executed
   */
  record Parts(
      Driver driver,
      Peers peers,
      Machine machine,
      Comparison comparison,
      BooleanSupplier applicationIsBehind,
      LongSupplier stalledMs) {}

  private final int self;
  private final Config config;
  private final ApplicationGuard application;
  private volatile @Nullable Parts parts;
  private volatile String stopped = "";
  private volatile boolean rolledBack;

  /** Troubles without their figures: the last that was seen, and the last that was logged. */
  private String seen = "";

  private String logged = "";
  private long seenSinceNanos;

  Health(int self, Config config, ApplicationGuard application) {
    this.self = self;
    this.config = config;
    this.application = application;
  }

  void onStarted(Parts all) {
    parts = all;
  }

  void onRolledBack() {
    rolledBack = true;
    LOG.log(
        Level.WARNING,
        "replica {0} abstains: a peer has shown it a signature of its own that its data lacks, as when a backup is restored. It will vote again by itself",
        self);
  }

  /** {@code why} is empty if it was asked to. */
  void onStopped(String why) {
    stopped = why.isEmpty() ? "stopped" : "stopped: " + why;
  }

  /** Empty if it is healthy. */
  String trouble() {
    ApplicationGuard.Call call = application.current();
    Parts now = parts;
    if (!stopped.isEmpty()) {
      return stopped;
    } else if (call != null && call.ageMs() > STUCK_MS) {
      return "stuck: " + call;
    } else if (now == null) {
      return "starting";
    }
    String own = ownTrouble(now);
    return own.isEmpty() ? clusterTrouble(now) : own;
  }

  private String ownTrouble(Parts now) {
    Comparison.Verdict verdict = now.comparison().verdict();
    long restored = now.machine().unfaithfulRestore();
    if (now.driver().outlookAgeMs() > STUCK_MS + config.timing().statusIntervalMs()) {
      boolean waitsForApplication =
          now.applicationIsBehind().getAsBoolean() || now.machine().isRestoring();
      return "stuck: the %s is not keeping up"
          .formatted(waitsForApplication ? "application" : "disk or the processor");
    } else if (!verdict.split().isEmpty()) {
      return "diverged: "
          + verdict.split()
          + ", so the application is not deterministic"
          + now.machine().splitNote();
    } else if (restored >= 0 && verdict.agreedSnapshot() <= restored) {
      return Machine.unfaithful(restored);
    }
    return "";
  }

  private String clusterTrouble(Parts now) {
    Peers peers = now.peers();
    Outlook outlook = now.driver().outlook();
    int quorum = config.membership().quorum();
    int connected = peers.connected();
    if (connected + 1 < quorum) {
      return "connected to " + connected + " of " + (config.replicas() - 1) + " peers";
    } else if (peers.areFarAheadOf(outlook.epoch())) {
      return "catching up";
    } else if (outlook.asks()) {
      return "starting: it waits for a quorum to say what it last signed";
    }
    List<Integer> abstaining = peers.abstaining();
    List<Integer> silent = peers.silentFor(STUCK_MS + config.timing().statusIntervalMs());
    int voters = connected - abstaining.size() - silent.size() + (outlook.votes() ? 1 : 0);
    String shortfall =
        voters >= quorum
            ? ""
            : "only %d of %d replicas vote, where %d must"
                    .formatted(voters, config.replicas(), quorum)
                + (abstaining.isEmpty() ? "" : "; replicas " + abstaining + " have lost their data")
                + (silent.isEmpty() ? "" : "; replicas " + silent + " have fallen silent");
    long stalledMs = now.stalledMs().getAsLong();
    if (!outlook.votes()) {
      return "not voting yet, "
          + (rolledBack ? "as its data is older than what it has signed" : "having lost its disk")
          + (shortfall.isEmpty() ? "" : "; " + shortfall);
    } else if (shortfall.isEmpty()
        && stalledMs
            > Math.max(STUCK_MS, STALLED_VIEW_TIMEOUTS * config.timing().viewTimeoutMs())) {
      return "no progress: a request waits, and none has been executed for "
          + stalledMs / 1000
          + " s";
    }
    return shortfall;
  }

  /** Logs a trouble once it has lasted a moment, and its end. One thread calls this. */
  void onTick() {
    String trouble = trouble();
    String kind = trouble.replaceAll("[0-9]+", "");
    if (!kind.equals(seen)) {
      seen = kind;
      seenSinceNanos = System.nanoTime();
    } else if (!kind.equals(logged)
        && System.nanoTime() - seenSinceNanos > LOGGED_AFTER_NANOS
        && !kind.equals("starting")
        && stopped.isEmpty()) {
      logged = kind;
      if (trouble.isEmpty()) {
        LOG.log(Level.INFO, "replica {0} is healthy again", self);
      } else {
        LOG.log(Level.WARNING, "replica {0} is not healthy: {1}", self, trouble);
      }
    }
  }
}
