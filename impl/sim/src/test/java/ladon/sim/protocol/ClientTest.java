package ladon.sim.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import ladon.core.config.Limits;
import ladon.core.config.Profile;
import ladon.core.crypto.Bytes;
import ladon.core.data.Reply;
import ladon.core.data.Request;
import ladon.core.message.Message;
import ladon.core.step.Effect;
import ladon.core.step.Event;
import org.junit.jupiter.api.Test;

/**
 * Requests, on one instance that replica 0 leads, with epochs of two blocks and a window of two.
 */
class ClientTest {
  private final Bench bench =
      new Bench(
          Bench.four(Profile.PAPER)
              .instances(1)
              .epochLength(2)
              .limits(new Limits(8, 256, 2, 1500, 1 << 20))
              .build());

  @Test
  void aRequestIsForwardedConfirmedOnceAndAnsweredAgain() {
    Request request = bench.request(7, 0);
    submit(2, request);
    bench.block(0);
    IntStream.range(0, 4).forEach(id -> submit(id, request));
    IntStream.range(0, 3).forEach(block -> bench.block(0));
    submit(3, request);

    assertThat(confirmed()).containsExactly(request);
    assertThat(bench.effects(3, Effect.Respond.class))
        .hasSize(3)
        .allMatch(respond -> respond.replies().equals(List.of(new Reply(7, 0, 0))));
  }

  @Test
  void aRequestAheadOfTheWindowWaitsForTheNextEpoch() {
    Stream.of(0, 1, 2).forEach(sequence -> submit(0, bench.request(0, sequence)));
    bench.block(0);
    bench.block(0);
    assertThat(confirmed()).hasSize(2);
    bench.block(0);
    assertThat(confirmed()).hasSize(3);
  }

  @Test
  void theWindowDoesNotMovePastAGap() {
    Stream.of(1, 2).forEach(sequence -> submit(0, bench.request(0, sequence)));
    IntStream.range(0, 4).forEach(block -> bench.block(0));
    assertThat(confirmed()).containsExactly(bench.request(0, 1));
  }

  @Test
  void whatIsUnsignedOversizedOrFarAheadIsNotKept() {
    submit(1, new Request(0, 0, Bytes.EMPTY, bench.request(0, 0).signature()));
    submit(1, bench.keys.request(0, 1, Bytes.wrap(new byte[256])));
    submit(1, bench.request(0, 4));
    submit(1, bench.request(0, -1));
    assertThat(bench.sent(1, Message.Forward.class)).isEmpty();
  }

  @Test
  void noMoreWaitsThanTheLimitAllowsAndRoomIsMadeByCommitting() {
    IntStream.range(0, 5).forEach(client -> submit(0, bench.request(client, 0)));
    bench.block(0);
    assertThat(confirmed()).hasSize(3);
    submit(0, bench.request(4, 0));
    bench.block(0);
    assertThat(confirmed()).hasSize(4);
  }

  @Test
  void aBacklogIsForwardedABatchAtATime() {
    Bench small =
        new Bench(
            Bench.four(Profile.PAPER)
                .instances(1)
                .limits(new Limits(2, 256, 8, 1 << 20, 0))
                .build());
    IntStream.range(0, 5)
        .forEach(sequence -> small.give(1, new Event.Submit(small.request(0, sequence))));
    assertThat(small.sent(1, Message.Forward.class)).flatMap(Message.Forward::requests).hasSize(2);

    small.deliver(letter -> true);
    small.block(0);
    assertThat(small.sent(1, Message.Forward.class)).flatMap(Message.Forward::requests).hasSize(4);
  }

  @Test
  void aRequestThatOnlyABackupWasGivenReachesTheLeader() {
    bench.send(3, 1, new Message.Forward(0, List.of(bench.request(0, 0))));
    bench.tick(1, letter -> true);
    bench.block(0);
    assertThat(confirmed()).hasSize(1);
  }

  @Test
  void aForwardThatWasLostIsSentAgain() {
    bench.give(1, new Event.Submit(bench.request(0, 0)));
    bench.inFlight.clear();
    bench.tick((int) bench.config.timing().patienceTicks() + 1, letter -> true);
    bench.block(0);

    assertThat(confirmed()).hasSize(1);
  }

  private void submit(int replica, Request request) {
    bench.give(replica, new Event.Submit(request));
    bench.deliver(letter -> true);
  }

  private List<Request> confirmed() {
    return bench.effects(3, Effect.Confirm.class).stream()
        .flatMap(confirm -> confirm.batch().requests().stream())
        .toList();
  }
}
