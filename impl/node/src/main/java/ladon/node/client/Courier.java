package ladon.node.client;

import io.netty.util.concurrent.EventExecutor;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import ladon.core.client.Routing;
import ladon.core.crypto.Bytes;
import ladon.core.data.Membership;
import ladon.core.data.Request;
import ladon.crypto.Ed25519Key;
import ladon.node.link.Dialler;
import ladon.node.link.Network;
import ladon.node.link.Receiver;
import ladon.node.setup.Charter;
import ladon.node.setup.Secrets;
import ladon.node.wire.Answer;
import ladon.node.wire.BadFrame;
import ladon.node.wire.Bundle;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;
import ladon.node.wire.Frame.Refusal.Reason;
import ladon.node.wire.Party;

/**
 * Numbers, signs and sends parcels, and believes f+1 matching replies. All but {@link #submit},
 * {@link #inquire}, {@link #diagnosis} and {@link #close} runs on the network's one thread.
 */
// Scheduled tasks are guarded, and end with their executor.
@SuppressWarnings("FutureReturnValueIgnored")
public final class Courier implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Courier.class.getName());
  private static final long TICK_MS = 100;
  private static final Duration ROOM_PATIENCE = Duration.ofSeconds(30);

  /** While results differ, the replicas that have not answered get so many more tries. */
  private static final int TRIES_FOR_AGREEMENT = 3;

  private static final String SHARED = "another process is using this client's key";
  private static final SecureRandom RANDOM = new SecureRandom();

  private static final class Sent {
    final Parcel parcel;
    final Replies replies;
    final long atNanos = System.nanoTime();
    byte[] frame;
    long triedAtNanos = atNanos;
    int retries;

    Sent(Parcel parcel, byte[] frame, Replies replies) {
      this.parcel = parcel;
      this.frame = frame;
      this.replies = replies;
    }
  }

  private final Charter charter;
  private final Membership membership;
  private final int id;
  private final Ed25519Key key;
  private final Network network;
  private final EventExecutor thread;
  private final Hopper hopper;
  private final Numbering numbering;
  private final Statuses statuses;
  private final List<Dialler> replicas = new ArrayList<>();
  private final TreeMap<Long, Sent> sent = new TreeMap<>();
  private final Latency latency = new Latency();
  private final BitSet rejecting = new BitSet();

  private String lastRejection = "";
  private long nonce = newNonce();
  private long sentAtNanos;
  private boolean lingering;
  private volatile boolean keyWasShared;

  public Courier(Charter charter, int id, Secrets secrets) throws IOException {
    this.charter = charter;
    this.membership = charter.config().membership();
    this.id = id;
    this.key = new Ed25519Key(secrets.signing().isEmpty() ? Bytes.EMPTY : secrets.signing().get(0));
    if (!charter.clients().get(id).signing().contains(key.publicKey())) {
      throw new IllegalArgumentException("cluster.toml lists another key for client " + id);
    }
    this.numbering = new Numbering(membership);
    this.statuses = new Statuses(membership, replicas);
    this.network = new Network(charter, Party.client(id), secrets);
    this.thread = network.executor();
    this.hopper =
        new Hopper(
            charter.config().limits(),
            ROOM_PATIENCE,
            () -> thread.execute(guarded(this::dispatch)),
            parcel -> thread.execute(guarded(() -> empty(parcel))),
            this::diagnosis);
    for (int replica = 0; replica < membership.replicas(); replica++) {
      replicas.add(network.dialler(replica, new FromReplica()));
    }
    network.failure().whenComplete((never, cause) -> onFailure(cause));
    replicas.forEach(Dialler::connect);
    thread.scheduleWithFixedDelay(guarded(this::onTick), TICK_MS, TICK_MS, TimeUnit.MILLISECONDS);
  }

  public CompletableFuture<byte[]> submit(byte[] transaction) {
    // The network's thread makes room, so it must never wait for any.
    return hopper.add(transaction, !thread.inEventLoop());
  }

  /** Asks one replica how it is doing. The answer may never come. */
  public CompletableFuture<Frame.Standing> inquire(int replica) {
    return statuses.inquire(replica);
  }

  /** Says what is known of why answers may not be coming. */
  public String diagnosis() {
    String refusal = network.lastRefusal();
    return connected()
        + " of "
        + replicas.size()
        + " replicas are reachable"
        + (refusal.isEmpty() ? "" : "; the last refused connection was with " + refusal)
        + (keyWasShared ? "; " + SHARED + ", or has been" : "");
  }

  private int connected() {
    int count = 0;
    for (Dialler replica : replicas) {
      count += replica.isConnected() ? 1 : 0;
    }
    return count;
  }

  /** The replicas that are left are then no quorum. */
  private boolean isRejected() {
    return rejecting.cardinality() >= membership.weakQuorum();
  }

  private String rejection() {
    return "replicas %s refuse client %d; %s".formatted(rejecting, id, lastRejection);
  }

  private static long newNonce() {
    return RANDOM.nextLong() | 1;
  }

  /** A failure of the client's own would otherwise end a task unseen, and leave callers waiting. */
  private Runnable guarded(Runnable task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException | Error e) {
        onFailure(e);
      }
    };
  }

  private void onFailure(Throwable cause) {
    IllegalStateException failure =
        new IllegalStateException(
            "client " + id + " has failed, and what it had sent may yet be executed: " + cause,
            cause);
    failAll(hopper.close(failure), failure);
    LOG.log(Level.ERROR, failure.getMessage(), cause);
  }

  private void failAll(List<Parcel> unsent, Throwable cause) {
    failSent(cause);
    unsent.forEach(parcel -> parcel.fail(cause));
    statuses.close(cause);
  }

  /**
   * Sends what the window allows. A parcel goes at once if nothing is on its way. None goes while
   * too few replicas could answer, so that what is given up meanwhile is never executed.
   */
  private void dispatch() {
    if (isRejected()) {
      for (Parcel parcel : hopper.drain()) {
        parcel.fail(new IllegalArgumentException("the transaction was not sent: " + rejection()));
      }
      return;
    } else if (hopper.isEmpty() || !numbering.isKnown() || connected() < membership.weakQuorum()) {
      return;
    }
    long lingerNanos = latency.lingerNanos();
    while (sent.isEmpty()
        || numbering.peek() - sent.firstKey() < charter.config().limits().clientWindow()) {
      long waitNanos = sent.isEmpty() ? 0 : sentAtNanos + lingerNanos - System.nanoTime();
      Hopper.Taken taken = hopper.take(waitNanos <= 0);
      if (taken == null) {
        if (!lingering && !hopper.isEmpty()) {
          lingering = true;
          thread.schedule(guarded(this::onLingered), waitNanos, TimeUnit.NANOSECONDS);
        }
        return;
      }
      send(taken, numbering.take());
    }
  }

  private void onLingered() {
    lingering = false;
    dispatch();
  }

  private void send(Hopper.Taken taken, long sequence) {
    // Entered first, so that a failure to make the frame reaches the parcel's callers.
    Sent entry = new Sent(taken.parcel(), new byte[0], new Replies(replicas.size(), nonce));
    entry.parcel.sequence = sequence;
    sent.put(sequence, entry);
    Request request = sign(sequence, taken.transactions());
    entry.frame = Codec.encode(new Frame.Submit(request));
    sentAtNanos = entry.atNanos;
    Dialler leader = replicas.get(Routing.likelyLeader(membership, numbering.epoch(), request));
    if (leader.isConnected()) {
      leader.sendIfConnected(entry.frame);
    } else {
      sendToAll(entry);
    }
  }

  private Request sign(long sequence, List<byte[]> transactions) {
    Bytes payload = Bundle.pack(nonce, sent.firstKey(), transactions);
    return new Request(
        id, sequence, payload, key.sign(charter.id(), new Request.Body(id, sequence, payload)));
  }

  /**
   * Puts an empty bundle in the place of one that nobody waits for. Its number must still be used,
   * by either, or the replicas' window would never move past it.
   */
  private void empty(Parcel parcel) {
    Sent entry = sent.get(parcel.sequence);
    if (entry != null && entry.parcel == parcel) {
      entry.frame = Codec.encode(new Frame.Submit(sign(parcel.sequence, List.of())));
    }
  }

  private void onTick() {
    long now = System.nanoTime();
    for (Sent entry : sent.values()) {
      if (now - entry.triedAtNanos > latency.retryNanos(entry.retries)) {
        entry.triedAtNanos = now;
        entry.retries++;
        entry.replies.forgetRefusals();
        sendToAll(entry);
      }
    }
    statuses.onTick();
    fillLostNumbers();
    dispatch();
  }

  /**
   * Sends empty bundles under the numbers that the replicas have lost, or their window would never
   * move again. That can execute nothing. Two windows or more are left to their refusal.
   */
  private void fillLostNumbers() {
    long first = numbering.firstLost(sent::containsKey);
    long window = charter.config().limits().clientWindow();
    long oldest = sent.isEmpty() ? numbering.peek() : sent.firstKey();
    if (first < 0 || oldest - first >= 2 * window || isRejected()) {
      return;
    }
    LOG.log(
        Level.WARNING,
        "client %d: a quorum of the replicas lack bundle %d, which was answered, so they seem to have lost part of the log; what they lost is not sent again"
            .formatted(id, first));
    for (long number = first; number < Math.min(numbering.peek(), first + window); number++) {
      if (!sent.containsKey(number)) {
        send(new Hopper.Taken(new Parcel(), List.of()), number);
      }
    }
  }

  private void sendToAll(Sent entry) {
    for (Dialler replica : replicas) {
      if (!replica.isCongested()) {
        replica.sendIfConnected(entry.frame);
      }
    }
  }

  private final class FromReplica implements Receiver {
    @Override
    public void onOpen(Party party) {
      rejecting.clear(party.id());
      statuses.onOpen(party.id());
    }

    @Override
    public void onRejected(Party party, String why) {
      rejecting.set(party.id());
      lastRejection = "of %s: %s".formatted(party, why);
      if (isRejected()) {
        restart(
            new IllegalStateException(
                "it is unknown whether the transaction was executed: " + rejection()));
        dispatch();
      }
    }

    @Override
    public void onFrame(Party from, Frame frame, Runnable done) {
      int replica = from.id();
      if (frame instanceof Frame.Answers answers) {
        guarded(() -> onAnswers(replica, answers)).run();
      } else if (frame instanceof Frame.Refusal refusal) {
        guarded(() -> onRefusal(replica, refusal)).run();
      } else if (frame instanceof Frame.Warnings warnings) {
        onWarnings(replica, warnings);
      } else if (frame instanceof Frame.Standing standing) {
        statuses.onStanding(replica, standing);
      } else {
        throw new BadFrame("a frame that is not for a client");
      }
      done.run();
    }
  }

  private void onWarnings(int replica, Frame.Warnings warnings) {
    statuses.onWarnings(replica, warnings);
    if (!keyWasShared && statuses.isKeyShared()) {
      keyWasShared = true;
      LOG.log(Level.WARNING, "client " + id + ": " + SHARED + "; give each its own");
    }
  }

  private void onAnswers(int replica, Frame.Answers answers) {
    numbering.onWord(replica, answers.epoch(), answers.next());
    answers.answers().forEach(answer -> onAnswer(replica, answer));
    dispatch();
  }

  private void onAnswer(int replica, Answer answer) {
    Sent entry = sent.get(answer.sequence());
    if (entry == null) {
      return;
    } else if (entry.replies.add(replica, answer) >= membership.weakQuorum()) {
      sent.remove(answer.sequence());
      onBelieved(entry, answer);
    } else if (entry.retries >= TRIES_FOR_AGREEMENT
        && entry.replies.count(Replies.Kind.EXECUTED) >= replicas.size() - membership.faults()) {
      sent.remove(answer.sequence());
      fail(
          entry.parcel,
          new IllegalStateException(
              "the transaction was executed, but no f+1 replicas agree on its result: the"
                  + " application is not deterministic"));
    }
  }

  private void onBelieved(Sent entry, Answer answer) {
    switch (entry.replies.kindOf(answer)) {
      case TAKEN -> {
        if (!hopper.putBack(entry.parcel)) {
          fail(entry.parcel, closing());
        }
      }
      case FORGOTTEN ->
          fail(
              entry.parcel,
              new IllegalStateException(
                  "it is unknown whether the transaction was executed, and it is not sent again:"
                      + " the replicas no longer remember which bundle took its number, as happens"
                      + " when another process uses the key of client "
                      + id));
      default -> {
        latency.onAnswer(System.nanoTime() - entry.atNanos, entry.retries);
        hopper.release(entry.parcel);
        entry.parcel.complete(answer);
      }
    }
  }

  /** A correct replica that lags also finds a number far ahead, so that takes a quorum's word. */
  private void onRefusal(int replica, Frame.Refusal refusal) {
    numbering.onWord(replica, refusal.epoch(), refusal.next());
    Sent entry = sent.get(refusal.sequence());
    int needed =
        refusal.reason() == Reason.FAR_AHEAD ? membership.quorum() : membership.weakQuorum();
    if (entry == null || entry.replies.add(replica, refusal) < needed) {
      return;
    }
    RuntimeException cause = Replies.errorFor(refusal, id);
    if (refusal.reason() == Reason.TOO_LARGE) {
      empty(entry.parcel);
      entry.replies.forgetRefusals();
      fail(entry.parcel, cause);
    } else {
      // The others would fare alike.
      restart(cause);
      dispatch();
    }
  }

  /** Fails all that was sent. Under a new nonce its numbers can be used again. */
  private void restart(Throwable cause) {
    nonce = newNonce();
    numbering.restart();
    failSent(cause);
  }

  private void fail(Parcel parcel, Throwable cause) {
    hopper.release(parcel);
    parcel.fail(cause);
  }

  private void failSent(Throwable cause) {
    List<Sent> all = List.copyOf(sent.values());
    sent.clear();
    all.forEach(entry -> fail(entry.parcel, cause));
  }

  private static CancellationException closing() {
    return new CancellationException("the client was closed");
  }

  /** Disconnects, and cancels what is unanswered. A second call must not follow. */
  @Override
  public void close() {
    List<Parcel> unsent = hopper.close(new IllegalStateException("the client is closed"));
    try {
      thread.execute(() -> failAll(unsent, closing()));
    } catch (RejectedExecutionException threadHasDied) {
      failAll(unsent, closing());
    }
    network.close();
  }
}
