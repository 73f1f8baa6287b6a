package ladon.sim.check;

import java.util.Locale;

/** A broken property, and what broke it. */
public record Violation(Rule rule, String message) {
  /** The properties that a run is held to. */
  public enum Rule {
    SB_AGREEMENT,
    MR_AGREEMENT,
    MR_MONOTONICITY,
    /** No block is committed, by anyone honest, at or below a floor or after a close. */
    FLOOR,
    G_ORDER,
    G_AGREEMENT,
    /** No request is confirmed twice, and none that its client did not sign. */
    EXACTLY_ONCE,
    /** What a client believes is what the log holds. */
    REPLY,
    /** No honest replica contradicts itself, whatever it has forgotten in a crash. */
    EQUIVOCATION,
    /** A replica's code threw an exception. */
    CRASH,
    /** On a stable network, no honest leader that keeps up is replaced. */
    HONEST_LEADER,
    /** What peers and clients make a replica hold stays within the stated bounds. */
    MEMORY,
    /** No replica with a sound disk abstains. */
    SILENCED,
    /** After the network has healed, every request is confirmed by every correct replica. */
    PROGRESS;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
