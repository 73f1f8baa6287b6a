package ladon.core.instance;

import ladon.core.client.Buckets;
import ladon.core.data.Slot;
import ladon.core.floor.Promiser;
import ladon.core.message.InstanceMessage;

/**
 * What a replica expects of one instance's leader: when its timers run, and the reminders of that.
 */
final class LeaderWatch {
  private final Context context;
  private final int index;
  private final Lane lane;
  private final Views views;
  private boolean holdsTheBar;

  /** The round that a timer ran for at the last tick, or 0. */
  private int awaitedRound;

  private boolean remindedThisTick;

  LeaderWatch(Context context, int index, Lane lane, Views views) {
    this.context = context;
    this.index = index;
    this.lane = lane;
    this.views = views;
  }

  void setHoldsTheBar(boolean value) {
    holdsTheBar = value;
    update();
  }

  /**
   * Keeps the timers in step with what is awaited. They run from round 1, so that a leader that
   * never proposes is replaced too. With floors, a leader may stay quiet while it has nothing to
   * do.
   */
  void update() {
    if (lane.isClosed()) {
      return;
    }
    if (!context.config().floors()) {
      views.expect(true, false);
      return;
    }
    Buckets buckets = context.buckets();
    Promiser promiser = context.promiser();
    // While a decided block lacks its batch, the wait is this replica's own.
    boolean upToDate = lane.committedRounds() == lane.decidedRounds();
    views.expect(
        upToDate
            && (!buckets.waiting(index).isEmpty()
                || buckets.awaitsNextEpoch(index)
                || context.promises().isPinned(index, lane.decidedRounds() + 1)),
        (upToDate && holdsTheBar)
            || promiser.isSealed()
            || promiser.lastReported(index) > lane.decidedRounds());
  }

  void onTick() {
    remindedThisTick = false;
  }

  /**
   * A quiet leader may not have been shown what started this replica's timer, be it a pin or a
   * request. So it is told once the timer has run for a whole tick, and an honest one stays.
   */
  void remind(boolean announced) {
    int before = awaitedRound;
    awaitedRound = views.isTimingLeader() && !lane.isClosed() ? lane.decidedRounds() + 1 : 0;
    if (awaitedRound > 0 && awaitedRound == before && !announced) {
      Slot slot = new Slot(context.epoch().number(), index, views.view(), awaitedRound);
      context.effects().send(views.leader(), new InstanceMessage.Reminder(slot));
    }
  }

  /** Nothing shows that a reminder is true, so they are worth one block a tick at most. */
  boolean admits(InstanceMessage.Reminder reminder) {
    Slot slot = reminder.slot();
    boolean admitted =
        !remindedThisTick
            && slot.view() == views.view()
            && slot.round() == lane.decidedRounds() + 1;
    remindedThisTick |= admitted;
    return admitted;
  }
}
