package ladon.core.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.IntStream;
import ladon.core.config.Limits;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Crypto;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signature;
import ladon.core.data.Batch;
import ladon.core.data.Request;
import ladon.core.epoch.Epoch;
import org.junit.jupiter.api.Test;

class BucketsTest {
  private static final Signature SIGNED = () -> 0;

  /** Adding a request asks only whether it is signed. */
  private static final Crypto ALL_SIGNED =
      (Crypto)
          Proxy.newProxyInstance(
              Crypto.class.getClassLoader(),
              new Class<?>[] {Crypto.class},
              (proxy, method, arguments) -> true);

  private static Request request(int client, long sequence) {
    return new Request(client, sequence, Bytes.EMPTY, SIGNED);
  }

  @Test
  void aClientFillsOnlyItsOwnShareUntilACommitFreesIt() {
    Limits limits = new Limits(8, 256, 8, 1 << 20, 2 * request(0, 0).heapBytes(), 0);
    Buckets buckets = new Buckets(limits, ALL_SIGNED, new Epoch(0, 0, 8, 4, List.of(0)));

    assertThat(List.of(request(0, 0), request(0, 1), request(0, 2), request(1, 0)))
        .map(buckets::add)
        .containsExactly(true, true, false, true);

    buckets.commit(Batch.of(List.of(request(0, 0)), value -> Digest.NIL));
    assertThat(buckets.add(request(0, 2))).isTrue();
  }

  private static final long ONE = request(0, 0).heapBytes();
  private static final int WINDOW = 8;

  /** Room for six requests in all, four of one client, and four in a batch. */
  private static Buckets small() {
    Crypto crypto =
        (Crypto)
            Proxy.newProxyInstance(
                Crypto.class.getClassLoader(),
                new Class<?>[] {Crypto.class},
                (proxy, method, arguments) ->
                    method.getName().equals("hash")
                        ? Digest.NIL
                        : (Object) ((Signature) arguments[2]).equals(SIGNED));
    return new Buckets(new Limits(4, 256, WINDOW, 6 * ONE, 4 * ONE, 0), crypto, epoch(0));
  }

  private static Epoch epoch(long number) {
    return new Epoch(number, 0, 8, 4, List.of(0));
  }

  private static void add(Buckets buckets, int client, long from, int count) {
    for (long sequence = from; sequence < from + count; sequence++) {
      assertThat(buckets.add(request(client, sequence))).isTrue();
    }
  }

  @Test
  void parkedRequestsGiveWayToOneThatCanBeOrdered() {
    Buckets buckets = small();
    IntStream.range(0, 6).forEach(client -> add(buckets, client, WINDOW, 1));
    assertThat(buckets.add(request(6, WINDOW))).isFalse();
    add(buckets, 7, 0, 4);
    assertThat(buckets.waiting(0)).hasSize(4);
  }

  @Test
  void aClientsOwnParkedRequestsDoNotKeepItsNextOneOut() {
    Buckets buckets = small();
    add(buckets, 0, WINDOW, 4);
    add(buckets, 0, 0, 1);
    assertThat(buckets.waiting(0)).containsExactly(request(0, 0));
  }

  @Test
  void theLargestHolderGivesWayUntilTheSharesAreEqual() {
    Buckets buckets = small();
    add(buckets, 0, 0, 4);
    add(buckets, 1, 0, 3);
    assertThat(buckets.add(request(1, 3))).isFalse();
    assertThat(buckets.waiting(0)).map(Request::client).containsExactly(0, 0, 0, 1, 1, 1);
  }

  @Test
  void aForgedRequestDisplacesNothing() {
    Buckets buckets = small();
    add(buckets, 0, 0, 4);
    add(buckets, 1, 0, 2);
    assertThat(buckets.add(new Request(2, 0, Bytes.EMPTY, () -> 0))).isFalse();
    assertThat(buckets.waiting(0)).hasSize(6);
  }

  @Test
  void aRequestThatIsParkedInVainLeavesAndOneWhoseWindowWillMoveStays() {
    Buckets buckets = small();
    add(buckets, 0, WINDOW, 1);
    add(buckets, 1, WINDOW, 1);
    buckets.commit(Batch.of(List.of(request(1, 0)), value -> Digest.NIL));
    IntStream.range(0, 65).forEach(tick -> buckets.onTick());
    buckets.commit(Batch.of(List.of(request(0, 0)), value -> Digest.NIL));
    buckets.rotate(epoch(1));
    assertThat(buckets.waiting(0)).containsExactly(request(1, WINDOW));
  }

  @Test
  void aRequestThatNobodyOrdersLeavesOnceItsClientStopsAndOnlyItsClientBringsItBack() {
    Buckets buckets = small();
    add(buckets, 0, 0, 2);
    IntStream.range(0, 65).forEach(tick -> buckets.onTick());
    buckets.submit(request(0, 1));
    buckets.rotate(epoch(7));
    assertThat(buckets.waiting(0)).hasSize(2);

    buckets.rotate(epoch(8));
    assertThat(buckets.waiting(0)).containsExactly(request(0, 1));
    assertThat(buckets.add(request(0, 0))).isFalse();
    assertThat(buckets.submit(request(0, 0))).isTrue();
  }

  @Test
  void everySecondBatchOfABacklogIsSharedOutAmongTheClients() {
    Buckets buckets = small();
    add(buckets, 0, 0, 4);
    add(buckets, 1, 0, 1);
    assertThat(buckets.cutBatch(0, List.of(), 4).requests())
        .map(Request::client)
        .containsExactly(1, 0, 0, 0);
    assertThat(buckets.cutBatch(0, List.of(), 4).requests())
        .map(Request::client)
        .containsExactly(0, 0, 0, 0);
  }

  @Test
  void servingOlderRequestsOneByOneDoesNotHideHowLongTheNextHasWaited() {
    Buckets buckets = small();
    add(buckets, 0, 0, 4);
    for (int sequence = 0; sequence < 3; sequence++) {
      buckets.commit(Batch.of(List.of(request(0, sequence)), value -> Digest.NIL));
      buckets.onTick();
    }
    assertThat(buckets.waitedTicks(0)).isEqualTo(2);
  }
}
