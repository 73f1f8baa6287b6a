package ladon.node.client;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import ladon.core.crypto.Digest;
import ladon.core.data.Membership;
import ladon.node.link.Dialler;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;
import org.jspecify.annotations.Nullable;

/** What the replicas say of their own health, and what f+1 of them warn of. */
final class Statuses {
  private static final byte[] INQUIRY = Codec.encode(new Frame.Inquiry());
  private static final long REPEAT_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int TROUBLE_CHARS = 400;

  private final Membership membership;
  private final List<Dialler> replicas;
  private final List<Set<CompletableFuture<Frame.Standing>>> waiting;
  private final Map<Integer, Frame.Warnings> warnings = new ConcurrentHashMap<>();
  private long repeatedAtNanos = System.nanoTime();
  private volatile @Nullable Throwable closed;

  Statuses(Membership membership, List<Dialler> replicas) {
    this.membership = membership;
    this.replicas = replicas;
    this.waiting =
        Stream.<Set<CompletableFuture<Frame.Standing>>>generate(ConcurrentHashMap::newKeySet)
            .limit(membership.replicas())
            .toList();
  }

  /** Any thread may ask. Completing the result gives the question up. */
  // A future equals only itself, and its removal does not fail.
  @SuppressWarnings({"FutureReturnValueIgnored", "CollectionUndefinedEquality"})
  CompletableFuture<Frame.Standing> inquire(int replica) {
    if (replica < 0 || replica >= waiting.size()) {
      throw new IllegalArgumentException(
          "there is no replica %d; the ids are 0 to %d".formatted(replica, waiting.size() - 1));
    }
    CompletableFuture<Frame.Standing> answer = new CompletableFuture<>();
    Set<CompletableFuture<Frame.Standing>> all = waiting.get(replica);
    all.add(answer);
    answer.whenComplete((said, failure) -> all.remove(answer));
    Throwable cause = closed;
    if (cause != null) {
      answer.completeExceptionally(cause);
    }
    replicas.get(replica).sendIfConnected(INQUIRY);
    return answer;
  }

  /** The replica has connected anew, and warns again of whatever still holds. */
  void onOpen(int replica) {
    warnings.remove(replica);
    ask(replica);
  }

  void onStanding(int replica, Frame.Standing said) {
    String trouble = said.trouble();
    Frame.Standing brief =
        new Frame.Standing(
            trouble.length() > TROUBLE_CHARS
                ? trouble.substring(0, TROUBLE_CHARS) + "..."
                : trouble,
            said.epoch(),
            said.blocks(),
            said.hashedBlocks(),
            said.stateHash());
    List.copyOf(waiting.get(replica)).forEach(answer -> answer.complete(brief));
  }

  void onWarnings(int replica, Frame.Warnings said) {
    warnings.put(replica, said);
  }

  boolean isKeyShared() {
    return warnings.values().stream().filter(Frame.Warnings::keyShared).count()
        >= membership.weakQuorum();
  }

  /**
   * Asks again, as frames may be lost. A replica that diverged has stopped, so its peers answer.
   */
  void onTick() {
    if (System.nanoTime() - repeatedAtNanos < REPEAT_NANOS) {
      return;
    }
    repeatedAtNanos = System.nanoTime();
    for (int replica = 0; replica < replicas.size(); replica++) {
      ask(replica);
      if (!replicas.get(replica).isConnected() && hasDiverged(replica)) {
        onStanding(
            replica,
            new Frame.Standing(
                "diverged: it is unreachable, and f+1 replicas say that its results or snapshot"
                    + " differed from theirs",
                -1,
                -1,
                Frame.Standing.NOT_HASHED,
                Digest.NIL));
      }
    }
  }

  private boolean hasDiverged(int replica) {
    return warnings.values().stream().filter(said -> said.diverged().contains(replica)).count()
        >= membership.weakQuorum();
  }

  private void ask(int replica) {
    if (!waiting.get(replica).isEmpty()) {
      replicas.get(replica).sendIfConnected(INQUIRY);
    }
  }

  void close(Throwable cause) {
    closed = cause;
    waiting.forEach(all -> List.copyOf(all).forEach(answer -> answer.completeExceptionally(cause)));
  }
}
