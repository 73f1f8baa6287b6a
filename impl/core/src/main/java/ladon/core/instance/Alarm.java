package ladon.core.instance;

import ladon.core.step.Effects;
import ladon.core.step.Timer;

/** A timer that runs for as long as something is awaited, and takes longer after each failure. */
final class Alarm {
  private static final int MAX_DOUBLINGS = 20;

  private final Timer timer;
  private final long timeoutMs;
  private final Effects effects;
  private boolean runs;

  Alarm(Timer timer, long timeoutMs, Effects effects) {
    this.timer = timer;
    this.timeoutMs = timeoutMs;
    this.effects = effects;
  }

  /** Starts or stops it. One that already runs keeps its deadline. */
  void set(boolean wanted, int doublings) {
    if (wanted && !runs) {
      effects.setTimer(timer, timeoutMs << Math.min(doublings, MAX_DOUBLINGS));
    }
    runs = wanted;
  }

  boolean runs() {
    return runs;
  }

  void stop() {
    runs = false;
  }

  /** Whether the timeout is this alarm's, and still matters. */
  boolean rings(Timer expired) {
    return runs && timer.equals(expired);
  }
}
