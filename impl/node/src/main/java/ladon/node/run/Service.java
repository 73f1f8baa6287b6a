package ladon.node.run;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.IntConsumer;
import ladon.core.Replica;
import ladon.core.config.Config;
import ladon.core.crypto.Crypto;
import ladon.core.crypto.Signers;
import ladon.core.data.Origin;
import ladon.core.data.Request;
import ladon.core.fact.Fact;
import ladon.core.step.Effect;
import ladon.core.step.Event;
import ladon.node.link.Listener;
import ladon.node.link.Network;
import ladon.node.setup.Charter;
import ladon.node.setup.Option;
import ladon.node.setup.Secrets;
import ladon.node.state.ApplicationFailure;
import ladon.node.state.ApplicationGuard;
import ladon.node.state.Machine;
import ladon.node.store.Store;
import ladon.node.store.Tracer;
import ladon.node.wire.Frame;
import ladon.node.wire.Party;
import ladon.node.wire.SnapshotId;

/**
 * A running replica. It joins the parts: frames go from the network to the core, its steps to the
 * journal, and what they send and confirm from there to the peers and the application.
 */
public final class Service implements AutoCloseable {
  private static final long MAX_UNEXECUTED_BYTES = 64 << 20;
  private static final int QUESTIONS_PER_INSTANCE = 8;

  /** Stopping waits this long for the application, interrupts it, and waits as long again. */
  private static final long APPLICATION_PATIENCE_MS = 5000;

  /** Hashes that have not changed are sent again at one tick in so many. */
  private static final int HASHES_REPEAT_TICKS = 8;

  private final Launch launch;
  private final Config config;
  private final ApplicationGuard application;
  private final Health health;
  private final Shutdown shutdown;
  private final Crypto crypto;
  private final Store store;
  private final boolean forced;
  private final Machine machine;
  private final Network network;
  private final Peers peers;
  private final Monitor monitor;
  private final Comparison comparison;
  private final Desk desk;
  private final Ticker ticker;
  private final Stage<Stage.Task> executor;
  private final Stage<Stage.Task> helper;
  private final Librarian librarian;
  private final Download download;
  private final Journal journal;
  private final Driver driver;
  private final Listener listener;

  private List<Frame.Hashes.Hash> sentHashes = List.of();
  private long ticks;

  private Service(Launch launch, ApplicationGuard application, Health health, Shutdown shutdown)
      throws IOException {
    Charter charter = launch.charter();
    int self = launch.id();
    Party party = Party.replica(self);
    String name = "ladon-replica-" + self;
    Secrets secrets = launch.home().secrets(charter, party);
    Path home = launch.home().of(party);
    this.launch = launch;
    this.config = launch.config();
    this.application = application;
    this.health = health;
    this.shutdown = shutdown;
    this.crypto = charter.crypto(self, secrets);
    this.store =
        shutdown.own(new Store(home, charter, self, launch.loss() != Launch.Loss.UNSTATED));
    this.forced = isForced();
    Tracer tracer = shutdown.own(launch.tracing().open(store));
    this.machine =
        new Machine(
            charter.settings(), application, store.snapshots(), home.resolve("data/results"));
    this.monitor = shutdown.own(new Monitor(self));
    this.network = shutdown.own(new Network(charter, party, secrets));
    this.peers = new Peers(network, config.membership(), self);
    this.comparison = new Comparison(config.membership(), self);
    this.desk =
        new Desk(
            self,
            machine,
            config.limits(),
            this::isSigned,
            () -> comparison.verdict().diverged(),
            this::answer,
            monitor::onLatencyNanos,
            System::nanoTime);
    this.ticker = new Ticker(name + "-watch", shutdown::stop);
    this.executor =
        Stage.ofTasks(name + "-application", MAX_UNEXECUTED_BYTES, shutdown::stop).asDaemon();
    this.helper = Stage.ofTasks(name + "-catch-up", Long.MAX_VALUE, shutdown::stop);
    this.librarian =
        shutdown.own(
            new Librarian(
                store,
                peers::send,
                peers::isCongested,
                helper,
                QUESTIONS_PER_INSTANCE * (config.instances() + 1),
                System::nanoTime));
    this.download =
        new Download(
            config.membership(),
            store.snapshots().download(),
            machine::epoch,
            peers::send,
            this::install);
    this.journal =
        new Journal(
            self,
            store,
            tracer,
            charter.settings().flag(Option.FSYNC),
            this::release,
            monitor::onSyncNanos,
            shutdown::stop);
    this.driver =
        new Driver(self, startApplication(), journal::add, executor::isHalfFull, shutdown::stop);
    this.listener = network.listener(connectParts());
  }

  /** Recovers from the disk, and then takes part. */
  public static Service start(Launch launch) throws IOException {
    ApplicationGuard application = new ApplicationGuard(launch.application());
    Health health = new Health(launch.id(), launch.config(), application);
    Shutdown shutdown = new Shutdown(launch.id(), health::onStopped);
    try {
      Service service = new Service(launch, application, health, shutdown);
      service.begin();
      return service;
    } catch (IOException | RuntimeException | Error e) {
      shutdown.stop(null);
      shutdown.await();
      throw e;
    }
  }

  /** Whether it is to vote although it has lost its data. */
  private boolean isForced() throws IOException {
    if (launch.loss() != Launch.Loss.FORCE_VOTE || !store.isWiped()) {
      return false;
    } else if (store.hasEntered(0) || store.snapshots().latest() != null) {
      throw new IllegalArgumentException(
          "replica %d has begun to abstain; to force it to vote, first move its data/ away again"
              .formatted(launch.id()));
    }
    return true;
  }

  /**
   * Recovers on the application's own thread. The monitor and the ticker start before it, to name
   * an application that hangs.
   */
  private Replica startApplication() throws IOException {
    shutdown.ownThread(ticker::stop, ticker::join);
    shutdown.ownThread(
        () -> {
          executor.stop();
          application.close();
        },
        this::awaitApplication);
    monitor.serve(launch.charter().replicas().get(launch.id()).monitor(), health::trouble);
    ticker.add(health::onTick);
    ticker.start();
    CompletableFuture<Replica> core = new CompletableFuture<>();
    executor.put(
        () -> {
          try {
            core.complete(recover());
          } catch (Throwable e) {
            core.completeExceptionally(e);
          }
        },
        0);
    executor.start();
    return awaitRecovery(core);
  }

  private Replica awaitRecovery(CompletableFuture<Replica> core) throws IOException {
    try {
      return core.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the start was interrupted; " + health.trouble());
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNull(e.getCause());
      if (cause instanceof ApplicationFailure) {
        shutdown.stop(cause);
      }
      Throwable reported = Shutdown.reported(cause);
      if (reported instanceof Error error) {
        throw error;
      } else if (reported instanceof IOException disk) {
        throw disk;
      } else if (reported instanceof RuntimeException unchecked
          && !(reported.getCause() instanceof IOException && reported.equals(cause))) {
        throw unchecked;
      }
      throw new IOException(reported.getMessage(), reported);
    }
  }

  private Inbox connectParts() {
    StallWatch stalls =
        new StallWatch(
            machine, request -> driver.post(new Event.Submit(request)), System::nanoTime);
    Inquiries inquiries = new Inquiries(machine, executor, health::trouble, this::answer);
    Inbox inbox =
        new Inbox(
            driver,
            new Inbox.ForClients(desk, inquiries, stalls),
            new Inbox.ForPeers(peers, librarian, download, helper, comparison),
            this::isSigned,
            shutdown::stop);
    ticker.add(stalls::onTick);
    ticker.add(inquiries::onTick);
    ticker.add(inbox::onTick);
    ticker.add(desk::onTick);
    health.onStarted(
        new Health.Parts(
            driver, peers, machine, comparison, executor::isHalfFull, stalls::stalledMs));
    return inbox;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Stopping reports its own failures.
  private void begin() throws IOException {
    List<Stage<?>> stages = List.of(journal.stage(), helper);
    stages.forEach(stage -> shutdown.ownThread(stage::stop, stage::join));
    shutdown.ownThread(driver::stop, driver::join);
    listener.bind(launch.charter().replicas().get(launch.id()).address());
    monitor.watch(driver::outlook);
    monitor.gauge("blocks", "The length of the executed log", machine::blocks);
    monitor.gauge("peers_connected", "Replicas that this one can send to", peers::connected);
    monitor.counter("transactions", "Executed since the start", machine::transactions);
    monitor.counter("connections_refused", "Closed for a bad key or frame", network::refusals);
    stages.forEach(Stage::start);
    driver.start();
    peers.connect();
    ticker.add(this::compare);
    network
        .failure()
        .whenComplete((never, cause) -> shutdown.stop(Objects.requireNonNull(cause.getCause())));
  }

  /** Brings the application and a new core up to what the disk holds. */
  private Replica recover() throws IOException {
    Origin origin = machine.restore();
    Replica core = new Replica(config, launch.id(), crypto, origin, store.isWiped() && !forced);
    if (forced) {
      core.trustDisk();
    }
    store.recall(
        origin.epoch(),
        fact -> {
          for (Effect effect : core.handle(new Event.Recall(fact))) {
            store.follow(effect);
            if (effect instanceof Effect.Archive archive) {
              machine.archive(archive);
            } else {
              machine.execute((Effect.Confirm) effect, (client, answers) -> {});
            }
          }
        });
    return core;
  }

  /** Jumps to a downloaded snapshot, unless the core has reached its epoch meanwhile. */
  private void install(SnapshotId id) {
    driver.execute(
        () -> {
          if (id.epoch() > driver.epoch() && journal.stage().drain()) {
            CompletableFuture<Replica> next = new CompletableFuture<>();
            executor.put(
                () -> {
                  store.snapshots().adopt(id);
                  next.complete(recover());
                },
                0);
            if (executor.drain()) {
              driver.replace(next.join());
            }
          }
          download.onInstalled();
        });
  }

  /** Carries out an effect whose step is on disk. */
  private void release(Effect effect) {
    if (effect instanceof Effect.Broadcast broadcast) {
      peers.broadcast(broadcast.message());
    } else if (effect instanceof Effect.Send send) {
      peers.send(send.to(), new Frame.Peer(send.message()));
    } else if (effect instanceof Effect.Persist persist
        && persist.fact() instanceof Fact.RolledBack) {
      health.onRolledBack();
    } else if (effect instanceof Effect.Serve serve) {
      librarian.serve(serve);
    } else if (effect instanceof Effect.Confirm confirm) {
      executor.put(() -> machine.execute(confirm, desk::onExecuted), confirm.batch().heapBytes());
    } else if (effect instanceof Effect.Archive archive) {
      executor.put(
          () -> {
            machine.archive(archive);
            forEachClient(desk::greet);
          },
          1);
    }
  }

  /** Sends its hashes, and stops at the next tick if they are outvoted: peers have them by then. */
  private void compare() {
    Comparison.Verdict before = comparison.verdict();
    if (!before.outvoted().isEmpty()) {
      long restored = machine.unfaithfulRestore();
      throw new ApplicationFailure(
          "diverged: %s, so %s%s"
              .formatted(
                  before.outvoted(),
                  restored < 0
                      ? "its application is not deterministic, or not the same as theirs"
                      : "it seems that " + Machine.unfaithful(restored),
                  machine.splitNote()));
    }
    List<Frame.Hashes.Hash> own = machine.hashes().recent();
    if (!own.equals(sentHashes) || ++ticks % HASHES_REPEAT_TICKS == 0) {
      sentHashes = own;
      peers.sendToConnected(new Frame.Hashes(own));
    }
    Signers diverged = comparison.compare(own).diverged();
    if (!diverged.equals(before.diverged())) {
      forEachClient(desk::warn);
    }
  }

  private void forEachClient(IntConsumer action) {
    listener.parties().stream().filter(Party::isClient).mapToInt(Party::id).forEach(action);
  }

  private boolean isSigned(Request request) {
    return crypto.verifyClient(request.client(), request.body(), request.signature());
  }

  private void answer(Party client, Frame frame) {
    listener.send(client, frame);
  }

  /** Waits for the application's thread, but not for a call that will not return. */
  private void awaitApplication() throws InterruptedException {
    while (!executor.join(APPLICATION_PATIENCE_MS)) {
      ApplicationGuard.Call call = application.current();
      if (call != null) {
        String hang = call.toString();
        executor.interrupt();
        boolean ended = executor.join(APPLICATION_PATIENCE_MS);
        throw new ApplicationFailure(
            hang + (ended ? ", and had to be interrupted" : ", and its thread is left behind"));
      }
    }
  }

  /** What keeps this replica from serving, or nothing. */
  public String trouble() {
    return health.trouble();
  }

  public Machine machine() {
    return machine;
  }

  /** Completes when all is closed, exceptionally if a failure was the cause. */
  public CompletableFuture<Void> stopped() {
    return shutdown.stopped();
  }

  /** Stops and waits, unless it is the application that calls, for which it would wait in turn. */
  @Override
  public void close() {
    if (executor.isCurrentThread()) {
      shutdown.stop(new ApplicationFailure("the application called close() on its own replica"));
    } else {
      shutdown.stop(null);
      shutdown.await();
    }
  }
}
