package ladon.node;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import ladon.node.client.Courier;
import ladon.node.client.Lease;
import ladon.node.wire.Frame;

/** An asynchronous client, which any number of threads may share. */
public final class Client implements AutoCloseable {
  private final Lease lease;
  private final Courier courier;
  private final AtomicBoolean closed = new AtomicBoolean();

  Client(Lease lease, Courier courier) {
    this.lease = lease;
    this.courier = courier;
  }

  /**
   * Has a transaction executed exactly once, retrying for as long as it takes. Transactions that
   * are unanswered together may be executed in any order. While too many are, this call blocks,
   * except in a result's callback; after 30 seconds without an answer it fails instead.
   *
   * <p>To give a transaction up, cancel or complete the future that this returns, as {@code
   * orTimeout} does. If it has not been sent yet, it never is; otherwise it may still be executed.
   *
   * @param transaction must not be changed until the result is there
   * @return the result that f+1 replicas gave, or a failure that says whether the transaction was
   *     executed. It completes on the client's own thread, so callbacks must not block.
   */
  public CompletableFuture<byte[]> submit(byte[] transaction) {
    return courier.submit(transaction);
  }

  /**
   * Asks one replica how it is doing. That is its word alone, and may never come. If it has stopped
   * because it diverged, f+1 of its peers answer in its place.
   *
   * @throws IllegalArgumentException if there is no such replica
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Cancelling does not fail.
  public CompletableFuture<Status> status(int replica) {
    CompletableFuture<Frame.Standing> asked = courier.inquire(replica);
    CompletableFuture<Status> status = asked.thenApply(Client::statusOf);
    status.whenComplete((said, failure) -> asked.cancel(false));
    return status;
  }

  private static Status statusOf(Frame.Standing said) {
    boolean hashed = said.hashedBlocks() >= 0;
    return new Status(
        said.trouble(),
        said.epoch(),
        said.blocks(),
        hashed ? said.stateHash().toString() : "",
        hashed ? said.hashedBlocks() : -1);
  }

  /**
   * A replica's account of itself.
   *
   * @param trouble empty if it is healthy
   * @param blocks how many it has executed
   * @param stateHash the SHA-256 of its application's snapshot after {@code hashedBlocks} blocks;
   *     empty, and that -1, if the application has been too busy to give any
   */
  public record Status(
      String trouble, long epoch, long blocks, String stateHash, long hashedBlocks) {}

  /** Disconnects. Unanswered transactions are cancelled, though they may yet be executed. */
  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      try (lease) {
        courier.close();
      }
    }
  }

  /** Says how many replicas it reaches, for an error message. */
  @Override
  public String toString() {
    return "client " + lease.id() + ": " + courier.diagnosis();
  }
}
