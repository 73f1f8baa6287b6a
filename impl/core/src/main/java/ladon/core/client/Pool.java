package ladon.core.client;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import ladon.core.config.Limits;
import ladon.core.data.Request;
import org.jspecify.annotations.Nullable;

/**
 * The room for waiting requests, and who must give way when it runs out. A request that cannot be
 * ordered yet goes first, and then the last of the client that holds most. So a client is sure of
 * an equal share with the others that have requests waiting.
 */
final class Pool {
  /** A request, the tick at which it came, and the tick and epoch at which it was last wanted. */
  private record Entry(Request request, long tick, long wantedTick, long wantedEpoch) {}

  /** One client's requests, by sequence number. */
  private static final class Share {
    final TreeSet<Request> requests = new TreeSet<>(Comparator.comparingLong(Request::sequence));
    long bytes;
  }

  private final Limits limits;
  private final Map<Request.Id, Entry> entries = new LinkedHashMap<>();
  private final Map<Integer, Share> shares = new HashMap<>();
  private long bytes;
  private long tick;

  Pool(Limits limits) {
    this.limits = limits;
  }

  @Nullable Request get(Request.Id id) {
    Entry entry = entries.get(id);
    return entry == null ? null : entry.request();
  }

  /** Oldest first. */
  void forEach(Consumer<Request> action) {
    entries.values().forEach(entry -> action.accept(entry.request()));
  }

  void onTick() {
    tick++;
  }

  /** How many ticks a waiting request has seen. */
  long ageOf(Request request) {
    return tick - Objects.requireNonNull(entries.get(request.id())).tick();
  }

  boolean hasRoomFor(Request request) {
    return isWithinShare(request) && bytes + request.heapBytes() <= limits.pendingBytes();
  }

  /**
   * The request that must leave so that this one has room, or null if none need give way to it.
   *
   * @param parked one that is ahead of its client's window, if there is any and this one is not
   */
  @Nullable Request displacedBy(Request request, @Nullable Request parked) {
    if (!isWithinShare(request)) {
      Share own = shares.get(request.client());
      Request last = own == null ? null : own.requests.last();
      return last != null && last.sequence() > request.sequence() ? last : null;
    }
    if (parked != null) {
      return parked;
    }
    return shares.values().stream()
        .max(Comparator.comparingLong(share -> share.bytes))
        .filter(largest -> largest.bytes > bytesOf(request.client()) + request.heapBytes())
        .map(largest -> largest.requests.last())
        .orElse(null);
  }

  /** Notes that its client has sent a waiting request again. */
  void renew(Request request, long epoch) {
    entries.computeIfPresent(
        request.id(), (id, old) -> new Entry(old.request(), old.tick(), tick, epoch));
  }

  /** Those that their clients have not sent for so many ticks, nor after this epoch. */
  List<Request> unwantedSince(long ticks, long epoch) {
    return entries.values().stream()
        .filter(entry -> tick - entry.wantedTick() > ticks && entry.wantedEpoch() <= epoch)
        .map(Entry::request)
        .toList();
  }

  void add(Request request, long epoch) {
    Share share = shares.computeIfAbsent(request.client(), client -> new Share());
    entries.put(request.id(), new Entry(request, tick, tick, epoch));
    share.requests.add(request);
    share.bytes += request.heapBytes();
    bytes += request.heapBytes();
  }

  void remove(Request request) {
    Share share = Objects.requireNonNull(shares.get(request.client()));
    entries.remove(request.id());
    share.requests.remove(request);
    share.bytes -= request.heapBytes();
    bytes -= request.heapBytes();
    if (share.requests.isEmpty()) {
      shares.remove(request.client());
    }
  }

  private boolean isWithinShare(Request request) {
    return bytesOf(request.client()) + request.heapBytes() <= limits.clientBytes();
  }

  private long bytesOf(int client) {
    Share share = shares.get(client);
    return share == null ? 0 : share.bytes;
  }
}
