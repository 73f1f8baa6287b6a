package ladon.node.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import ladon.core.config.Limits;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Signers;
import ladon.core.data.Request;
import ladon.crypto.RawSignature;
import ladon.node.Client;
import ladon.node.Rig;
import ladon.node.app.KeyValueStore;
import ladon.node.wire.Answer;
import ladon.node.wire.Bundle;
import ladon.node.wire.Frame;
import ladon.node.wire.Frame.Refusal.Reason;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A desk before a real replica's state, in which client 0 has stored a megabyte and read it. */
@Timeout(120)
class DeskTest {
  private static final int MEGABYTE = 1 << 20;
  private static final int WINDOW = 8;

  @TempDir Path directory;
  private final List<Frame> sent = new ArrayList<>();
  private Rig rig;
  private final List<Long> ordered = new ArrayList<>();
  private final List<Long> dropped = new ArrayList<>();
  private Desk desk;
  private boolean signed = true;
  private int checks;
  private long nowNanos;

  @BeforeEach
  void readAMegabyte() throws Exception {
    rig = new Rig(directory, "client-window", String.valueOf(WINDOW)).start(1, 2, 3);
    Service service =
        rig.own(Service.start(new Launch(rig.home, rig.home.charter(), 0, new KeyValueStore())));
    Client client = rig.client();
    Rig.call(client, KeyValueStore.put("k", "x".repeat(MEGABYTE)));
    Rig.call(client, KeyValueStore.get("k"));
    Rig.await(() -> service.machine().next(0) == 2);
    Limits limits = rig.home.charter().config().limits();
    desk =
        new Desk(
            0,
            service.machine(),
            limits,
            request -> ++checks > 0 && signed,
            () -> Signers.NONE,
            (party, frame) -> sent.add(frame),
            nanos -> {},
            () -> nowNanos);
  }

  @AfterEach
  void close() throws Exception {
    rig.close();
  }

  private Desk.Outcome submit(int client, long sequence, long nonce, int bytes) throws IOException {
    Bytes payload = Bundle.pack(nonce, 0, List.of(new byte[bytes]));
    return desk.onSubmit(new Request(client, sequence, payload, new RawSignature(Bytes.EMPTY)));
  }

  @Test
  void whatCanNeverBeOrderedIsRefusedWithItsCauseAndTwoLivesAtOnceAreNamed() throws IOException {
    assertThat(submit(0, 2 + 2 * WINDOW - 1, 7, 0)).isEqualTo(Desk.Outcome.ORDER);
    submit(0, 2 + 2 * WINDOW, 7, 0);
    submit(0, Long.MAX_VALUE, 7, 0);
    submit(0, Long.MIN_VALUE, 7, 0);
    assertThat(submit(0, 2, 7, 4 * MEGABYTE)).isEqualTo(Desk.Outcome.HANDLED);
    signed = false;
    assertThat(submit(0, 2, 7, 0)).isEqualTo(Desk.Outcome.HANDLED);
    assertThat(sent)
        .map(frame -> ((Frame.Refusal) frame).reason())
        .containsExactly(
            Reason.FAR_AHEAD,
            Reason.FAR_AHEAD,
            Reason.NEGATIVE_SEQUENCE,
            Reason.TOO_LARGE,
            Reason.WRONG_SIGNATURE);

    sent.clear();
    signed = true;
    submit(0, 3, 9, 0);
    assertThat(sent).isEmpty();
    submit(0, 4, 7, 0);
    assertThat(sent).singleElement().matches(frame -> ((Frame.Warnings) frame).keyShared());
  }

  @Test
  void aClientOfLargeResultsGetsOneBundleAtATimeOnlyWhileOthersAreAbout() throws IOException {
    Answer large = new Answer(1, 7, 1, Bytes.wrap(new byte[4 * MEGABYTE]));
    for (int count = 0; count < 32; count++) {
      desk.onExecuted(0, List.of(large));
    }
    assertThat(submit(0, 3, 7, 0)).isEqualTo(Desk.Outcome.ORDER);
    assertThat(submit(1, 5, 7, 0)).isEqualTo(Desk.Outcome.ORDER);
    assertThat(submit(0, 4, 7, 0)).isEqualTo(Desk.Outcome.OVER_BUDGET);
    assertThat(submit(0, 2, 7, 0)).isEqualTo(Desk.Outcome.ORDER);
    nowNanos += 2_000_000_000;
    assertThat(submit(0, 4, 7, 0)).isEqualTo(Desk.Outcome.ORDER);
  }

  /** Client 0 sends the numbers from its next one, which is 2, up to {@code end}. */
  private void burst(long end) {
    for (long sequence = 2; sequence < end; sequence++) {
      Request request = new Request(0, sequence, Bytes.EMPTY, new RawSignature(Bytes.EMPTY));
      desk.inTurn(
          request, () -> ordered.add(request.sequence()), () -> dropped.add(request.sequence()));
    }
  }

  private void executeOne(int resultBytes) {
    desk.onExecuted(0, List.of(new Answer(2, 7, 1, Bytes.wrap(new byte[resultBytes]))));
  }

  @Test
  void aBurstIsAdmittedWholeOnlyWhileItsClientIsAlone() throws IOException {
    submit(0, 2, 7, 0);
    burst(18);
    assertThat(ordered).hasSize(16);

    ordered.clear();
    submit(1, 0, 7, 0);
    burst(18);
    executeOne(4 * MEGABYTE);
    assertThat(ordered).containsExactly(2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L);
    assertThat(dropped).isEmpty();

    nowNanos += 3_000_000_000L;
    desk.onTick();
    assertThat(ordered).hasSize(8);
    assertThat(dropped).containsExactly(10L, 11L, 12L, 13L, 14L, 15L, 16L, 17L);
  }

  @Test
  void smallResultsLetTheRestOfABurstInWithoutARetryUntilAPause() throws IOException {
    submit(0, 2, 7, 0);
    submit(1, 0, 7, 0);
    burst(18);
    for (int count = 1; count <= 4; count++) {
      executeOne(1000);
      assertThat(ordered).hasSize(8 + 2 * count);
    }
    assertThat(dropped).isEmpty();

    ordered.clear();
    nowNanos += 11_000_000_000L;
    burst(18);
    assertThat(ordered).hasSize(8);
  }

  @Test
  void workThatOrdersNothingNewIsWithinEachClientsOwnBudget() throws IOException {
    for (int count = 0; count < 10_000; count++) {
      submit(0, 1, 7, 0);
    }
    assertThat(sent.stream().count()).isEqualTo(Budget.BURST_BYTES / MEGABYTE);
    assertThat(desk.admitInquiry(0)).isFalse();
    assertThat(submit(0, 2, 7, 0)).isEqualTo(Desk.Outcome.ORDER);
    assertThat(submit(0, 2, 7, 0)).isEqualTo(Desk.Outcome.OVER_BUDGET);

    signed = false;
    checks = 0;
    for (int count = 0; count < 10_000; count++) {
      submit(1, count % (2 * WINDOW), 7, 0);
    }
    assertThat(checks).isBetween(1000, 1100);

    nowNanos += 1_000_000_000;
    assertThat(submit(0, 1, 7, 0)).isEqualTo(Desk.Outcome.HANDLED);
  }
}
