package ladon.core.client;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import ladon.core.config.Limits;
import ladon.core.data.Request;

/** The requests in one instance's buckets in one epoch, and the choice of its next batch. */
final class InstanceQueue {
  private final Limits limits;
  private final Map<Request.Id, Request> waiting = new LinkedHashMap<>();

  /** By client: the bytes of its requests that wait, and of those that are ahead of its window. */
  private final Map<Integer, Long> waitingBytes = new HashMap<>();

  private final Map<Integer, Long> parkedBytes = new HashMap<>();

  /** Whether the next batch that cannot take all is shared out among the clients. */
  private boolean sharesNext;

  InstanceQueue(Limits limits) {
    this.limits = limits;
  }

  /** Those that could be ordered now, oldest first. */
  Collection<Request> waiting() {
    return Collections.unmodifiableCollection(waiting.values());
  }

  /** The clients with a request here that is ahead of their window. */
  Set<Integer> parkers() {
    return parkedBytes.keySet();
  }

  void add(Request request, boolean parked) {
    (parked ? parkedBytes : waitingBytes).merge(request.client(), request.heapBytes(), Long::sum);
    if (!parked) {
      waiting.put(request.id(), request);
    }
  }

  void remove(Request request) {
    (waiting.remove(request.id()) == null ? parkedBytes : waitingBytes)
        .computeIfPresent(
            request.client(),
            (client, bytes) -> bytes == request.heapBytes() ? null : bytes - request.heapBytes());
  }

  /**
   * The oldest requests that are not taken. Under a backlog every second batch is shared out, so
   * that one client's backlog delays no other. The batches between keep to the order of arrival, so
   * that every request has its turn.
   */
  List<Request> cut(Set<Request.Id> taken, int maxRequests) {
    int room = Math.min(maxRequests, limits.batchRequests());
    Cut oldest = new Cut(room, limits.batchBytes());
    if (oldest.fill(taken) || waitingBytes.size() == 1 || room == 0) {
      return oldest.requests();
    }
    sharesNext = !sharesNext;
    return (sharesNext ? shareOut(taken, room) : oldest).requests();
  }

  /** Each client gets an equal part, or one request if that is more. Those with least go first. */
  private Cut shareOut(Set<Request.Id> taken, int room) {
    int clients = waitingBytes.size();
    Map<Integer, Cut> parts = new TreeMap<>();
    for (Request request : waiting.values()) {
      if (!taken.contains(request.id())) {
        long bytes = Math.max(limits.batchBytes() / clients, request.sizeBytes());
        parts
            .computeIfAbsent(
                request.client(), client -> new Cut(Math.max(room / clients, 1), bytes))
            .add(request);
      }
    }
    Cut shared = new Cut(room, limits.batchBytes());
    parts.entrySet().stream()
        .sorted(Comparator.comparingLong(part -> waitingBytes.getOrDefault(part.getKey(), 0L)))
        .forEach(part -> part.getValue().requests().forEach(shared::add));
    shared.fill(taken);
    return shared;
  }

  /** A batch, or a client's part of one, as it is being filled. */
  private final class Cut {
    private final Map<Request.Id, Request> chosen = new LinkedHashMap<>();
    private final int maxRequests;
    private long freeBytes;

    Cut(int maxRequests, long maxBytes) {
      this.maxRequests = maxRequests;
      this.freeBytes = maxBytes;
    }

    /** Says whether the request is now in it. */
    boolean add(Request request) {
      if (chosen.containsKey(request.id())) {
        return true;
      }
      boolean fits = chosen.size() < maxRequests && request.sizeBytes() <= freeBytes;
      if (fits) {
        chosen.put(request.id(), request);
        freeBytes -= request.sizeBytes();
      }
      return fits;
    }

    /** Adds the oldest requests until one does not fit, and says whether all did. */
    boolean fill(Set<Request.Id> taken) {
      return waiting.values().stream()
          .allMatch(request -> taken.contains(request.id()) || add(request));
    }

    List<Request> requests() {
      return List.copyOf(chosen.values());
    }
  }
}
