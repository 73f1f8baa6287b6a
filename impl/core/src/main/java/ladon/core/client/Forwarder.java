package ladon.core.client;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ladon.core.data.Request;
import ladon.core.epoch.Epoch;
import ladon.core.message.Message;
import ladon.core.step.Effects;

/**
 * Passes waiting requests on to their instance's leader, a batch's worth at a time. Sending a whole
 * backlog at each change of leader would keep votes off the wire until the next leader timed out
 * too. Liveness does not rest on this: a client that hears nothing sends to every replica.
 */
public final class Forwarder {
  private record Sent(long bytes, long tick) {}

  private final Buckets buckets;
  private final Effects effects;
  private final long epoch;
  private final int self;

  /** By instance: the leader, and what it has been sent that is yet to be committed. */
  private final int[] leaders;

  private final List<Map<Request.Id, Sent>> sent = new ArrayList<>();
  private final long[] sentBytes;

  private long tick;

  public Forwarder(Buckets buckets, Effects effects, Epoch epoch, int self) {
    this.buckets = buckets;
    this.effects = effects;
    this.epoch = epoch.number();
    this.self = self;
    this.leaders = epoch.leaders().stream().mapToInt(Integer::intValue).toArray();
    this.sentBytes = new long[leaders.length];

    epoch.leaders().forEach(leader -> sent.add(new HashMap<>()));
  }

  /**
   * What a leader has left uncommitted for so many ticks may never have reached it, and goes again.
   * So does one parked request, which is enough to have it end the epoch.
   */
  public void onTick(long patienceTicks) {
    tick++;
    sent.forEach(
        outstanding -> outstanding.values().removeIf(each -> tick - each.tick() > patienceTicks));
    for (int instance = 0; instance < leaders.length; instance++) {
      int leader = leaders[instance];
      if (leader != self && tick % (patienceTicks + 1) == 0) {
        buckets
            .parkedIn(instance)
            .ifPresent(parked -> effects.send(leader, new Message.Forward(epoch, List.of(parked))));
      }
    }
  }

  /** Sends the oldest waiting requests that the leader lacks, as far as commits have made room. */
  public void refill(int instance, int leader) {
    Map<Request.Id, Sent> outstanding = sent.get(instance);
    if (leader != leaders[instance]) {
      leaders[instance] = leader;
      outstanding.clear();
    }
    outstanding.keySet().removeIf(id -> !buckets.isWaiting(id));
    sentBytes[instance] = outstanding.values().stream().mapToLong(Sent::bytes).sum();
    forward(instance, buckets.waiting(instance));
  }

  /** Sends those of the requests that are new to the leader, while there is room. */
  public void forward(int instance, Collection<Request> requests) {
    if (leaders[instance] == self) {
      return;
    }
    Map<Request.Id, Sent> outstanding = sent.get(instance);
    List<Request> more = new ArrayList<>();
    for (Request request : requests) {
      if (!buckets.fitsInBatch(outstanding.size() + 1, sentBytes[instance] + request.sizeBytes())) {
        break;
      }
      if (outstanding.putIfAbsent(request.id(), new Sent(request.sizeBytes(), tick)) == null) {
        sentBytes[instance] += request.sizeBytes();
        more.add(request);
      }
    }
    if (!more.isEmpty()) {
      effects.send(leaders[instance], new Message.Forward(epoch, more));
    }
  }
}
