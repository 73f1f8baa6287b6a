package ladon.node.link;

import io.netty.channel.EventLoopGroup;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.util.concurrent.EventExecutor;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLException;
import ladon.node.setup.Address;
import ladon.node.setup.Charter;
import ladon.node.setup.Quote;
import ladon.node.setup.Secrets;
import ladon.node.wire.BadFrame;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;
import ladon.node.wire.Party;

/** One party's network threads, on which all its connections live. */
public final class Network implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Network.class.getName());
  private static final int CLOSE_SECONDS = 5;
  private static final int CORES_PER_THREAD = 4;
  private static final int ALLOWANCE_FRAMES = 2;
  private static final long WARNING_GAP_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Charter charter;
  private final Party self;
  private final Codec codec;
  private final Tls tls;
  private final Names names;
  private final Frame.Hello hello;
  private final EventLoopGroup loops;
  private final Map<Party, Allowance> allowances = new ConcurrentHashMap<>();
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private final AtomicBoolean closing = new AtomicBoolean();
  private final AtomicLong refusals = new AtomicLong();
  private volatile String lastRefusal = "";
  private final AtomicLong refusalLoggedAtNanos =
      new AtomicLong(System.nanoTime() - WARNING_GAP_NANOS);
  private final AtomicLong faultLoggedAtNanos = new AtomicLong(refusalLoggedAtNanos.get());
  private final CompletableFuture<Void> failure = new CompletableFuture<>();

  public Network(Charter charter, Party self, Secrets secrets) throws IOException {
    this(charter, self, secrets, Names.SYSTEM);
  }

  Network(Charter charter, Party self, Secrets secrets, Names names) throws IOException {
    this.names = names;
    this.charter = charter;
    this.self = self;
    this.codec = new Codec(charter.config());
    this.tls = new Tls(charter, secrets);
    this.hello = new Frame.Hello(charter.fingerprint());
    int threads =
        self.isClient()
            ? 1
            : Math.max(
                Math.min(
                    Runtime.getRuntime().availableProcessors() / CORES_PER_THREAD,
                    charter.replicas().size()),
                1);
    this.loops =
        Transport.threads(threads, "ladon-" + self.toString().replace(' ', '-') + "-network");
    for (EventExecutor loop : loops) {
      loop.terminationFuture().addListener(ended -> onThreadEnded());
    }
  }

  /** What accepts replicas and clients, once it is {@linkplain Listener#bind bound}. */
  public Listener listener(Receiver receiver) {
    Listener listener = new Listener(this, loops, receiver);
    listeners.add(listener);
    return listener;
  }

  /** A connection to a replica, which stays open once {@linkplain Dialler#connect asked to}. */
  public Dialler dialler(int replica, Receiver receiver) {
    long backlogBytes =
        self.isClient()
            ? charter.config().limits().clientBytes()
            : (long) Dialler.BACKLOG_FRAMES * codec.maxFrameBytes();
    return new Dialler(
        this,
        loops.next(),
        Party.replica(replica),
        charter.replicas().get(replica).address(),
        new Backlog(backlogBytes),
        receiver);
  }

  /** Runs short tasks on one of the network's threads. */
  public EventExecutor executor() {
    return loops.next();
  }

  /** How many connections this end has closed for what the other did. */
  public long refusals() {
    return refusals.get();
  }

  /** Who was last refused and why, or nothing. */
  public String lastRefusal() {
    return lastRefusal;
  }

  /**
   * Fails if a thread of the network dies, or meets an Error such as a lack of memory. Otherwise it
   * never completes.
   */
  public CompletableFuture<Void> failure() {
    return failure.copy();
  }

  private void onThreadEnded() {
    if (!closing.get()) {
      IllegalStateException died = new IllegalStateException("a network thread has died");
      LOG.log(Level.ERROR, "{0}: {1}", self, died.getMessage());
      failure.completeExceptionally(died);
    }
  }

  /** Peers come and go all the time, but a refusal or a fault here is worth attention. */
  void onClosing(Object peer, Throwable thrown) {
    Throwable cause = thrown;
    boolean refused = false;
    for (Throwable each = thrown; each != null; each = each.getCause()) {
      cause = each;
      refused |=
          each instanceof BadFrame
              || each instanceof SSLException
              || each instanceof CertificateException;
    }
    String text = Quote.message(String.valueOf(refused ? cause.getMessage() : cause));
    if (cause instanceof Error || !(refused || cause instanceof IOException)) {
      if (isDue(faultLoggedAtNanos)) {
        String at = cause.getStackTrace().length == 0 ? "" : " in " + cause.getStackTrace()[0];
        LOG.log(
            Level.ERROR,
            "{0} dropped its connection with {1}, for a fault of its own: {2}",
            self,
            peer,
            text + at);
      }
      if (cause instanceof Error) {
        failure.completeExceptionally(cause);
      }
    } else if (refused) {
      // That exception's text is all that a stranger sent.
      lastRefusal =
          peer + ": " + (cause instanceof NotSslRecordException ? "it does not speak TLS" : text);
      refusals.incrementAndGet();
      if (isDue(refusalLoggedAtNanos)) {
        LOG.log(Level.WARNING, "{0} closed the connection with {1}", self, lastRefusal);
      }
    }
  }

  private static boolean isDue(AtomicLong lastNanos) {
    long last = lastNanos.get();
    long now = System.nanoTime();
    return now - last >= WARNING_GAP_NANOS && lastNanos.compareAndSet(last, now);
  }

  void onUnknownHost(Address address) {
    LOG.log(Level.WARNING, "{0} cannot reach {1}: the host is unknown", self, address);
  }

  Allowance allowanceOf(Party party) {
    return allowances.computeIfAbsent(
        party, key -> new Allowance((long) ALLOWANCE_FRAMES * codec.maxFrameBytes()));
  }

  Names names() {
    return names;
  }

  Party self() {
    return self;
  }

  Codec codec() {
    return codec;
  }

  Tls tls() {
    return tls;
  }

  Frame.Hello hello() {
    return hello;
  }

  /** Closes every connection, and waits for that unless called from a thread of the network. */
  @Override
  public void close() {
    if (!closing.getAndSet(true)) {
      try {
        loops.execute(this::shutDown);
      } catch (RejectedExecutionException threadHasDied) {
        shutDown();
      }
    }
    for (EventExecutor loop : loops) {
      if (loop.inEventLoop()) {
        return;
      }
    }
    loops.terminationFuture().awaitUninterruptibly();
  }

  /** Runs on a thread of the network, so that no connection is half opened when that stops. */
  @SuppressWarnings("FutureReturnValueIgnored") // It is the future that close waits for.
  private void shutDown() {
    listeners.forEach(Listener::stopAccepting);
    loops.shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS);
  }
}
