package ladon.node.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Signers;
import ladon.core.data.Request;
import ladon.node.Client;
import ladon.node.Rig;
import ladon.node.link.Listener;
import ladon.node.link.Network;
import ladon.node.setup.Charter;
import ladon.node.wire.Answer;
import ladon.node.wire.Bundle;
import ladon.node.wire.Frame;
import ladon.node.wire.Frame.Refusal.Reason;
import ladon.node.wire.Party;
import ladon.node.wire.ResultPacker;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The client against mock replicas, which say what each test tells them to. */
@Timeout(120)
class CourierTest {
  private static final Party CLIENT = Party.client(0);
  private static final int WINDOW = 3;

  @TempDir Path directory;
  private final BlockingQueue<Request> arrivals = new LinkedBlockingQueue<>();
  private final List<Listener> mocks = new ArrayList<>();
  private Rig rig;
  private Client client;

  @BeforeEach
  void connect() throws Exception {
    rig =
        new Rig(
            directory,
            "client-window",
            String.valueOf(WINDOW),
            "batch-bytes",
            "4096",
            "client-bytes",
            "40000");
    Charter charter = rig.home.charter();
    for (int id = 0; id < 4; id++) {
      Party party = Party.replica(id);
      Listener mock =
          rig.own(new Network(charter, party, rig.home.secrets(charter, party)))
              .listener(
                  (from, frame, done) -> {
                    if (frame instanceof Frame.Submit submit) {
                      arrivals.add(submit.request());
                    }
                    done.run();
                  });
      mock.bind(charter.replicas().get(id).address());
      mocks.add(mock);
    }
    client = rig.client();
    Rig.await(() -> mocks.stream().allMatch(mock -> mock.parties().contains(CLIENT)));
  }

  @AfterEach
  void close() throws Exception {
    rig.close();
  }

  private void say(int replica, long next, Answer... answers) {
    mocks.get(replica).send(CLIENT, new Frame.Answers(0, next, List.of(answers)));
  }

  private void greet() {
    List.of(0, 1).forEach(replica -> say(replica, 0));
  }

  private Request await(long sequence) throws InterruptedException {
    Request request = arrivals.take();
    return request.sequence() == sequence ? request : await(sequence);
  }

  private static Answer answer(Request request, int result) {
    return new Answer(
        request.sequence(),
        Bundle.unpack(request.payload()).nonce(),
        0,
        ResultPacker.pack(List.of(new byte[] {(byte) result}), 99));
  }

  @Test
  void aLiarIsOutvotedHoweverOftenItSpeaks() throws Exception {
    greet();
    CompletableFuture<byte[]> result = client.submit(new byte[0]);
    Request first = await(0);
    CompletableFuture<byte[]> marker = client.submit(new byte[0]);
    Request second = await(1);

    // The marker completes only once the client has read all that precedes it on both links.
    say(3, 0, answer(first, 66), answer(first, 66), answer(second, 2));
    say(0, 0, answer(first, 1), answer(second, 2));
    assertThat(marker.get()).containsExactly(2);
    assertThat(result).isNotDone();

    say(1, 0, answer(first, 1));
    assertThat(result.get()).containsExactly(1);
  }

  @Test
  void itNumbersFromWhatAnHonestReplicaVouchesFor() throws Exception {
    say(3, 1_000_000);
    client.submit(new byte[0]);
    assertThat(arrivals.poll(200, TimeUnit.MILLISECONDS)).isNull();
    say(0, 40);
    assertThat(arrivals.take().sequence()).isEqualTo(40);
  }

  @Test
  void aNumberThatAnEarlierLifeTookIsGivenUpAndItsResultIsNotBelieved() throws Exception {
    greet();
    CompletableFuture<byte[]> result = client.submit(new byte[] {5});
    await(0);
    say(0, 1, new Answer(0, 2, 7, ResultPacker.pack(List.of(new byte[] {66}), 99)));
    say(1, 1, new Answer(0, 2, 7, Bytes.EMPTY));

    Request again = await(1);
    List.of(0, 1).forEach(replica -> say(replica, 2, answer(again, 1)));

    assertThat(Bundle.unpack(again.payload()).transactions())
        .containsExactly(ByteBuffer.wrap(new byte[] {5}));
    assertThat(result.get()).containsExactly(1);
  }

  /** Returns once the client has read all that these two have said, by a bundle of its own. */
  private void sync(long sequence, int one, int other) throws Exception {
    CompletableFuture<byte[]> marker = client.submit(new byte[0]);
    Request request = await(sequence);
    List.of(one, other).forEach(replica -> say(replica, 0, answer(request, 0)));
    marker.get();
  }

  private void refuse(int replica, Request request, Reason reason) {
    long nonce = Bundle.nonceOf(request.payload());
    mocks.get(replica).send(CLIENT, new Frame.Refusal(0, 0, request.sequence(), nonce, reason));
  }

  @Test
  void aBundleWhoseNumberIsForgottenIsNotSentAgainOnOneReplicasWord() throws Exception {
    greet();
    CompletableFuture<byte[]> result = client.submit(new byte[] {5});
    await(0);
    say(3, 1, new Answer(0, 2, 7, Bytes.EMPTY));
    List.of(0, 1).forEach(replica -> say(replica, 1, Answer.forgotten(0)));

    assertThatThrownBy(result::get).hasMessageContainingAll("unknown whether", "key of client 0");
    client.submit(new byte[] {6});
    assertThat(Bundle.unpack(await(1).payload()).transactions())
        .containsExactly(ByteBuffer.wrap(new byte[] {6}));
  }

  @Test
  void aReplicasLatestWordCountsAndADroppedResultIsNotCalledTooLarge() throws Exception {
    greet();
    CompletableFuture<byte[]> result = client.submit(new byte[0]);
    Answer whole = answer(await(0), 1);
    say(0, 1, whole, whole.withoutResults());
    say(1, 1, whole.withoutResults());
    assertThatThrownBy(result::get)
        .hasMessageContaining("executed, but the replicas no longer keep");
  }

  @Test
  void aSentBundleThatIsGivenUpIsRetriedEmpty() throws Exception {
    greet();
    CompletableFuture<byte[]> result = client.submit(new byte[] {5});
    long nonce = Bundle.nonceOf(await(0).payload());
    result.cancel(false);
    Rig.await(() -> Bundle.unpack(await(0).payload()).equals(new Bundle(nonce, 0, List.of())));
  }

  @Test
  void aRefusalTakesFPlusOneAndLeavesNoGap() throws Exception {
    greet();
    CompletableFuture<byte[]> result = client.submit(new byte[] {5});
    Request first = await(0);
    refuse(3, first, Reason.WRONG_SIGNATURE);
    refuse(3, first, Reason.WRONG_SIGNATURE);
    List.of(0, 3).forEach(replica -> refuse(replica, first, Reason.FAR_AHEAD));
    sync(1, 0, 3);
    assertThat(result).isNotDone();

    while (!result.isDone()) {
      List.of(0, 1).forEach(replica -> refuse(replica, first, Reason.WRONG_SIGNATURE));
      Thread.sleep(20);
    }
    assertThatThrownBy(result::get).hasMessageContaining("another signing key for client 0");

    CompletableFuture<byte[]> next = client.submit(new byte[] {6});
    Rig.await(() -> Bundle.nonceOf(await(0).payload()) != Bundle.nonceOf(first.payload()));
    List.of(0, 1).forEach(replica -> say(replica, 1, answer(first, 66)));
    Request renumbered = await(1);
    List.of(0, 1).forEach(replica -> say(replica, 2, answer(renumbered, 1)));
    assertThat(next.get()).containsExactly(1);
  }

  @Test
  void numbersThatAQuorumHaveLostAreFilledWithEmptyBundles() throws Exception {
    greet();
    sync(0, 0, 1);
    sync(1, 0, 1);
    List.of(0, 1).forEach(replica -> say(replica, 2));
    List.of(2, 3).forEach(replica -> say(replica, 0));
    arrivals.clear();
    assertThat(arrivals.poll(2, TimeUnit.SECONDS)).isNull();

    say(1, 0);
    for (long lost = 0; lost < 2; lost++) {
      Request filler = await(lost);
      assertThat(Bundle.unpack(filler.payload()).transactions()).isEmpty();
      Answer empty = new Answer(lost, Bundle.nonceOf(filler.payload()), 0, Bytes.EMPTY);
      List.of(0, 1, 2).forEach(replica -> say(replica, empty.sequence() + 1, empty));
    }
    CompletableFuture<byte[]> result = client.submit(new byte[] {5});
    Request next = await(2);
    List.of(0, 1).forEach(replica -> say(replica, 3, answer(next, 1)));
    assertThat(result.get()).containsExactly(1);
  }

  @Test
  void oneReplicaCannotWarnAndClosingEndsAnInquiry() throws Exception {
    greet();
    mocks.get(3).send(CLIENT, new Frame.Warnings(0, 0, true, Signers.NONE));
    sync(0, 0, 3);
    assertThat(client.toString()).doesNotContain("another process");
    mocks.get(0).send(CLIENT, new Frame.Warnings(0, 0, true, Signers.NONE));
    Rig.await(() -> client.toString().contains("another process"));

    CompletableFuture<Client.Status> status = client.status(2);
    client.close();
    assertThat(status).isCompletedExceptionally();
  }

  @Test
  void transactionsThatWaitTogetherShareABundleWhichIsRetriedToAll() throws Exception {
    IntStream.range(0, 10).forEach(each -> client.submit(new byte[1]));
    greet();
    for (int copies = 0; copies < 5; copies++) {
      assertThat(Bundle.unpack(await(0).payload()).transactions()).hasSize(10);
    }
  }

  @Test
  void theWindowMovesOnlyWithItsOldestBundleAndCallersWaitForRoom() throws Exception {
    greet();
    List<CompletableFuture<byte[]>> results = new CopyOnWriteArrayList<>();
    Thread caller =
        new Thread(
            () ->
                IntStream.range(0, 20).forEach(each -> results.add(client.submit(new byte[3000]))));
    caller.start();
    Request second = await(1);
    List.of(0, 1).forEach(replica -> say(replica, 0, answer(second, 1)));
    Rig.await(() -> results.size() == 8 && caller.getState() == Thread.State.TIMED_WAITING);
    Request first = await(0);
    assertThat(arrivals).allMatch(request -> request.sequence() < WINDOW);

    List.of(0, 1).forEach(replica -> say(replica, 0, answer(first, 1)));
    await(WINDOW);
    client.close();
    caller.join();

    assertThat(results.subList(2, 20)).allMatch(CompletableFuture::isCompletedExceptionally);
  }
}
