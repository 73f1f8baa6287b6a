package ladon.node;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import ladon.node.run.Service;

/** A running replica. */
public final class Node implements AutoCloseable {
  private final Service service;

  Node(Service service) {
    this.service = service;
  }

  /** What keeps it from serving, or why it has stopped; empty if it is healthy. */
  public Optional<String> trouble() {
    return Optional.of(service.trouble()).filter(text -> !text.isEmpty());
  }

  /**
   * Completes once it has stopped, exceptionally if it had to. The cause is an {@code IOException}
   * if the disk failed, an unchecked exception as the application threw it, or else an {@code
   * IllegalStateException} that says what the application did. That also wraps a checked exception
   * or an {@code UncheckedIOException} of the application, which would pass for the disk's.
   */
  public CompletableFuture<Void> stopped() {
    return service.stopped();
  }

  /**
   * Stops it and waits for that. A call of the application gets five seconds to return, and five
   * more once it is interrupted. The application itself must not call this.
   */
  @Override
  public void close() {
    service.close();
  }
}
