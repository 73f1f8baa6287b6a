package ladon.conformance.format;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.crypto.Sha256;
import org.jspecify.annotations.Nullable;

/**
 * An event of the ordering level. A field that its kind lacks is 0, or empty.
 *
 * @param time null without a global clock
 * @param instance of an {@code epoch} event, the number of instances
 * @param rank of an {@code epoch} event, its minRank, or a negative number if it has none
 */
public record OrderingEvent(
    Kind kind,
    Origin origin,
    int replica,
    @Nullable BigDecimal time,
    long epoch,
    int instance,
    long round,
    long rank,
    String digest,
    long sn) {
  /** Enough for 512 bits in hex, after "0x". */
  private static final int WHOLE_DIGEST_CHARS = 130;

  /** The events of the level. */
  public enum Kind {
    EPOCH,
    GENERATE,
    COMMIT,
    FLOOR,
    CLOSE,
    CONFIRM,
    RESTART,
    RESTORE;

    /** Null for any other name. */
    public static @Nullable Kind named(String event) {
      return switch (event) {
        case "epoch" -> EPOCH;
        case "generate" -> GENERATE;
        case "commit" -> COMMIT;
        case "floor" -> FLOOR;
        case "close" -> CLOSE;
        case "confirm" -> CONFIRM;
        case "restart" -> RESTART;
        case "restore" -> RESTORE;
        default -> null;
      };
    }
  }

  /** Null for a faulty replica's event that is of no use. */
  public static @Nullable OrderingEvent of(Kind kind, TraceLine line, TraceConfig config) {
    int replica = line.intIn("replica", 0, config.replicas() - 1);
    if (kind != Kind.GENERATE && config.faulty().contains(replica)) {
      return null;
    }
    boolean block = kind == Kind.COMMIT || kind == Kind.CONFIRM;
    boolean batch = block || kind == Kind.GENERATE;
    boolean ranked = block || kind == Kind.FLOOR;
    boolean ofInstance = ranked || batch || kind == Kind.CLOSE;
    return new OrderingEvent(
        kind,
        line.origin(),
        replica,
        config.globalClock() ? line.number("time") : null,
        line.longFrom("epoch", 0),
        kind == Kind.EPOCH
            ? line.intIn("instances", 1, TraceConfig.MAX_SIZE)
            : ofInstance ? line.intIn("instance", 0, Integer.MAX_VALUE) : 0,
        batch ? line.longFrom("round", 1) : 0,
        // A negative rank is well-formed; it breaks rank-range.
        ranked
            ? line.longFrom("rank", Long.MIN_VALUE)
            : kind == Kind.EPOCH ? line.hint("minRank") : 0,
        batch ? digest(line) : "",
        kind == Kind.CONFIRM || kind == Kind.RESTORE ? line.longFrom("sn", 0) : 0);
  }

  /**
   * Digests are only compared, so a long one is kept and shown as its start and its hash. That is
   * longer than any digest that is kept whole, so it equals none of those.
   */
  private static String digest(TraceLine line) {
    String text = line.text("digest");
    if (text.length() <= WHOLE_DIGEST_CHARS) {
      return text;
    }
    ByteBuffer units = ByteBuffer.allocate(2 * text.length());
    units.asCharBuffer().put(text);
    Digest hash = Sha256.HASHER.hash(sink -> sink.put(Bytes.wrap(units.array())));
    return text.substring(0, WHOLE_DIGEST_CHARS / 2) + "...#" + hash;
  }

  /** The same event, had another replica logged it. */
  public OrderingEvent by(int other) {
    return new OrderingEvent(kind, origin, other, time, epoch, instance, round, rank, digest, sn);
  }
}
