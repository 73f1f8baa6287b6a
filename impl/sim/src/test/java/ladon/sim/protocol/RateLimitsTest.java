package ladon.sim.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import ladon.core.Replica;
import ladon.core.config.Limits;
import ladon.core.config.Profile;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Crypto;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signers;
import ladon.core.data.Ballot;
import ladon.core.data.Block;
import ladon.core.data.Certificate;
import ladon.core.data.Phase;
import ladon.core.data.Request;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.message.Progress;
import ladon.core.peer.RateLimits;
import ladon.core.step.Effect;
import ladon.core.step.Event;
import ladon.core.step.Timer;
import org.junit.jupiter.api.Test;

/** Replica 3 asks replica 1 for work without end, and replica 2 must not suffer for it. */
class RateLimitsTest {
  private static final int FLOOD = 10_000;
  private static final Limits LIMITS = new Limits(8, 4096, 32, 1 << 20, 1 << 20);

  private final Bench bench =
      new Bench(Bench.four(Profile.STRICT).instances(1).limits(LIMITS).build());

  private void flood(Message message) {
    IntStream.range(0, FLOOD).forEach(count -> bench.send(3, 1, message));
  }

  @Test
  void statusesDrawAFewAnswersInATick() {
    bench.block(0);
    Message lagging = new Message.Status(0, List.of(new Progress(0, 0, 0, 0)));
    flood(lagging);
    assertThat(bench.sent(1, InstanceMessage.Certified.class)).hasSize(4);

    bench.send(2, 1, lagging);
    assertThat(bench.sent(1, InstanceMessage.Certified.class)).hasSize(5);

    bench.give(1, new Event.Timeout(Timer.STATUS));
    flood(lagging);
    assertThat(bench.sent(1, InstanceMessage.Certified.class)).hasSize(9);
  }

  @Test
  void fetchesDrawABoundedNumberOfBytes() {
    bench.give(0, new Event.Submit(bench.keys.request(0, 0, Bytes.wrap(new byte[4000]))));
    bench.beat(0);
    bench.deliverOnly(letter -> !letter.is(InstanceMessage.Vote.class));
    flood(
        new Message.Fetch(
            Bench.last(bench.sent(0, InstanceMessage.Propose.class)).ballot().block()));

    assertThat(bench.sent(1, Message.Fetched.class))
        .hasSizeBetween(RateLimits.ANSWER_BATCHES, RateLimits.ANSWER_BATCHES + 1);
  }

  @Test
  void questionsForTheLedgerAndForSignaturesAreCounted() {
    flood(new Message.Pull(-1));
    assertThat(bench.effects(1, Effect.Serve.class)).hasSize(2048);

    bench.give(1, new Event.Timeout(Timer.STATUS));
    flood(new Message.SignedWanted(0));
    assertThat(bench.sent(1, Message.Signed.class)).hasSize(RateLimits.ANSWER_BATCHES);
  }

  @Test
  void signaturesThatLeadNowhereAreCheckedOnlySoOften() {
    Crypto keys = bench.keys.of(3);
    Ballot ballot = new Ballot(0, new Block(0, 0, 0, 1, 5, Digest.NIL));
    Certificate forged =
        new Certificate(
            Phase.COMMIT, ballot, Signers.of(0, 2, 3), keys.sign(0, Phase.COMMIT.of(ballot)));
    Request unsigned = new Request(0, 0, Bytes.EMPTY, forged.signature());

    assertThat(checksFor(count -> new InstanceMessage.Certified(forged, List.of())))
        .isBetween(1, 20);
    assertThat(checksFor(count -> new Message.Forward(0, List.of(unsigned, unsigned))))
        .isBetween(1, 4);
    assertThat(
            checksFor(
                view ->
                    new InstanceMessage.ViewChange(
                        0,
                        0,
                        view,
                        null,
                        keys.sign(0, new InstanceMessage.ViewChange.Body(0, 0, view, 0)))))
        .as("even true ones")
        .isBetween(1, 20);
  }

  /** How many signatures a fresh replica checks for a flood of these. */
  private int checksFor(IntFunction<Message> messages) {
    int[] checks = {0};
    Crypto counted =
        (Crypto)
            Proxy.newProxyInstance(
                Crypto.class.getClassLoader(),
                new Class<?>[] {Crypto.class},
                (proxy, method, arguments) -> {
                  checks[0] += method.getName().startsWith("verify") ? 1 : 0;
                  return method.invoke(bench.keys.of(1), arguments);
                });
    Replica replica = new Replica(bench.config, 1, counted);
    replica.handle(new Event.Start());
    IntStream.rangeClosed(1, FLOOD)
        .forEach(count -> replica.handle(new Event.Receive(3, messages.apply(count))));
    return checks[0];
  }
}
