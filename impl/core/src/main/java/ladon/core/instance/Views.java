package ladon.core.instance;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import ladon.core.config.Timing;
import ladon.core.crypto.Signers;
import ladon.core.data.Ballot;
import ladon.core.data.Certificate;
import ladon.core.fact.Fact;
import ladon.core.message.InstanceMessage;
import ladon.core.step.Timer;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/**
 * One instance's view change. A replica that has asked for a view above the one that has begun
 * still follows the instance, but no longer votes.
 */
final class Views {
  private final Context context;
  private final int instance;
  private final Supplier<@Nullable Certificate> high;

  private final ViewProofs proofs;
  private final Alarm blockAlarm;
  private final Alarm settleAlarm;

  /** Each replica's request for its highest view. */
  private final Map<Integer, InstanceMessage.ViewChange> requests = new TreeMap<>();

  private InstanceMessage.@Nullable NewView begun;
  private InstanceMessage.@Nullable ViewChange own;
  private int view;
  private int asked;
  private int opened;
  private int fruitlessViews;
  private boolean quorumAsked;
  private boolean recalling;

  Views(Context context, int instance, Supplier<@Nullable Certificate> high) {
    this.context = context;
    this.instance = instance;
    this.high = high;
    this.proofs = new ViewProofs(context, instance);
    Timing timing = context.config().timing();
    this.blockAlarm =
        new Alarm(new Timer(Timer.Kind.VIEW, instance), timing.viewTimeoutMs(), context.effects());
    this.settleAlarm =
        new Alarm(
            new Timer(Timer.Kind.SETTLE, instance), timing.settleTimeoutMs(), context.effects());
  }

  /** The latest view that is known to have begun. */
  int view() {
    return view;
  }

  int leader() {
    return context.epoch().leader(instance, view);
  }

  /** Whether this replica takes part in that view. */
  boolean isActive() {
    return asked == view && !recalling;
  }

  int asked() {
    return asked;
  }

  /** Whether a timer runs against the leader of a view that this replica takes part in. */
  boolean isTimingLeader() {
    return isActive() && (blockAlarm.runs() || settleAlarm.runs());
  }

  /** The certificate that the view was begun from. */
  @Nullable Certificate base() {
    return begun == null ? null : begun.high();
  }

  /** Says what is expected of the leader: a block in the long run, or a decision soon. */
  void expect(boolean block, boolean decision) {
    // Waiting for a quorum keeps an isolated replica from running ahead of the rest.
    boolean timed = isActive() || quorumAsked;
    int doublings = Math.max(fruitlessViews - 1, 0);
    blockAlarm.set(timed && (block || !isActive()), doublings);
    settleAlarm.set(timed && decision, doublings);
  }

  /** Gives the leader fresh timeouts, from the next {@link #expect}. */
  void onProgress() {
    if (isActive()) {
      stopAlarms();
    }
  }

  /** As {@link #onProgress}, and ends the back-off. */
  void onDecided() {
    if (isActive()) {
      fruitlessViews = 0;
      stopAlarms();
    }
  }

  void onTimeout(Timer timer) {
    if (blockAlarm.rings(timer) || settleAlarm.rings(timer)) {
      ask(asked + 1);
    }
  }

  void askAtLeast(int next) {
    if (next > asked) {
      ask(next);
    }
  }

  void onViewChange(int from, InstanceMessage.ViewChange request) {
    InstanceMessage.ViewChange known = requests.get(from);
    if (request.view() <= (known == null ? view : Math.max(view, known.view()))
        || !proofs.isValid(from, request)) {
      return;
    }
    requests.put(from, request);
    int joined = viewAskedBy(context.membership().weakQuorum());
    if (from == leader()) {
      // A leader that has left its view brings no more blocks, so there is nothing to wait for.
      joined = Math.max(joined, view + 1);
    }
    askAtLeast(joined);
    quorumAsked = viewAskedBy(context.membership().quorum()) >= asked;
    if (!isActive()
        && opened < asked
        && context.epoch().leader(instance, asked) == context.self()) {
      open();
    }
  }

  /** Follows a valid new view, from whoever relays it, and says whether the view has changed. */
  boolean onNewView(InstanceMessage.NewView offered) {
    if (offered.view() <= view || !proofs.isValid(offered)) {
      return false;
    }
    begin(offered);
    context.effects().persist(new Fact.Acted(offered));
    if (isActive()) {
      Signers signers =
          offered.groups().stream()
              .map(InstanceMessage.NewView.Group::signers)
              .reduce(Signers.NONE, Signers::union);
      context
          .effects()
          .trace(
              new TraceEvent.NewView(epoch(), instance, view, signers, ballotOf(offered.high())));
      stopAlarms();
    }
    return true;
  }

  /**
   * Tells a peer in an earlier view of the one that has begun, and of the one that is asked for.
   */
  void help(int peer, int theirView) {
    if (begun != null && theirView < view) {
      context.effects().send(peer, begun);
    }
    if (own != null && !isActive() && theirView < asked) {
      context.effects().send(peer, own);
    }
  }

  /** Takes no part in any view until {@link #resume}. */
  void suspend() {
    recalling = true;
  }

  void recall(InstanceMessage.ViewChange request) {
    own = request;
    asked = request.view();
  }

  /** Takes a view that is known to be valid, and says whether it is a later one. */
  boolean begin(InstanceMessage.NewView known) {
    if (known.view() <= view) {
      return false;
    }
    begun = known;
    view = known.view();
    asked = Math.max(asked, view);
    return true;
  }

  /** Leaves the view that it was in at the crash, having forgotten what it signed there. */
  void resume() {
    recalling = false;
    stopAlarms();
    if (isActive()) {
      ask(view + 1);
    } else if (own != null) {
      context.effects().broadcast(own);
    }
  }

  private void ask(int next) {
    asked = next;
    fruitlessViews++;
    quorumAsked = false;
    stopAlarms();
    Certificate certificate = high.get();
    own = proofs.request(next, certificate);
    context.effects().persist(new Fact.Acted(own));
    context
        .effects()
        .trace(new TraceEvent.ViewChange(epoch(), instance, next, ballotOf(certificate)));
    context.effects().broadcast(own);
  }

  /** As its leader, begins the view once a quorum have asked for it. */
  private void open() {
    Map<Integer, InstanceMessage.ViewChange> backing = new TreeMap<>(requests);
    backing.values().removeIf(request -> request.view() != asked);
    if (backing.size() >= context.membership().quorum()) {
      opened = asked;
      InstanceMessage.NewView opening = proofs.newView(asked, backing);
      context.effects().persist(new Fact.Acted(opening));
      context.effects().broadcast(opening);
    }
  }

  /** The highest view that so many replicas have asked for or gone beyond. */
  private int viewAskedBy(int count) {
    int[] views =
        requests.values().stream().mapToInt(InstanceMessage.ViewChange::view).sorted().toArray();
    return views.length < count ? 0 : views[views.length - count];
  }

  private void stopAlarms() {
    blockAlarm.stop();
    settleAlarm.stop();
  }

  private long epoch() {
    return context.epoch().number();
  }

  private static @Nullable Ballot ballotOf(@Nullable Certificate certificate) {
    return certificate == null ? null : certificate.ballot();
  }
}
