package ladon.sim.protocol;

import static ladon.sim.protocol.Stable.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import ladon.core.config.Engine;
import ladon.core.config.LeaderPolicy;
import ladon.core.data.Outlook;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.step.Event;
import ladon.core.trace.TraceEvent;
import ladon.sim.world.Clock;
import ladon.sim.world.Conduct;
import ladon.sim.world.Host;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Under steady load, faulty leaders hide their batches from some replicas and serve them nothing.
 */
class CatchUpTest {
  private static void hide(Host faulty, IntPredicate victims, Predicate<Outlook> when) {
    faulty.corrupt();
    faulty.adopt(
        new Conduct() {
          @Override
          public boolean passes(Message message, List<Integer> recipients) {
            boolean hidden =
                message instanceof InstanceMessage.Announce
                    && when.test(faulty.replica().outlook());
            boolean lost =
                message instanceof Message.Fetched
                    || message instanceof Message.Transfer
                    || (message instanceof InstanceMessage.Vote vote
                        && vote.ballot().block().round() == 1);
            recipients.stream()
                .filter(to -> to == faulty.id() || !(lost || (hidden && victims.test(to))))
                .forEach(to -> faulty.transmit(to, message));
            return false;
          }
        });
  }

  private static void load(Stable run, long gapMs, int seconds) {
    run.world.start();
    LongStream.range(0, seconds * 1000L / gapMs)
        .forEach(count -> run.requestAfter(count * gapMs * Clock.MS));
    run.runFor(seconds * SECOND);
  }

  @Test
  void aReplicaThatWasAwayFetchesFasterThanTheClusterOrders() {
    Stable run = new Stable(Stable.defaults(4).build());
    run.host(1)
        .adopt(
            new Conduct() {
              @Override
              public boolean admits(Event event) {
                return !(event instanceof Event.Receive) || run.world.clock().nowUs() > 8 * SECOND;
              }
            });
    load(run, 5, 12);

    long epoch = run.host(3).replica().outlook().epoch();
    assertThat(epoch).isGreaterThan(10);
    assertThat(run.host(1).replica().outlook().epoch()).isGreaterThanOrEqualTo(epoch - 1);
  }

  /** Without the victims, and without the faulty ones' votes, the next epoch has no quorum. */
  @ParameterizedTest
  @CsvSource({"PBFT, 7", "PBFT, 10", "HOTSTUFF, 10"})
  void batchesHiddenAtAnEpochsEndArriveBeforeTheNextOnesLeadersTimeOut(
      Engine engine, int replicas) {
    Stable run =
        new Stable(Stable.defaults(replicas).engine(engine).policy(LeaderPolicy.BACKOFF).build());
    int faults = run.world.membership().faults();
    int firstFaulty = replicas - faults;
    for (int id = firstFaulty; id < replicas; id++) {
      hide(
          run.host(id),
          to -> to >= firstFaulty - faults && to < firstFaulty,
          outlook -> outlook.rank() >= 64 * outlook.epoch() + 58);
    }
    load(run, 20, 10);

    assertThat(run.steps(0, TraceEvent.StartEpoch.class))
        .hasSizeGreaterThan(3)
        .allMatch(start -> start.leaders().size() == replicas);
  }
}
