package ladon.core.step;

import java.util.ArrayList;
import java.util.List;
import ladon.core.fact.Fact;
import ladon.core.message.Message;
import ladon.core.trace.TraceEvent;

/** Collects the effects of the event being handled. */
public final class Effects {
  private List<Effect> pending = new ArrayList<>();

  public void add(Effect effect) {
    pending.add(effect);
  }

  public void send(int to, Message message) {
    add(new Effect.Send(to, message));
  }

  public void broadcast(Message message) {
    add(new Effect.Broadcast(message));
  }

  public void setTimer(Timer timer, long delayMs) {
    add(new Effect.SetTimer(timer, delayMs));
  }

  public void persist(Fact fact) {
    add(new Effect.Persist(fact));
  }

  public void trace(TraceEvent event) {
    add(new Effect.Trace(event));
  }

  /** How many have been collected. */
  public int count() {
    return pending.size();
  }

  /** Those after the first so many, for as long as no more are added. */
  public List<Effect> after(int count) {
    return count == pending.size() ? List.of() : pending.subList(count, pending.size());
  }

  /** Hands over what has been collected, and starts again. */
  public List<Effect> drain() {
    if (pending.isEmpty()) {
      return List.of();
    }
    List<Effect> drained = pending;
    pending = new ArrayList<>();
    return drained;
  }
}
