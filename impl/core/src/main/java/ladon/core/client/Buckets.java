package ladon.core.client;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import ladon.core.config.Limits;
import ladon.core.crypto.Crypto;
import ladon.core.data.Batch;
import ladon.core.data.Origin;
import ladon.core.data.Reply;
import ladon.core.data.Request;
import ladon.core.epoch.Epoch;
import org.jspecify.annotations.Nullable;

/**
 * The requests that wait for a block, grouped by the instance that owns their bucket in this epoch.
 * A request stays until it is committed, so one whose block is dropped is proposed again.
 */
public final class Buckets {

  /** How long a request may stay that is ahead of a window that does not move, or is abandoned. */
  private static final int PARKING_TICKS = 64;

  private static final int REMEMBERED_ABANDONED = 1 << 14;

  private final Limits limits;
  private final Crypto crypto;
  private final Windows windows;

  /** Everything that waits, including the parked requests. */
  private final Pool pending;

  /** The requests that are ahead of their client's window, oldest first. */
  private final Map<Request.Id, Request> parked = new LinkedHashMap<>();

  /**
   * The latest that were dropped as abandoned. Peers that still have one must not bring it back.
   */
  private final Set<Request.Id> abandoned = new LinkedHashSet<>();

  private final List<InstanceQueue> queues = new ArrayList<>();
  private Epoch epoch;

  public Buckets(Limits limits, Crypto crypto, Epoch first) {
    this(limits, crypto, first, List.of());
  }

  public Buckets(Limits limits, Crypto crypto, Epoch first, List<Origin.Window> known) {
    this.limits = limits;
    this.crypto = crypto;
    this.windows = new Windows(limits.clientWindow(), known);
    this.pending = new Pool(limits);
    this.epoch = first;
    rotate(first);
  }

  /**
   * Moves the clients' windows, and deals the buckets out for a new epoch. A request that every
   * replica has twice had the turn to order, and that its client no longer repeats, is dropped: too
   * few replicas may know that client, and then it would spoil every batch that it is put in.
   */
  public void rotate(Epoch next) {
    for (Request request :
        pending.unwantedSince(PARKING_TICKS, next.number() - 2L * next.replicas())) {
      drop(request);
      abandoned.add(request.id());
      if (abandoned.size() > REMEMBERED_ABANDONED) {
        abandoned.remove(abandoned.iterator().next());
      }
    }
    epoch = next;
    windows.advance();
    queues.clear();
    parked.clear();
    next.leaders().forEach(leader -> queues.add(new InstanceQueue(limits)));
    pending.forEach(this::enqueue);
  }

  /** As {@link #add}, for a request that comes from its client, which thus still wants it. */
  public boolean submit(Request request) {
    abandoned.remove(request.id());
    boolean waits = add(request);
    if (waits) {
      pending.renew(request, epoch.number());
    }
    return waits;
  }

  /**
   * Keeps a request if it is signed, unused and room can be made, and says whether it now waits. A
   * client's window runs up to one length ahead of the replicas', so that much is kept for later.
   */
  public boolean add(Request request) {
    Request known = pending.get(request.id());
    if (known != null) {
      return request.equals(known);
    }
    if (!windows.isFresh(request, 2)
        || abandoned.contains(request.id())
        || request.sizeBytes() > limits.batchBytes()
        || (!pending.hasRoomFor(request) && displacedBy(request) == null)
        || !isSigned(request)) {
      return false;
    }
    while (!pending.hasRoomFor(request)) {
      Request displaced = displacedBy(request);
      if (displaced == null) {
        return false;
      }
      drop(displaced);
    }
    pending.add(request, epoch.number());
    enqueue(request);
    return true;
  }

  /** The requests that the instance could order now, oldest first. */
  public Collection<Request> waiting(int instance) {
    return queues.get(instance).waiting();
  }

  /** The paper's cutBatch: requests that are not in the instance's uncommitted batches. */
  public Batch cutBatch(int instance, List<Batch> uncommitted, int maxRequests) {
    return Batch.of(queues.get(instance).cut(idsOf(uncommitted), maxRequests), crypto);
  }

  /** Whether a request in the instance's buckets waits only for the epoch to end. */
  public boolean awaitsNextEpoch(int instance) {
    Set<Integer> clients = queues.get(instance).parkers();
    return !clients.isEmpty() && clients.stream().anyMatch(windows::willMove);
  }

  /** Counts a tick, and drops the requests that are parked in vain. */
  public void onTick() {
    pending.onTick();
    parked.values().stream()
        .takeWhile(request -> pending.ageOf(request) > PARKING_TICKS)
        .filter(request -> !windows.willMove(request.client()))
        .toList()
        .forEach(this::drop);
  }

  /**
   * For how many whole ticks the instance's oldest request has waited. How long it has been the
   * oldest would not do: a leader could serve an accomplice's older requests one by one.
   */
  public long waitedTicks(int instance) {
    return waiting(instance).stream()
        .findFirst()
        .map(oldest -> pending.ageOf(oldest) - 1)
        .orElse(0L);
  }

  /** The same for the oldest request of any instance. */
  public long longestWaitedTicks() {
    return IntStream.range(0, queues.size()).mapToLong(this::waitedTicks).max().orElse(0);
  }

  /** One request for which the instance {@linkplain #awaitsNextEpoch awaits the next epoch}. */
  Optional<Request> parkedIn(int instance) {
    return awaitsNextEpoch(instance)
        ? parked.values().stream()
            .filter(
                request ->
                    epoch.instanceOf(request) == instance && windows.willMove(request.client()))
            .findFirst()
        : Optional.empty();
  }

  /** Whether the request is here, and could be ordered in this epoch. */
  boolean isWaiting(Request.Id id) {
    return pending.get(id) != null && !parked.containsKey(id);
  }

  boolean fitsInBatch(int requests, long bytes) {
    return requests <= limits.batchRequests() && bytes <= limits.batchBytes();
  }

  /** Whether the batch is so large that its leader may have had no room for more. */
  public boolean isOverHalfFull(Batch batch) {
    return !fitsInBatch(2 * batch.requests().size(), 2 * batch.sizeBytes());
  }

  public boolean isWithinLimits(Batch batch) {
    return fitsInBatch(batch.requests().size(), batch.sizeBytes());
  }

  /**
   * Whether the batch may follow the instance's uncommitted ones: every request in it is of the
   * instance's buckets, in its client's window, used nowhere before, and signed.
   */
  public boolean isValid(int instance, List<Batch> uncommitted, Batch batch) {
    Set<Request.Id> taken = idsOf(uncommitted);
    for (Request request : batch.requests()) {
      Request.Id id = request.id();
      if (epoch.instanceOf(request) != instance
          || !windows.isFresh(request, 1)
          || !taken.add(id)
          || !(request.equals(pending.get(id)) || isSigned(request))) {
        return false;
      }
    }
    return true;
  }

  /** Marks a committed batch's requests as used. */
  public void commit(Batch batch) {
    for (Request request : batch.requests()) {
      windows.record(request, Windows.UNCONFIRMED);
      Request waiting = pending.get(request.id());
      if (waiting != null) {
        drop(waiting);
      }
    }
  }

  /** The replies for a confirmed batch. */
  public List<Reply> confirm(long sn, Batch batch) {
    List<Reply> replies = new ArrayList<>(batch.requests().size());
    for (Request request : batch.requests()) {
      windows.record(request, sn);
      replies.add(new Reply(request.client(), request.sequence(), sn));
    }
    return replies;
  }

  /** The reply again, for a client that repeats a confirmed request. */
  public @Nullable Reply replyTo(Request request) {
    return windows.replyTo(request);
  }

  private @Nullable Request displacedBy(Request request) {
    boolean overtakes = !parked.isEmpty() && windows.isFresh(request, 1);
    return pending.displacedBy(request, overtakes ? parked.values().iterator().next() : null);
  }

  private void enqueue(Request request) {
    boolean ahead = !windows.isFresh(request, 1);
    queues.get(epoch.instanceOf(request)).add(request, ahead);
    if (ahead) {
      parked.put(request.id(), request);
    }
  }

  private void drop(Request request) {
    pending.remove(request);
    parked.remove(request.id());
    queues.get(epoch.instanceOf(request)).remove(request);
  }

  private boolean isSigned(Request request) {
    return crypto.verifyClient(request.client(), request.body(), request.signature());
  }

  private static Set<Request.Id> idsOf(List<Batch> batches) {
    Set<Request.Id> ids = new HashSet<>();
    batches.forEach(batch -> batch.requests().forEach(request -> ids.add(request.id())));
    return ids;
  }
}
