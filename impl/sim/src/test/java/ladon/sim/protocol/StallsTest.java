package ladon.sim.protocol;

import static ladon.sim.protocol.Stable.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import ladon.core.config.Config;
import ladon.core.config.Engine;
import ladon.core.config.LeaderPolicy;
import ladon.core.config.Timing;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signers;
import ladon.core.data.Ballot;
import ladon.core.data.Block;
import ladon.core.data.Certificate;
import ladon.core.data.Phase;
import ladon.core.data.Request;
import ladon.core.data.Slot;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.message.Progress;
import ladon.core.step.Effect;
import ladon.core.step.Event;
import ladon.core.trace.TraceEvent;
import ladon.sim.world.Clock;
import ladon.sim.world.Conduct;
import ladon.sim.world.Host;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Ways in which one faulty replica, or a few clients, might hold the others up. Replica 0 is
 * faulty.
 */
class StallsTest {
  @ParameterizedTest
  @CsvSource({
    "PBFT, 6, false",
    "PBFT, 7, true",
    "PBFT, 10, false",
    "HOTSTUFF, 7, false",
    "HOTSTUFF, 7, true"
  })
  void noCertificateSteersTheFetchOfAHiddenBatch(Engine engine, int replicas, boolean genuine) {
    Stable run = new Stable(Stable.defaults(replicas).engine(engine).build());
    Host faulty = run.host(0);
    int victims = replicas - run.world.membership().quorum();
    Ballot ballot = new Ballot(0, new Block(0, 0, 0, 1, 0, Digest.NIL));
    Message[] bait = {
      new InstanceMessage.Certified(
          new Certificate(
              Phase.COMMIT, ballot, Signers.NONE, faulty.crypto().sign(0, Phase.COMMIT.of(ballot))),
          List.of())
    };
    faulty.adopt(
        new Conduct() {
          @Override
          public boolean admits(Event event) {
            if (event instanceof Event.Receive receive
                && receive.message() instanceof Message.Status status
                && status.epoch() == 0) {
              // As if a peer lagged, so that the core hands out its certificates.
              faulty
                  .replica()
                  .handle(
                      new Event.Receive(
                          1,
                          new Message.Status(
                              0, Collections.nCopies(replicas, new Progress(0, 0, 0, 0)))))
                  .stream()
                  .filter(
                      effect ->
                          genuine
                              && effect instanceof Effect.Send send
                              && send.message() instanceof InstanceMessage.Certified)
                  .forEach(effect -> bait[0] = ((Effect.Send) effect).message());
            }
            return run.world.clock().nowUs() < 100 * Clock.MS;
          }

          @Override
          public boolean passes(Message message, List<Integer> recipients) {
            recipients.stream()
                .filter(
                    to ->
                        to == 0
                            || to > victims
                            || !(message instanceof InstanceMessage.Announce
                                || message instanceof Message.Fetched))
                .forEach(to -> faulty.transmit(to, message));
            return false;
          }
        });
    run.world.start();
    run.world
        .clock()
        .every(
            100 * Clock.MS,
            () -> IntStream.rangeClosed(1, victims).forEach(to -> faulty.transmit(to, bait[0])));
    IntStream.range(0, 12).forEach(second -> run.requestAfter(second * SECOND));
    run.runFor(20 * SECOND);

    assertThat(run.waitsMs).hasSize(12);
    assertThat(run.steps(1, TraceEvent.Confirm.class))
        .isEqualTo(run.steps(replicas - 1, TraceEvent.Confirm.class));
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void falsePinsGetNoHonestLeaderReplacedAndCostABlockATickAtMost(Engine engine) {
    Stable run = new Stable(Stable.defaults(4).engine(engine).policy(LeaderPolicy.BACKOFF).build());
    Host faulty = run.host(0);
    faulty.adopt(
        new Conduct() {
          @Override
          public boolean passes(Message message, List<Integer> recipients) {
            return !(message instanceof Message.Promise);
          }
        });
    run.world.start();
    for (int to = 1; to < 4; to++) {
      int backup = to;
      List<Message.Promise.Pin> pins =
          IntStream.range(1, 4)
              .filter(leader -> leader != backup)
              .mapToObj(instance -> new Message.Promise.Pin(instance, 1 << 30, 0))
              .toList();
      faulty.transmit(to, new Message.Promise(0, 1, true, -1, false, pins, null));
    }
    run.runFor(10 * SECOND);

    assertThat(run.steps(3, TraceEvent.ViewChange.class)).isEmpty();
    assertThat(run.steps(3, TraceEvent.Generate.class)).hasSizeBetween(1, 25);
  }

  @Test
  void aFloodOfRemindersCostsABlockATick() {
    Stable run = new Stable(Stable.defaults(4).build());
    run.world.start();
    run.world
        .clock()
        .every(
            10 * Clock.MS,
            () ->
                IntStream.range(1, 30)
                    .forEach(
                        round ->
                            run.host(0)
                                .transmit(
                                    3, new InstanceMessage.Reminder(new Slot(0, 3, 0, round)))));
    run.runFor(4 * SECOND);

    assertThat(run.steps(3, TraceEvent.Generate.class)).hasSizeBetween(1, 11);
  }

  @Test
  void aRequestThatOnlyTheBackupsTakeGetsNoHonestLeaderReplaced() {
    Stable run = new Stable(Stable.defaults(4).build());
    run.world.start();
    run.requestAfter(0);
    run.runFor(SECOND);
    // It is ahead of a window that will move, so they expect the epoch's end of its leader, replica
    // 3.
    Request parked = run.world.keys().request(0, 4096 + 3, Bytes.EMPTY);
    List.of(1, 2).forEach(to -> run.host(0).transmit(to, new Message.Forward(0, List.of(parked))));
    run.runFor(10 * SECOND);

    assertThat(run.steps(1, TraceEvent.ViewChange.class)).isEmpty();
    assertThat(run.steps(3, TraceEvent.Generate.class)).isNotEmpty();
  }

  @Test
  void clientsThatFillThePoolBeyondTheirWindowsDelayNobody() {
    Stable run = new Stable(Stable.defaults(4).build());
    Bytes payload =
        Bytes.wrap(
            new byte[(1 << 20) - (int) run.world.keys().request(0, 0, Bytes.EMPTY).heapBytes()]);
    run.world.start();
    for (int count = 0; count < 4 * 4 * 64; count++) {
      run.world.submit(
          count % 4, run.world.keys().request(10 + count / 4 % 4, 4096 + count / 16, payload));
    }
    IntStream.rangeClosed(1, 8).forEach(second -> run.requestAfter(second * SECOND));
    run.runFor(10 * SECOND);

    assertThat(run.waitsMs).hasSize(8).allMatch(waitMs -> waitMs < 20);
  }

  @Test
  void aSoleLeaderThatCensorsAtItsLeisureIsReplaced() {
    Config honest = Stable.defaults(4).policy(LeaderPolicy.SINGLE).build();
    Config censor =
        honest.toBuilder().cutRequests(0).timing(honest.timing().withBlockIntervalMs(2500)).build();
    Stable run = new Stable(List.of(censor, honest, honest, honest));
    run.world.start();
    run.requestAfter(0);
    run.runFor(12 * SECOND);

    assertThat(run.steps(3, TraceEvent.Confirm.class))
        .anyMatch(confirm -> confirm.block().view() == 0);
    assertThat(run.waitsMs).hasSize(1);
  }

  /** The one instance stays with replica 0 for ten epochs, and then goes to its accomplices. */
  @Test
  void leadersThatCensorByRacingThroughEpochsAreReplaced() {
    Config honest = Stable.defaults(10).instances(1).build();
    Config racer =
        honest.toBuilder().cutRequests(0).timing(honest.timing().withBlockIntervalMs(30)).build();
    Stable run =
        new Stable(IntStream.range(0, 10).mapToObj(id -> id < 3 ? racer : honest).toList());
    run.world.start();
    run.requestAfter(0);
    run.runFor(30 * SECOND);

    assertThat(run.steps(9, TraceEvent.StartEpoch.class)).hasSizeGreaterThan(3);
    assertThat(run.waitsMs).hasSize(1);
  }

  @Test
  void aSoleLeaderIsGivenTheParkedRequestThatItIsTimedOn() {
    Stable run = new Stable(Stable.defaults(4).policy(LeaderPolicy.SINGLE).build());
    run.world.start();
    run.requestAfter(0);
    run.runFor(SECOND);
    Message parked =
        new Message.Forward(0, List.of(run.world.keys().request(0, 4096, Bytes.EMPTY)));
    List.of(1, 2).forEach(to -> run.host(3).transmit(to, parked));
    run.runFor(20 * SECOND);

    assertThat(run.steps(1, TraceEvent.ViewChange.class)).isEmpty();
    assertThat(run.host(1).replica().outlook().epoch()).isOne();
  }

  @Test
  void aPeerThatClaimsToAbstainCannotKeepTheClusterBusy() {
    Config honest = Stable.defaults(4).timing(new Timing(10, 3000, 400, 1500, 250)).build();
    Stable run = new Stable(honest);
    Host faulty = run.host(0);
    faulty.adopt(
        new Conduct() {
          @Override
          public boolean passes(Message message, List<Integer> recipients) {
            if (message instanceof Message.Status) {
              List.of(1, 2, 3)
                  .forEach(
                      to -> faulty.transmit(to, new Message.Status(message.epoch(), List.of())));
            }
            return !(message instanceof Message.Status);
          }
        });
    run.world.start();
    run.runFor(60 * SECOND);

    assertThat(run.host(3).replica().outlook().epoch()).isBetween(4L, 8L);
  }
}
