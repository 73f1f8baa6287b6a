package ladon.node.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signers;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.data.Checkpoint;
import ladon.core.data.Request;
import ladon.core.data.StableCheckpoint;
import ladon.core.fact.Fact;
import ladon.core.message.Message;
import ladon.core.step.Effect;
import ladon.core.trace.TraceEvent;
import ladon.crypto.RawSignature;
import ladon.crypto.Sha256;
import ladon.node.Rig;
import ladon.node.local.Scratch;
import ladon.node.setup.Charter;
import ladon.node.setup.Settings;
import ladon.node.wire.SnapshotId;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class StoreTest {
  private static final byte[] HEAD = "head\n".getBytes(UTF_8);
  private static final Fact ENTERED = new Fact.Entered(0, true);
  private static final Fact HELD =
      new Fact.Held(
          1,
          1,
          Batch.of(
              List.of(
                  new Request(0, 0, Bytes.wrap(new byte[90_000]), new RawSignature(Bytes.EMPTY))),
              Sha256.HASHER));

  @TempDir Path directory;
  private Rig rig;

  @BeforeEach
  void makeCluster() throws IOException {
    rig = new Rig(directory.resolve("a"));
  }

  private Store open() throws IOException {
    return new Store(rig.data(0).getParent(), rig.home.charter(), 0, false);
  }

  private static void append(Store store, Fact... facts) throws IOException {
    store.append(Stream.of(facts).<Effect>map(Effect.Persist::new).toList(), null);
  }

  private List<Fact> recall() throws IOException {
    List<Fact> facts = new ArrayList<>();
    try (Store store = open()) {
      store.recall(0, facts::add);
    }
    return facts;
  }

  private Path file(String suffix) throws IOException {
    try (Stream<Path> files = Files.walk(rig.data(0))) {
      return files.filter(file -> file.toString().endsWith(suffix)).findFirst().orElseThrow();
    }
  }

  private static void flip(Path file, int at) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[at] ^= 1;
    Files.write(file, bytes);
  }

  /** Ways in which a power cut may leave the last write. */
  enum Tear {
    CUT,
    CUT_IN_HEADER,
    END_ZEROED,
    BEGINNING_ZEROED;

    byte[] of(byte[] log, int start) {
      byte[] torn = log.clone();
      switch (this) {
        case CUT -> torn = Arrays.copyOf(log, log.length - 3);
        case CUT_IN_HEADER -> torn = Arrays.copyOf(log, start + 3);
        case END_ZEROED -> Arrays.fill(torn, log.length - 20, log.length, (byte) 0);
        case BEGINNING_ZEROED -> Arrays.fill(torn, start, start + 20, (byte) 0);
      }
      return torn;
    }
  }

  @ParameterizedTest
  @EnumSource
  void aTornWriteIsDroppedWholeUnlessItWasSynced(Tear tear) throws IOException {
    byte[] countBefore;
    int start;
    try (Store store = open()) {
      append(store, ENTERED, HELD);
      countBefore = Files.readAllBytes(file(WriteCount.NAME));
      start = (int) Files.size(file(".log"));
      append(store, new Fact.Promised(1, false), new Fact.Promised(2, true));
    }
    Files.write(file(".log"), tear.of(Files.readAllBytes(file(".log")), start));
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThatThrownBy(this::recall).hasMessageContaining("2 of the 3 writes that were synced");
    }

    Files.write(file(WriteCount.NAME), countBefore);
    try (Store store = open()) {
      store.recall(0, fact -> {});
      append(store, new Fact.Promised(3, false));
    }
    assertThat(recall()).containsExactly(ENTERED, HELD, new Fact.Promised(3, false));
  }

  @Test
  void aCountThatAPowerCutLeftBehindLosesNothingAndHidesNoBadHeader() throws IOException {
    byte[] early;
    try (Store store = open()) {
      early = Files.readAllBytes(file(WriteCount.NAME));
      append(store, ENTERED);
      append(store, new Fact.Promised(1, true));
    }
    Files.write(file(WriteCount.NAME), early);
    int length = DataFiles.headers(Files.readAllBytes(file(".log"))).get(1) + 5;
    flip(file(".log"), length);
    assertThatThrownBy(this::recall).hasMessageContaining(".log has a bad record");
    flip(file(".log"), length);
    assertThat(recall()).hasSize(2);
  }

  @Test
  void theFirstSnapshotMayBeTheLastWrite() throws IOException {
    try (Store store = open()) {
      store.snapshots().take(1, out -> {});
    }
    for (int life = 0; life < 2; life++) {
      try (Store store = open()) {
        assertThat(store.snapshots().kept()).hasSize(1);
        store.append(List.of(), new byte[0]);
      }
    }
  }

  @Test
  void aBatchThatIsDamagedWhileRunningIsNotServed() throws IOException {
    Message.Fetch fetch =
        new Message.Fetch(new Block(0, 1, 0, 1, 0, ((Fact.Held) HELD).batch().digest()));
    try (Store store = open()) {
      append(store, ENTERED, HELD);
      assertThat(store.answer(fetch)).isNotNull();
      flip(file(".batches"), 5000);
      assertThatThrownBy(() -> store.answer(fetch))
          .hasMessageContaining("0.batches is missing or altered");
      Files.delete(file(".batches"));
      assertThatThrownBy(() -> store.answer(fetch))
          .hasMessageContaining("0.batches is missing or altered");
    }
  }

  @Test
  void aThreadThatTheApplicationHasInterruptedCanStillUseTheStore() throws IOException {
    Thread.currentThread().interrupt();
    try (Store store = open();
        TraceFile trace = trace(store, "t")) {
      store.append(List.of(new Effect.Persist(ENTERED)), seal(trace, 1));
      store.snapshots().read(store.snapshots().take(1, out -> out.write(1))).close();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(recall()).containsExactly(ENTERED);
  }

  @ParameterizedTest
  @ValueSource(strings = {".log", ".batches", ".sst", "CURRENT"})
  void damageIsNeverTakenForAnEarlierState(String suffix) throws IOException {
    try (Store store = open()) {
      append(store, ENTERED, HELD);
      append(store, new Fact.Promised(1, true));
    }
    if (!suffix.equals(".log")) {
      assertThat(recall()).hasSize(3);
    }
    if (suffix.equals("CURRENT")) {
      Files.delete(file(suffix));
    } else {
      flip(file(suffix), suffix.equals(".batches") ? 5000 : 20);
    }
    assertThatThrownBy(this::recall)
        .hasMessageContainingAll("is damaged", "move that directory away");
  }

  @Test
  void aSnapshotThatIsCutShortLeavesNoFile() throws IOException {
    try (Store store = open()) {
      Snapshots.Writer closed =
          out -> {
            throw new CancellationException();
          };
      assertThatThrownBy(() -> store.snapshots().take(1, closed))
          .isInstanceOf(CancellationException.class);
      assertThat(rig.data(0).resolve("snapshots")).isEmptyDirectory();
    }
  }

  @Test
  void aDamagedSnapshotIsRefused() throws IOException {
    try (Store store = open()) {
      SnapshotId id = store.snapshots().take(1, out -> out.write(new byte[100]));
      flip(file(".snapshot"), 50);
      assertThatThrownBy(() -> store.snapshots().read(id))
          .hasMessageContaining("does not match its hash");
    }
  }

  @Test
  void theLogIsPrunedBeforeTheSnapshotBeforeTheLast() throws IOException {
    try (Store store = open()) {
      for (long epoch = 0; epoch < 3; epoch++) {
        append(store, new Fact.Entered(epoch, true), HELD);
        if (epoch > 0) {
          store.snapshots().take(epoch, out -> {});
        }
      }
      Digest digest = ((Fact.Held) HELD).batch().digest();
      assertThat(store.answer(new Message.Fetch(new Block(0, 1, 0, 1, 0, digest)))).isNull();
      assertThat(store.answer(new Message.Fetch(new Block(1, 1, 0, 1, 0, digest)))).isNotNull();
      assertThat(rig.data(0).resolve("batches").toFile().list())
          .containsOnly("1.batches", "2.batches");
    }
  }

  @Test
  void dataOfAnotherOwnerOrFormatIsRefusedAndLeftAlone() throws IOException {
    Path home = rig.data(0).getParent();
    Charter ours = rig.home.charter();
    Charter foreign = new Rig(directory.resolve("b")).home.charter();
    Charter changed =
        new Charter(ours.id(), new Settings(4, Map.of()), ours.replicas(), ours.clients());
    try (Store store = open()) {
      append(store, ENTERED);
      assertThatThrownBy(this::open).hasMessageContaining("already running");
    }
    assertThatThrownBy(() -> new Store(home, foreign, 0, false))
        .hasMessageContaining("another cluster's data");
    assertThatThrownBy(() -> new Store(home, ours, 1, false))
        .hasMessageContaining("data of replica 0");
    assertThatThrownBy(() -> new Store(home, changed, 0, false))
        .hasMessageContaining("a fixed setting");
    assertThat(recall()).containsExactly(ENTERED);

    try (Database database = new Database(rig.data(0), false)) {
      database.write(batch -> batch.put(Keys.OWNER, new byte[] {8, 2}));
    }
    assertThatThrownBy(this::open).hasMessageContaining("stored format 2");
  }

  @Test
  void aLostDiskIsKnownUntilTheReplicaVotesAgain() throws IOException {
    try (Store store = open()) {
      assertThat(store.isWiped()).isFalse();
    }
    new Scratch(rig.data(0)).close();
    try (Store store = open()) {
      append(store, new Fact.Entered(0, false));
    }
    try (Store store = open()) {
      assertThat(store.isWiped()).isTrue();
      append(store, new Fact.Entered(1, true));
      assertThat(store.isWiped()).isFalse();
    }
  }

  private TraceFile trace(Store store, String name) throws IOException {
    return new TraceFile(
        directory.resolve(name),
        HEAD,
        event -> (event.toString().replaceAll(",.*", "]") + "\n").getBytes(UTF_8),
        store,
        false);
  }

  private static byte[] seal(TraceFile trace, long epoch) throws IOException {
    trace.onEffect(new Effect.Trace(new TraceEvent.Seal(epoch)));
    return trace.mark();
  }

  @Test
  void aRestartCutsLostStepsOffTheTraceAndNothingOffAnotherFile() throws IOException {
    try (Store store = open();
        TraceFile trace = trace(store, "t")) {
      store.append(List.of(new Effect.Persist(ENTERED)), seal(trace, 1));
      seal(trace, 2);
    }
    Path other =
        Files.writeString(directory.resolve("other"), "a file that somebody wants to keep\n");
    try (Store store = open()) {
      assertThatThrownBy(() -> trace(store, "other"))
          .hasMessageContaining("other than this replica's trace");
      try (TraceFile trace = trace(store, "t")) {
        seal(trace, 3);
      }
    }
    assertThat(directory.resolve("t")).hasContent("head\nSeal[epoch=1]\nSeal[epoch=3]\n");
    assertThat(other).hasContent("a file that somebody wants to keep\n");
  }

  @Test
  void aTraceThatMissedStepsGoesOnAtTheNextEpoch() throws IOException {
    try (Store store = open()) {
      append(store, ENTERED);
      try (TraceFile trace = trace(store, "late")) {
        seal(trace, 0);
        trace.onEffect(
            new Effect.Archive(
                new StableCheckpoint(
                    new Checkpoint(0, 9, Digest.NIL),
                    Signers.NONE,
                    new RawSignature(Bytes.EMPTY))));
        seal(trace, 1);
      }
    }
    assertThat(directory.resolve("late")).hasContent("head\nRestore[epoch=1]\nSeal[epoch=1]\n");
  }

  @Test
  void aJournalIsNeverMadeAnewBesideTheRestOfItsData() throws IOException {
    recall();
    new Scratch(rig.data(0).resolve("journal")).close();
    assertThatThrownBy(this::recall).hasMessageContaining("write-ahead log is missing");
  }

  @Test
  void aCountOfALaterVersionIsRefused() throws IOException {
    recall();
    ByteBuffer later = ByteBuffer.allocate(16).putInt(2).putLong(1);
    CRC32C sum = new CRC32C();
    sum.update(later.array(), 0, later.position());
    Files.write(file(WriteCount.NAME), later.putInt((int) sum.getValue()).array());
    assertThatThrownBy(this::recall).hasMessageContaining("synced is of version 2");
  }

  @Test
  void aMissingLogIsDamageToo() throws IOException {
    recall();
    try (Store store = open()) {
      append(store, ENTERED);
    }
    Files.delete(file(".log"));
    assertThatThrownBy(this::recall).hasMessageContaining("write-ahead log is missing");
  }
}
