package ladon.node;

import static ladon.node.Rig.await;
import static ladon.node.Rig.call;
import static ladon.node.app.KeyValueStore.increment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import ladon.node.app.Application;
import ladon.node.app.KeyValueStore;
import ladon.node.app.Transaction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever an application does wrong, its replica's health, log and stopped() say so. */
@Timeout(120)
class ApplicationFaultsTest {
  @TempDir Path directory;
  private Rig rig;
  private Logs logs;

  /** The key-value store, for a test to spoil. */
  private static class Store implements Application {
    private final KeyValueStore store = new KeyValueStore();

    @Override
    public List<byte[]> execute(long sn, List<Transaction> transactions) {
      return store.execute(sn, transactions);
    }

    @Override
    public void snapshot(OutputStream out) throws IOException {
      store.snapshot(out);
    }

    @Override
    public void restore(InputStream in) throws IOException {
      store.restore(in);
    }
  }

  @FunctionalInterface
  private interface Writing {
    void write(OutputStream out) throws IOException;
  }

  private static Application results(UnaryOperator<List<byte[]>> change) {
    return new Store() {
      @Override
      public List<byte[]> execute(long sn, List<Transaction> transactions) {
        return change.apply(super.execute(sn, transactions));
      }
    };
  }

  private static Application afterSnapshot(Writing more) {
    return new Store() {
      @Override
      public void snapshot(OutputStream out) throws IOException {
        super.snapshot(out);
        more.write(out);
      }
    };
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // As other languages may.
  private static <T extends Throwable, R> R raise(Throwable thrown) throws T {
    throw (T) thrown;
  }

  private static Application answering(int value) {
    return results(all -> Collections.nCopies(all.size(), new byte[] {1, (byte) value}));
  }

  @BeforeEach
  void makeCluster() throws IOException {
    rig = new Rig(directory, "snapshot-epochs", "1", "view-timeout-ms", "300");
    logs = rig.own(new Logs());
  }

  @AfterEach
  void close() throws Exception {
    rig.close();
  }

  private Node start(int id, Application application) throws IOException {
    return rig.own(rig.cluster.start(id, application));
  }

  private void assertStops(Node node, Client client, String cause) throws Exception {
    while (!node.stopped().isDone()) {
      call(client, increment("n"));
    }
    Throwable failure = catchThrowable(node.stopped()::join);
    assertThat(failure).hasMessageContaining(cause).hasMessageContaining("application");
    assertThat(failure.getCause()).isNotInstanceOf(IOException.class);
    assertThat(node.trouble()).contains("stopped: " + failure.getMessage());
    assertThat(logs.lines()).anyMatch(line -> line.endsWith("stops: " + failure.getMessage()));
  }

  static Stream<Arguments> faults() {
    List<byte[]> lazy =
        new AbstractList<>() {
          @Override
          public byte[] get(int index) {
            throw new StackOverflowError("late");
          }

          @Override
          public int size() {
            return 1;
          }
        };
    return Stream.of(
        Arguments.of("threw java.sql.SQLException", results(all -> raise(new SQLException()))),
        Arguments.of("threw java.lang.StackOverflowError: late", results(all -> lazy)),
        Arguments.of("returned null", results(all -> null)),
        Arguments.of("null as a result", results(all -> Collections.singletonList(null))),
        Arguments.of("gave 0 results for 1", results(all -> List.of())),
        Arguments.of(
            "snapshot threw java.io.IOException: no",
            afterSnapshot(out -> raise(new IOException("no")))),
        Arguments.of("agree on the results", answering('x')),
        Arguments.of("agree on the snapshot", afterSnapshot(out -> out.write(1))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void aFaultStopsItsReplicaAloneAndIsNamed(String cause, Application faulty) throws Exception {
    rig.start(0, 1, 2);
    Client client = rig.client();
    assertStops(start(3, faulty), client, cause);

    assertThat(call(client, increment("other"))).isEqualTo("1");
    assertThat(Stream.of(0, 1, 2).map(rig::node)).allMatch(node -> node.trouble().isEmpty());
    if (cause.startsWith("agree")) {
      assertThat(client.status(3).get().trouble()).startsWith("diverged: ");
    }
  }

  @Test
  void anExceptionsTextIsShortenedAndEscapedInHealthAndInTheLog() throws Exception {
    String text = "\033[2J\nforged" + "y".repeat(3000);
    RuntimeException thrown = new IllegalStateException(text, new IOException(text));
    rig.start(0, 1, 2);
    Node node = start(3, results(all -> raise(thrown)));
    assertStops(node, rig.client(), "[2J\\u000aforged");

    assertThat(node.trouble().orElseThrow()).hasSizeLessThan(400).doesNotContain("\033", "\n");
    assertThat(logs.printed())
        .contains("Caused by: java.io.IOException", "at " + getClass().getName())
        .doesNotContain("\033", "\nforged", "y".repeat(400));
    assertThatThrownBy(node.stopped()::join).cause().isSameAs(thrown);
  }

  @Test
  void anApplicationThatClosesItsOwnNodeIsNamed() throws Exception {
    rig.start(0, 1, 2);
    CompletableFuture<Node> node = new CompletableFuture<>();
    node.complete(
        start(
            3,
            results(
                all -> {
                  node.join().close();
                  return all;
                })));
    assertStops(node.get(), rig.client(), "called close()");
  }

  @Test
  void whatDoesNoHarmStopsNothing() throws Exception {
    List<byte[]> given = new ArrayList<>();
    List<Node> nodes =
        List.of(
            start(0, afterSnapshot(OutputStream::close)),
            start(1, afterSnapshot(out -> Thread.currentThread().interrupt())),
            start(
                2,
                results(
                    all -> {
                      Thread.currentThread().interrupt();
                      return all;
                    })),
            start(
                3,
                results(
                    all -> {
                      given.forEach(earlier -> Arrays.fill(earlier, (byte) 0));
                      given.addAll(all);
                      return all;
                    })));
    Client client = rig.client();
    for (int count = 1; client.status(3).get().epoch() < 3; count++) {
      assertThat(call(client, increment("n"))).isEqualTo(String.valueOf(count));
    }
    Rig.awaitOneHealthyState(client);

    assertThat(nodes).noneMatch(node -> node.stopped().isDone());
    assertThat(logs.lines()).anyMatch(line -> line.contains("left the interrupt flag"));
  }

  @Test
  void ifNoTwoAgreeThenHealthAndTheClientSaySo() throws Exception {
    List<Node> nodes = new ArrayList<>();
    for (int id = 0; id < 4; id++) {
      nodes.add(start(id, answering('a' + id)));
    }
    assertThatThrownBy(() -> rig.client().submit(increment("n")).get())
        .hasMessageContaining("executed, but no f+1 replicas agree");
    for (Node node : nodes) {
      await(() -> node.trouble().orElse("").startsWith("diverged: no 2 replicas agree"));
    }
  }

  private Client runUntilASnapshotAndStop(int replica) throws Exception {
    rig.start(0, 1, 2, 3);
    Client client = rig.client();
    do {
      call(client, increment("n"));
    } while (client.status(replica).get().epoch() < 2);
    rig.stop(replica);
    return client;
  }

  @Test
  void aRestoreThatThrowsOrForgetsIsNamed() throws Exception {
    Client client = runUntilASnapshotAndStop(3);
    Application throwing =
        new Store() {
          @Override
          public void restore(InputStream in) throws IOException {
            throw new IOException("no");
          }
        };
    assertThatThrownBy(() -> start(3, throwing))
        .isInstanceOf(IOException.class)
        .hasMessage("the application's restore threw java.io.IOException: no");

    Node node =
        start(
            3,
            new Store() {
              @Override
              public void restore(InputStream in) {}
            });
    assertThat(node.trouble().orElseThrow()).contains("restore did not give back");
    assertThat(logs.lines()).anyMatch(line -> line.startsWith("the application's restore did not"));
    assertStops(node, client, "restore did not give back");
  }

  /** All three at once, as each takes its time to be noticed. */
  @Test
  void aCallThatHangsIsNamedAndHoldsUpNeitherStartNorCloseForEver() throws Exception {
    Client client = runUntilASnapshotAndStop(3);
    Semaphore never = new Semaphore(0);
    rig.own(() -> never.release(100));
    rig.stop(2);
    Semaphore armed = new Semaphore(0);
    Node executing =
        start(
            2,
            results(
                all -> {
                  never.acquireUninterruptibly(armed.availablePermits());
                  return all;
                }));
    rig.stop(1);
    Node writing =
        start(1, afterSnapshot(out -> never.acquireUninterruptibly(armed.availablePermits())));
    armed.release();
    FutureTask<Node> restoring =
        new FutureTask<>(
            () ->
                start(
                    3,
                    new Store() {
                      @Override
                      public void restore(InputStream in) {
                        never.acquireUninterruptibly();
                      }
                    }));
    Thread starter = new Thread(restoring);
    starter.start();
    client.submit(increment("n"));

    await(() -> client.status(1).get().trouble().startsWith("stuck: the application's snapshot"));
    await(() -> client.status(2).get().trouble().startsWith("stuck: the application's execute"));
    for (String method : List.of("execute", "snapshot", "restore")) {
      await(() -> logs.has("not healthy: stuck: the application's " + method));
    }

    starter.interrupt();
    CompletableFuture<Void> closed =
        CompletableFuture.runAsync(writing::close, task -> new Thread(task).start());
    executing.close();
    closed.get();
    assertThatThrownBy(restoring::get)
        .hasMessageContaining("application's restore has not returned");
    assertThatThrownBy(executing.stopped()::get).hasMessageContaining("application's execute");
    assertThatThrownBy(writing.stopped()::get).hasMessageContaining("thread is left behind");
  }
}
