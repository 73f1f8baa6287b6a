package ladon.node.setup;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import ladon.core.config.Engine;
import ladon.core.config.LeaderPolicy;
import ladon.core.config.Profile;
import ladon.core.data.Membership;
import ladon.crypto.Scheme;

/** The settings in {@code cluster.toml}. A value is a Long, a Boolean or one of a few Strings. */
@SuppressWarnings("ImmutableEnumChecker") // The values are of those immutable types.
public enum Option {
  PROFILE(
      true,
      "The rank rules. Only strict orders blocks causally.",
      Profile.STRICT,
      Profile.values()),
  ENGINE(true, "What each instance runs.", Engine.PBFT, Engine.values()),
  CERTIFICATES(
      true,
      "ed25519 has lower latency, for up to 16 replicas. The keys depend on this.",
      Scheme.BLS,
      Scheme.values()),
  POLICY(true, "Which replicas lead.", LeaderPolicy.ALL, LeaderPolicy.values()),
  FLOORS(true, "Under strict, whether blocks may be confirmed past a slow leader.", true),
  INSTANCES(true, "The most instances, or 0 for one per replica.", 0, 0, Membership.MAX_REPLICAS),
  EPOCH_LENGTH(
      true,
      "Ranks in an epoch. A slow leader's share of the transactions waits for its end.",
      64,
      1,
      1 << 16),
  REPORT_KEYS(true, "Keys per replica, under paper with pbft-opt only.", 8, 1, 256),
  BATCH_BYTES(
      true,
      "The largest block, and so the largest transaction or result.",
      4 << 20,
      4096,
      64 << 20),
  BATCH_BUNDLES(true, "The most bundles of transactions in a block.", 1024, 1, 1 << 16),
  CLIENT_WINDOW(true, "The most bundles of one client in an epoch.", 4096, 1, 1 << 20),
  SNAPSHOT_BYTES(
      true,
      "An epoch ends with a snapshot after so many bytes of blocks, or more if the last snapshot was larger,",
      256 << 20,
      1,
      Long.MAX_VALUE),
  SNAPSHOT_EPOCHS(true, "or after so many epochs.", 128, 1, 1 << 20),
  FSYNC(false, "Without it, a replica whose machine crashes must be wiped.", true),
  BLOCK_INTERVAL_MS(
      false,
      "A leader's least time per block. With 0, blocks are as small as the load allows.",
      0,
      0,
      Option.HOUR_MS),
  VIEW_TIMEOUT_MS(
      false, "How long a leader may leave a transaction waiting.", 3000, 1, Option.HOUR_MS),
  SETTLE_TIMEOUT_MS(
      false, "How long an announced block may take to be decided.", 1500, 1, Option.HOUR_MS),
  GRACE_MS(
      false,
      "How long an epoch's end waits for a slow leader: at least two round trips and a block's transmission.",
      250,
      1,
      Option.HOUR_MS),
  STATUS_INTERVAL_MS(
      false,
      "How often replicas compare progress, which recovers lost messages.",
      400,
      1,
      Option.HOUR_MS),
  PENDING_BYTES(
      false, "Room for transactions that wait for a block.", 256 << 20, 4096, Long.MAX_VALUE),
  CLIENT_BYTES(
      false,
      "One client's share of that. A client keeps half as much unanswered.",
      64 << 20,
      4096,
      Long.MAX_VALUE);

  private static final long HOUR_MS = 3_600_000;

  private final boolean agreed;
  private final String comment;
  private final Object standard;
  private final List<String> choices;
  private final long least;
  private final long most;

  Option(boolean agreed, String comment, Enum<?> standard, Enum<?>[] choices) {
    this(
        agreed,
        comment,
        standard.toString(),
        Stream.of(choices).map(Object::toString).toList(),
        0,
        0);
  }

  Option(boolean agreed, String comment, boolean standard) {
    this(agreed, comment, standard, List.of(), 0, 0);
  }

  Option(boolean agreed, String comment, long standard, long least, long most) {
    this(agreed, comment, standard, List.of(), least, most);
  }

  Option(
      boolean agreed,
      String comment,
      Object standard,
      List<String> choices,
      long least,
      long most) {
    this.agreed = agreed;
    this.comment = comment;
    this.standard = standard;
    this.choices = choices;
    this.least = least;
    this.most = most;
  }

  public static Option named(String key) {
    return Stream.of(values())
        .filter(option -> option.toString().equals(key))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown option "
                        + Quote.value(key)
                        + "; the options are "
                        + List.of(values())));
  }

  /** Whether it must be the same everywhere, for the cluster's whole life. */
  boolean isAgreed() {
    return agreed;
  }

  String comment() {
    return choices.isEmpty() ? comment : comment + " One of " + String.join(", ", choices) + ".";
  }

  Object standard() {
    return standard;
  }

  /** The value that a text stands for. */
  public Object parse(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (standard instanceof Long) {
      Long number = word.matches("-?[0-9]{1,18}") ? Long.valueOf(word) : null;
      if (number != null && number >= least && number <= most) {
        return number;
      }
      throw refusal(
          most == Long.MAX_VALUE
              ? "a whole number of at least " + least
              : "a whole number from " + least + " to " + most,
          text);
    }
    List<String> allowed = standard instanceof Boolean ? List.of("true", "false") : choices;
    if (!allowed.contains(word)) {
      throw refusal("one of " + String.join(", ", allowed), text);
    }
    return standard instanceof Boolean ? Boolean.valueOf(word) : word;
  }

  private IllegalArgumentException refusal(String wanted, String text) {
    return new IllegalArgumentException(this + " must be " + wanted + ", not " + Quote.value(text));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
