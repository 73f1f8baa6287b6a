package ladon.node.run;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import ladon.core.config.Limits;
import ladon.core.crypto.Signers;
import ladon.core.data.Request;
import ladon.node.state.Machine;
import ladon.node.wire.Answer;
import ladon.node.wire.Bundle;
import ladon.node.wire.Frame;
import ladon.node.wire.Frame.Refusal.Reason;
import ladon.node.wire.Party;
import org.jspecify.annotations.Nullable;

/**
 * A replica's dealings with clients. It answers what has been executed, refuses what can never be
 * ordered, and lets each client cause only so much work that orders nothing new.
 */
final class Desk {
  private static final System.Logger LOG = System.getLogger(Desk.class.getName());

  /** What a small frame to the client, and a check of its signature, are charged. */
  private static final long REPLY_BYTES = 4 << 10;

  private static final long SIGNATURE_BYTES = 32 << 10;

  /** For so long after another client's bundle, a client counts as having company. */
  private static final long CROWDED_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** What is to become of a client's frame. */
  enum Outcome {
    ORDER,
    HANDLED,
    OVER_BUDGET
  }

  private final int self;
  private final Machine machine;
  private final Limits limits;
  private final Predicate<Request> isSigned;
  private final Supplier<Signers> diverged;
  private final BiConsumer<Party, Frame> send;
  private final LongConsumer onLatencyNanos;
  private final LongSupplier clockNanos;
  private final Map<Integer, ClientAccount> accounts = new ConcurrentHashMap<>();
  private int lastClient = -1;
  private long crowdedUntilNanos;

  Desk(
      int self,
      Machine machine,
      Limits limits,
      Predicate<Request> isSigned,
      Supplier<Signers> diverged,
      BiConsumer<Party, Frame> send,
      LongConsumer onLatencyNanos,
      LongSupplier clockNanos) {
    this.clockNanos = clockNanos;
    this.self = self;
    this.machine = machine;
    this.limits = limits;
    this.isSigned = isSigned;
    this.diverged = diverged;
    this.send = send;
    this.onLatencyNanos = onLatencyNanos;
  }

  /** Tells a client the epoch and its next sequence number, and any warnings. */
  void greet(int client) {
    answer(client, List.of());
    if (accountOf(client).isShared() || diverged.get().count() > 0) {
      warn(client);
    }
  }

  void warn(int client) {
    send.accept(
        Party.client(client),
        new Frame.Warnings(
            machine.epoch(), machine.next(client), accountOf(client).isShared(), diverged.get()));
  }

  /** Says whether the client may have an inquiry answered. */
  boolean admitInquiry(int client) {
    ClientAccount account = accountOf(client);
    boolean may = !account.waste.isSpent();
    if (may) {
      account.waste.charge(SIGNATURE_BYTES);
    }
    return may;
  }

  /** Only the first arrival of a number that can be ordered is free. */
  Outcome onSubmit(Request request) throws IOException {
    int client = request.client();
    ClientAccount account = accountOf(client);
    if (account.onNonce(Bundle.nonceOf(request.payload()))) {
      LOG.log(
          Level.WARNING,
          "replica {0}: two processes use the key of client {1} at once; give each its own",
          self,
          String.valueOf(client));
      warn(client);
    }
    Reason flaw = flawOf(request);
    boolean open = flaw == null && !machine.isUsed(client, request.sequence());
    if (open && mustWaitItsTurn(request, account)) {
      return Outcome.OVER_BUDGET;
    } else if (!open || !account.onArrival(request.sequence(), machine.next(client))) {
      if (account.waste.isSpent()) {
        return Outcome.OVER_BUDGET;
      }
      account.waste.charge((open ? SIGNATURE_BYTES : REPLY_BYTES) + request.sizeBytes() / 4);
    }
    if (flaw != null) {
      refuse(request, flaw);
      // The core may be further than the application, and checks the number first.
      return flaw == Reason.FAR_AHEAD ? Outcome.ORDER : Outcome.HANDLED;
    } else if (!open) {
      answerAgain(request, account);
    } else if (isSigned.test(request)) {
      return Outcome.ORDER;
    } else {
      account.waste.charge(SIGNATURE_BYTES);
      refuse(request, Reason.WRONG_SIGNATURE);
    }
    return Outcome.HANDLED;
  }

  /** A client whose results have been large gets one bundle at a time, while others are about. */
  private boolean mustWaitItsTurn(Request request, ClientAccount account) {
    synchronized (this) {
      if (request.client() != lastClient) {
        long now = clockNanos.getAsLong();
        crowdedUntilNanos = lastClient < 0 ? now : now + CROWDED_NANOS;
        lastClient = request.client();
      }
    }
    return isCrowded()
        && account.results.isSpent()
        && request.sequence() > machine.next(request.client());
  }

  private synchronized boolean isCrowded() {
    return lastClient >= 0 && crowdedUntilNanos - clockNanos.getAsLong() > 0;
  }

  /**
   * For a request that is to be ordered: runs {@code order} once it is near enough to its client's
   * executed ones, or else {@code drop}. Either may run later, on another thread.
   */
  void inTurn(Request request, Runnable order, Runnable drop) {
    ClientAccount account = accountOf(request.client());
    if (flawOf(request) == Reason.FAR_AHEAD && !isCrowded()) {
      order.run();
    } else if (flawOf(request) != null
        || !account.slowStart.hold(request.sequence(), order, drop)) {
      drop.run();
    } else {
      release(request.client(), account);
    }
  }

  private void release(int client, ClientAccount account) {
    long limit = account.results.isSpent() ? 1 : account.slowStart.limit();
    account.slowStart.release(isCrowded() ? machine.next(client) + limit : Long.MAX_VALUE);
  }

  void onTick() {
    accounts.forEach(
        (client, account) -> {
          release(client, account);
          account.slowStart.dropOverdue();
        });
  }

  /** The core's window starts no later than the next number, and it keeps two windows' worth. */
  private @Nullable Reason flawOf(Request request) {
    if (request.sequence() < 0) {
      return Reason.NEGATIVE_SEQUENCE;
    } else if (request.sizeBytes() > limits.batchBytes()) {
      return Reason.TOO_LARGE;
    }
    long ahead = request.sequence() - machine.next(request.client());
    return ahead >= 2L * limits.clientWindow() ? Reason.FAR_AHEAD : null;
  }

  private void refuse(Request request, Reason reason) {
    if (reason != Reason.FAR_AHEAD || !machine.isRestoring()) {
      send.accept(
          Party.client(request.client()),
          new Frame.Refusal(
              machine.epoch(),
              machine.next(request.client()),
              request.sequence(),
              Bundle.nonceOf(request.payload()),
              reason));
    }
  }

  private void answerAgain(Request request, ClientAccount account) throws IOException {
    Answer known = machine.answerTo(request.client(), request.sequence());
    // Half restored, it would take an answer that is still to be read for forgotten.
    if (known != null && !machine.isRestoring()) {
      account.waste.charge(known.results().length());
      answer(request.client(), List.of(known));
    }
  }

  void onExecuted(int client, List<Answer> answers) {
    ClientAccount account = accountOf(client);
    for (Answer each : answers) {
      account.results.charge(each.results().length());
      account.slowStart.onExecuted(each.sequence(), each.results().length());
      long nanos = account.onExecuted(each.sequence());
      if (nanos >= 0) {
        onLatencyNanos.accept(nanos);
      }
    }
    answer(client, answers);
    release(client, account);
  }

  private void answer(int client, List<Answer> answers) {
    send.accept(
        Party.client(client), new Frame.Answers(machine.epoch(), machine.next(client), answers));
  }

  private ClientAccount accountOf(int client) {
    return accounts.computeIfAbsent(client, key -> new ClientAccount(limits, clockNanos));
  }
}
