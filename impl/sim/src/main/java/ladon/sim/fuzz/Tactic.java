package ladon.sim.fuzz;

import java.util.List;
import java.util.Locale;
import ladon.core.crypto.Signers;
import org.jspecify.annotations.Nullable;

/** One line of a schedule. Any of them can be left out without changing what the others mean. */
sealed interface Tactic {
  /** What is done with messages. */
  enum Act {
    /** The faulty replicas' own, which do not arrive. */
    WITHHOLD,
    /** Their own, which come late. */
    DELAY,
    /** Their own, edited. */
    CHANGE,
    /** Anybody's, passed on by the faulty as soon as it is sent, whoever it was for. */
    REDIRECT,
    /** Anybody's recent one, sent by the faulty again and again. */
    REPLAY,
    /** Those that come to the faulty, which do not hear them. */
    IGNORE
  }

  /** Which slot a message is made to be about, in all its fields that name a part of one. */
  enum Aim {
    AS_IT_WAS,
    /** The last that its faulty sender announced. */
    OWN_SLOT,
    /** The last that anybody announced. */
    LATEST_SLOT
  }

  /**
   * Tampers with one type of message, or with all if that is null.
   *
   * @param peers the recipients or, to ignore, the senders
   * @param timeMs the delay, or the least time between two sendings
   * @param signs whether an edited message is signed anew with the sender's key
   */
  record Tamper(
      Act act,
      @Nullable Class<?> type,
      Signers actors,
      Signers peers,
      long fromMs,
      long timeMs,
      int copies,
      Aim aim,
      List<Edit> edits,
      boolean signs)
      implements Tactic {
    @Override
    public String toString() {
      return "from %d ms, %s %s %s %s %s"
              .formatted(
                  fromMs,
                  actors,
                  act.name().toLowerCase(Locale.ROOT),
                  type == null ? "everything" : type.getSimpleName(),
                  act == Act.IGNORE ? "from" : "to",
                  peers)
          + (timeMs == 0 ? "" : (act == Act.DELAY ? " by " : " every ") + timeMs + " ms")
          + (copies == 1 ? "" : ", " + copies + " at a time")
          + (aim == Aim.AS_IT_WAS
              ? ""
              : ", aimed at " + (aim == Aim.OWN_SLOT ? "its own" : "the latest") + " slot")
          + (edits.isEmpty() ? "" : ", with " + edits + (signs ? " and signed anew" : ""));
    }
  }

  /** The faulty replicas lead at a pace and with batches of their own choosing. */
  record Lead(Signers actors, long intervalMs, int cutRequests) implements Tactic {
    @Override
    public String toString() {
      return "%s lead with a block every %d ms, of %d requests at most"
          .formatted(actors, intervalMs, cutRequests);
    }
  }

  /** A second core runs under a faulty replica's identity. */
  record Twin(int replica) implements Tactic {
    @Override
    public String toString() {
      return replica + " has a twin";
    }
  }

  /** Before the network is stable, honest replicas crash, lose what is not synced, and restart. */
  record Restart(Signers replicas, long atMs) implements Tactic {
    @Override
    public String toString() {
      return "at %d ms, %s crash and restart".formatted(atMs, replicas);
    }
  }

  /**
   * Until it is stable, the network loses this share of all messages and cuts these replicas off.
   */
  record Unstable(int lossPercent, Signers cutOff) implements Tactic {
    @Override
    public String toString() {
      return "until it is stable, the network loses %d%% and cuts %s off"
          .formatted(lossPercent, cutOff);
    }
  }

  /**
   * Hostile clients each send requests of falling sizes, and never wait for an answer.
   *
   * @param stride between sequence numbers
   * @param flaw what is wrong with the requests beside their numbers and sizes
   */
  record Flood(
      int firstClient,
      int clients,
      Signers replicas,
      long atMs,
      int count,
      int largestBytes,
      long firstSequence,
      int stride,
      Flaw flaw)
      implements Tactic {
    enum Flaw {
      NONE,
      UNSIGNED,
      /** Each replica gets another payload under the same number. */
      TWO_FACED,
      /** They come through a faulty replica, and so are not passed on. */
      RELAYED
    }

    @Override
    public String toString() {
      return "at %d ms, %d hostile clients send %s %d requests each of up to %d bytes, numbered from %d by %d"
              .formatted(atMs, clients, replicas, count, largestBytes, firstSequence, stride)
          + (flaw == Flaw.NONE
              ? ""
              : ", " + flaw.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }
  }
}
