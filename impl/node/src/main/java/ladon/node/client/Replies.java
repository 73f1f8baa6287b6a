package ladon.node.client;

import java.util.Arrays;
import ladon.core.crypto.Digest;
import ladon.crypto.Sha256;
import ladon.node.wire.Answer;
import ladon.node.wire.Frame;
import org.jspecify.annotations.Nullable;

/**
 * What each replica last said of one sequence number. The last counts, as a correct replica first
 * drops an answer's results and later forgets it. Results are kept as hashes, so that a liar's take
 * no memory.
 */
final class Replies {
  /** What a reply says of the bundle that this client sent under the number. */
  enum Kind {
    EXECUTED,
    /** It was executed, and its results are no longer kept. */
    DROPPED,
    /** Another bundle has the number, so this one will never be executed. */
    TAKEN,
    /** The number was used, by this bundle or another. */
    FORGOTTEN,
    REFUSED
  }

  private record Reply(Kind kind, Object detail) {}

  private final long nonce;
  private final @Nullable Reply[] replies;

  Replies(int replicas, long nonce) {
    this.nonce = nonce;
    this.replies = new Reply[replicas];
  }

  Kind kindOf(Answer answer) {
    if (answer.nonce() == nonce) {
      return answer.results().length() > 0 ? Kind.EXECUTED : Kind.DROPPED;
    }
    return answer.isForgotten() ? Kind.FORGOTTEN : Kind.TAKEN;
  }

  /** Returns how many replicas say the same. */
  int add(int replica, Answer answer) {
    Kind kind = kindOf(answer);
    Digest results =
        kind == Kind.EXECUTED
            ? Sha256.HASHER.hash(sink -> sink.put(answer.sn()).put(answer.results()))
            : Digest.NIL;
    return add(replica, new Reply(kind, results));
  }

  /** As for an answer. The refusal of another life's bundle counts for nothing. */
  int add(int replica, Frame.Refusal refusal) {
    return refusal.nonce() == nonce ? add(replica, new Reply(Kind.REFUSED, refusal.reason())) : 0;
  }

  private int add(int replica, Reply reply) {
    replies[replica] = reply;
    int same = 0;
    for (Reply each : replies) {
      same += reply.equals(each) ? 1 : 0;
    }
    return same;
  }

  static RuntimeException errorFor(Frame.Refusal refusal, int id) {
    String start = "the replicas refuse the transaction, and it is not sent again: ";
    return switch (refusal.reason()) {
      case TOO_LARGE -> new IllegalArgumentException(start + "it is larger than their batch-bytes");
      case WRONG_SIGNATURE ->
          new IllegalArgumentException(
              start + "their cluster.toml lists another signing key for client " + id);
      case NEGATIVE_SEQUENCE -> new IllegalStateException(start + "its number is negative");
      case FAR_AHEAD ->
          new IllegalStateException(
              start
                  + "its number %d is far beyond their next, so they have lost part of the log"
                      .formatted(refusal.sequence()));
    };
  }

  long count(Kind kind) {
    return Arrays.stream(replies).filter(reply -> reply != null && reply.kind() == kind).count();
  }

  /** A replica that lags refuses for a while, so refusals count only within one try. */
  void forgetRefusals() {
    Arrays.setAll(
        replies,
        at -> replies[at] != null && replies[at].kind() == Kind.REFUSED ? null : replies[at]);
  }
}
