package ladon.sim.protocol;

import static ladon.sim.protocol.Stable.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import ladon.core.config.Engine;
import ladon.core.config.Profile;
import ladon.core.crypto.Crypto;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Hasher;
import ladon.core.crypto.Signature;
import ladon.core.crypto.Signers;
import ladon.core.data.Ballot;
import ladon.core.data.Block;
import ladon.core.data.Certificate;
import ladon.core.data.Checkpoint;
import ladon.core.data.Phase;
import ladon.core.data.StableCheckpoint;
import ladon.core.fact.Fact;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.step.Effect;
import ladon.core.step.Event;
import ladon.core.trace.TraceEvent;
import ladon.sim.world.Clock;
import ladon.sim.world.Conduct;
import ladon.sim.world.Disk;
import ladon.sim.world.Host;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replica 1 is started from a backup of its disk. */
class RollbackTest {
  private Stable run;
  private Disk disk;

  private void start(Engine engine) {
    run = new Stable(Stable.defaults(4).engine(engine).epochLength(8).build());
    for (Host host : run.world.hosts()) {
      Disk own = new Disk(host, () -> 100, 2, false);
      host.install(own);
      disk = host.id() == 1 ? own : disk;
    }
    run.world.start();
  }

  private void serve(int requests) {
    IntStream.range(0, requests).forEach(count -> run.requestAfter(count * 50 * Clock.MS));
    run.runFor(SECOND + requests * 50 * Clock.MS);
  }

  private boolean votes() {
    return run.host(1).replica().outlook().votes();
  }

  private long lastEpochVotedIn() {
    return run.steps(1, TraceEvent.Prepare.class).stream()
        .mapToLong(prepare -> prepare.ballot().block().epoch())
        .max()
        .orElse(-1);
  }

  @ParameterizedTest
  @CsvSource({
    "PBFT, 0, 1",
    "PBFT, 2, 1",
    "PBFT, 2, 20",
    "HOTSTUFF, 0, 1",
    "HOTSTUFF, 2, 1",
    "HOTSTUFF, 2, 20"
  })
  void itAbstainsThroughRestartsAndVotesAgainOnlyInALaterEpoch(
      Engine engine, int before, int after) {
    start(engine);
    Runnable fromNothing = disk.backUp();
    serve(before);
    Runnable restore = before == 0 ? fromNothing : disk.backUp();
    serve(after);
    long votedIn = lastEpochVotedIn();
    int votesCast = run.steps(1, TraceEvent.Prepare.class).size();

    run.host(1).crash();
    restore.run();
    run.host(1).restart();
    run.runFor(20 * Clock.MS);
    assertThat(votes()).isFalse();

    run.host(1).crash();
    run.host(1).restart();
    assertThat(run.host(1).replica().outlook())
        .matches(outlook -> !outlook.votes() && !outlook.asks());

    serve(60);
    assertThat(votes()).isTrue();
    assertThat(run.steps(1, TraceEvent.Prepare.class).stream().skip(votesCast))
        .isNotEmpty()
        .allMatch(prepare -> prepare.ballot().block().epoch() > votedIn);
  }

  @Test
  void peersThatWereRestartedTooFindTheEvidenceInTheirJournals() {
    start(Engine.PBFT);
    serve(1);
    Runnable restore = disk.backUp();
    run.host(3).crash();
    serve(2);
    List.of(0, 1, 2).forEach(id -> run.host(id).crash());
    restore.run();
    run.world.hosts().forEach(Host::restart);
    run.runFor(500 * Clock.MS);

    assertThat(run.world.hosts())
        .map(host -> host.replica().outlook().votes())
        .containsExactly(true, false, true, true);
    assertThat(run.host(1).replica().outlook().asks()).isFalse();
  }

  @Test
  void itSignsNothingUntilAQuorumHasAnsweredAndALateAnswerStillCounts() {
    start(Engine.PBFT);
    Runnable restore = disk.backUp();
    serve(1);
    run.world.hosts().forEach(Host::crash);
    restore.run();
    run.host(1).restart();
    Message nothing = new Message.Signed(0, List.of(), List.of(), null);
    run.host(1).deliver(new Event.Receive(2, nothing));
    run.runFor(5 * SECOND);
    assertThat(run.host(1).replica().outlook().asks()).isTrue();

    run.host(1).deliver(new Event.Receive(3, nothing));
    assertThat(votes()).isTrue();

    Ballot voted = run.steps(1, TraceEvent.Prepare.class).get(0).ballot();
    run.host(1).deliver(new Event.Receive(0, showing(voted, 1, 1)));
    assertThat(votes()).isFalse();
  }

  @Test
  void onlyItsOwnSignatureCountsAgainstIt() {
    start(Engine.PBFT);
    serve(2);
    Ballot later = new Ballot(0, new Block(7, 0, 0, 1, 0, Digest.NIL));
    Ballot voted = Bench.last(run.steps(1, TraceEvent.Prepare.class)).ballot();
    Checkpoint checkpoint = new Checkpoint(7, 100, Digest.NIL);
    Crypto liar = run.host(0).crypto();
    List.of(
            showing(later, 0, 0),
            showing(later, 1, 0),
            showing(voted, 1, 1),
            new Message.Signed(
                0,
                List.of(),
                List.of(),
                new StableCheckpoint(checkpoint, Signers.of(1), liar.sign(0, checkpoint))),
            new Message.Signed(
                0,
                List.of(),
                List.of(
                    new InstanceMessage.ViewChange(
                        0,
                        0,
                        5,
                        null,
                        liar.sign(0, new InstanceMessage.ViewChange.Body(0, 0, 5, 0)))),
                null))
        .forEach(lie -> run.host(1).deliver(new Event.Receive(0, lie)));

    assertThat(votes()).isTrue();
  }

  /** Height 3 follows a certificate of view 0, while the highest one, of view 1, is at height 1. */
  @Test
  void aHotStuffVoteOnAParentFromAnEarlierViewIsRecalled() {
    Bench bench =
        new Bench(Bench.four(Profile.STRICT).engine(Engine.HOTSTUFF).instances(1).build());
    bench.timeOut(0, 0, 1, 2, 3);
    bench.deliver(letter -> true);
    Hasher hasher = bench.keys.of(0);
    Block block = new Block(0, 0, 0, 1, 0, new Digest(1, 0, 0, 0));
    Ballot first = new Ballot(0, 1, block, Digest.NIL);
    Ballot second = new Ballot(0, 2, new Block(block.slot(), 0, Digest.NIL), first.id(hasher));
    Ballot rival = new Ballot(1, 1, new Block(0, 0, 1, 1, 0, block.digest()), Digest.NIL);
    Ballot third = new Ballot(1, 3, new Block(0, 0, 1, 1, 0, Digest.NIL), second.id(hasher));
    List.of(first, rival)
        .forEach(
            ballot ->
                bench.send(
                    1,
                    3,
                    new InstanceMessage.Certified(
                        bench.certificate(Phase.PREPARE, ballot, 0, 1, 2), List.of())));
    bench.send(
        1, 3, bench.proposal(1, third, null, bench.certificate(Phase.PREPARE, second, 0, 1, 2)));
    assertThat(bench.steps(3, TraceEvent.Prepare.class))
        .map(TraceEvent.Prepare::ballot)
        .contains(third);

    bench.send(
        1,
        3,
        new Message.Signed(
            0, List.of(bench.certificate(Phase.PREPARE, third, 3)), List.of(), null));

    assertThat(bench.effects(3, Effect.Persist.class))
        .noneMatch(persist -> persist.fact() instanceof Fact.RolledBack);
  }

  @Test
  void peersOfAVersionThatNeverAnswersDoNotKeepItWaiting() {
    start(Engine.PBFT);
    Conduct deaf =
        new Conduct() {
          @Override
          public boolean passes(Message message, List<Integer> recipients) {
            return !(message instanceof Message.Signed);
          }
        };
    run.world.hosts().forEach(host -> host.adopt(deaf));
    serve(1);
    run.host(1).crash();
    run.host(1).restart();
    run.runFor(2 * SECOND);
    assertThat(votes()).isFalse();

    run.runFor(2 * SECOND);
    assertThat(votes()).isTrue();
  }

  private Message.Signed showing(Ballot ballot, int named, int signer) {
    Signature signature = run.host(signer).crypto().sign(0, Phase.PREPARE.of(ballot));
    return new Message.Signed(
        0,
        List.of(new Certificate(Phase.PREPARE, ballot, Signers.of(named), signature)),
        List.of(),
        null);
  }
}
