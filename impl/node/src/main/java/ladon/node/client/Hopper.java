package ladon.node.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import ladon.core.config.Limits;
import ladon.node.wire.Bundle;
import org.jspecify.annotations.Nullable;

/**
 * Where callers put transactions. It packs them into parcels, makes callers wait for room, and lets
 * go of what they give up.
 */
final class Hopper {
  /** Small enough that a block holds many, and large enough that the signature costs little. */
  private static final int PARCEL_BYTES = 256 << 10;

  /** What a request adds to its bundle, at most. */
  private static final int REQUEST_BYTES = 128;

  /** Charged to each transaction for its objects. */
  private static final int OVERHEAD_BYTES = 64;

  /** Set during the callbacks of a time-out, whose one thread makes the room for all callers. */
  private static final ThreadLocal<Boolean> GIVING_UP = ThreadLocal.withInitial(() -> false);

  /** A parcel on its way out, and the transactions in it that are still wanted. */
  record Taken(Parcel parcel, List<byte[]> transactions) {}

  /** A transaction's result. A caller who completes it in any way gives the transaction up. */
  final class Submission extends CompletableFuture<byte[]> {
    /** Both are null once nobody waits for it. */
    private byte @Nullable [] transaction;

    private @Nullable Parcel parcel;

    @Override
    public boolean complete(byte[] value) {
      return giveUp(() -> super.complete(value));
    }

    @Override
    public boolean completeExceptionally(Throwable cause) {
      return giveUp(() -> super.completeExceptionally(cause));
    }

    @Override
    public boolean cancel(boolean mayInterrupt) {
      return giveUp(() -> super.cancel(mayInterrupt));
    }

    void succeed(byte[] result) {
      super.complete(result);
    }

    void fail(Throwable cause) {
      super.completeExceptionally(cause);
    }

    private boolean giveUp(BooleanSupplier completion) {
      onGivenUp(this);
      boolean outer = GIVING_UP.get();
      GIVING_UP.set(true);
      try {
        return completion.getAsBoolean();
      } finally {
        GIVING_UP.set(outer);
      }
    }
  }

  private final int maxParcelBytes;
  private final long maxUnansweredBytes;
  private final Duration patience;
  private final Runnable onWork;
  private final Consumer<Parcel> onAbandoned;
  private final Supplier<String> diagnosis;
  private final Deque<Parcel> parcels = new ArrayDeque<>();
  private long unansweredBytes;
  private long freedAtNanos = System.nanoTime();
  private @Nullable RuntimeException closed;

  /**
   * Makes an empty one.
   *
   * @param patience how long a caller waits while no room at all is made
   * @param onWork is run whenever a parcel is begun, and so whenever one is full
   * @param onAbandoned gets a taken parcel once all its transactions are given up
   */
  Hopper(
      Limits limits,
      Duration patience,
      Runnable onWork,
      Consumer<Parcel> onAbandoned,
      Supplier<String> diagnosis) {
    this.maxParcelBytes = limits.batchBytes() - REQUEST_BYTES;
    this.maxUnansweredBytes = limits.clientBytes() / 2;
    this.patience = patience;
    this.onWork = onWork;
    this.onAbandoned = onAbandoned;
    this.diagnosis = diagnosis;
  }

  synchronized CompletableFuture<byte[]> add(byte[] transaction, boolean mayWait) {
    int bytes = Integer.BYTES + transaction.length;
    if (transaction.length > maxParcelBytes - Bundle.HEAD_BYTES - Integer.BYTES) {
      return CompletableFuture.failedFuture(
          new IllegalArgumentException(
              "a transaction of %d bytes is too large; batch-bytes allows %d"
                  .formatted(
                      transaction.length, maxParcelBytes - Bundle.HEAD_BYTES - Integer.BYTES)));
    }
    try {
      if (mayWait && unansweredBytes >= maxUnansweredBytes && !GIVING_UP.get()) {
        awaitRoom();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return CompletableFuture.failedFuture(e);
    } catch (TimeoutException e) {
      return CompletableFuture.failedFuture(e);
    }
    if (closed != null) {
      return CompletableFuture.failedFuture(closed);
    }
    Parcel open = parcels.peekLast();
    if (open == null
        || open.submissions.size() == Bundle.MAX_TRANSACTIONS
        || open.bytes + bytes > Math.min(PARCEL_BYTES, maxParcelBytes)) {
      open = new Parcel();
      parcels.add(open);
      onWork.run();
    }
    Submission submission = new Submission();
    submission.transaction = transaction;
    submission.parcel = open;
    open.submissions.add(submission);
    open.wanted++;
    open.bytes += bytes;
    charge(open, bytes + OVERHEAD_BYTES);
    return submission;
  }

  private void awaitRoom() throws InterruptedException, TimeoutException {
    long start = System.nanoTime();
    while (unansweredBytes >= maxUnansweredBytes && closed == null) {
      long since = freedAtNanos - start > 0 ? freedAtNanos : start;
      long leftNanos = since + patience.toNanos() - System.nanoTime();
      if (leftNanos <= 0) {
        throw new TimeoutException(
            "the transaction was not sent: half of client-bytes is unanswered, and no answer has come for %d s; %s"
                .formatted(patience.toSeconds(), diagnosis.get()));
      }
      TimeUnit.NANOSECONDS.timedWait(this, leftNanos);
    }
  }

  /** The oldest parcel, if it is full or {@code evenIfOpen}. */
  synchronized @Nullable Taken take(boolean evenIfOpen) {
    Parcel parcel = parcels.size() > 1 || evenIfOpen ? parcels.poll() : null;
    if (parcel == null) {
      return null;
    }
    parcel.taken = true;
    parcel.submissions.removeIf(submission -> submission.transaction == null);
    List<byte[]> transactions = new ArrayList<>(parcel.submissions.size());
    parcel.submissions.forEach(submission -> transactions.add(submission.transaction));
    return new Taken(parcel, transactions);
  }

  /** Takes back a parcel that is known not to have been executed, to go first. */
  synchronized boolean putBack(Parcel parcel) {
    boolean wanted = parcel.wanted > 0 && closed == null;
    if (wanted) {
      parcel.taken = false;
      parcels.addFirst(parcel);
    }
    return wanted;
  }

  synchronized boolean isEmpty() {
    return parcels.isEmpty();
  }

  /** Frees a parcel's room, and its transactions. It may be repeated. */
  synchronized void release(Parcel parcel) {
    for (Submission submission : parcel.submissions) {
      submission.transaction = null;
      submission.parcel = null;
    }
    parcel.wanted = 0;
    charge(parcel, -parcel.chargedBytes);
  }

  /** A taken parcel keeps its room while any of it is wanted, since its frame holds all of it. */
  private synchronized void onGivenUp(Submission submission) {
    Parcel parcel = submission.parcel;
    byte[] transaction = submission.transaction;
    if (parcel == null || transaction == null) {
      return;
    }
    submission.parcel = null;
    submission.transaction = null;
    parcel.bytes -= Integer.BYTES + transaction.length;
    if (--parcel.wanted == 0) {
      release(parcel);
      if (!parcel.taken) {
        parcels.remove(parcel);
      } else if (closed == null) {
        onAbandoned.accept(parcel);
      }
    } else if (!parcel.taken) {
      charge(parcel, -transaction.length);
    }
  }

  private void charge(Parcel parcel, long bytes) {
    parcel.chargedBytes += bytes;
    unansweredBytes += bytes;
    if (bytes < 0) {
      freedAtNanos = System.nanoTime();
      notifyAll();
    }
  }

  /** Fails all later calls with this, and returns the parcels that were never taken. */
  synchronized List<Parcel> close(RuntimeException cause) {
    if (closed == null) {
      closed = cause;
    }
    notifyAll();
    return drain();
  }

  /** Removes and returns the parcels that have not been taken. */
  synchronized List<Parcel> drain() {
    List<Parcel> left = List.copyOf(parcels);
    parcels.clear();
    left.forEach(this::release);
    return left;
  }
}
