package ladon.node.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import ladon.node.Rig;
import ladon.node.app.KeyValueStore;
import ladon.node.app.Transaction;
import ladon.node.run.Launch;
import ladon.node.run.Service;
import ladon.node.setup.Charter;
import ladon.node.setup.Home;
import ladon.node.wire.Party;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each stored format must open in every later version. An archive holds a replica of a throwaway
 * cluster, with a snapshot and a large batch. Never write one again: add another.
 */
class FormatTest {
  /** Killed with -9 twice, so it has a table and a log. Its writes are not counted. */
  private static final String KILLED = "format-1-killed.zip";

  @TempDir Path directory;

  /** The first has a view change. The last has the count of writes, and checksums of batches. */
  @ParameterizedTest
  @ValueSource(strings = {"format-1.zip", KILLED, "format-1-counted.zip"})
  void formatOneOpensWholeAndThenAgain(String archive) throws Exception {
    DataFiles.write(DataFiles.pinned(archive), directory.resolve("old"));
    assertOpensWhole();
    assertOpensWhole();
  }

  @ParameterizedTest
  @ValueSource(strings = {KILLED, "format-1-counted.zip"})
  void aTraceGoesOnFromItsMark(String archive) throws Exception {
    SortedMap<String, byte[]> files = DataFiles.pinned(archive);
    DataFiles.write(files, directory.resolve("old"));
    Path trace = directory.resolve("old/trace.jsonl");
    Files.writeString(trace, "a lost step\n", StandardOpenOption.APPEND);
    try (Store store = open()) {
      new TraceFile(trace, new byte[1], event -> new byte[0], store, false).close();
    }
    assertThat(trace).hasBinaryContent(files.get("trace.jsonl"));
  }

  @Test
  void withoutACountAnUnfinishedWriteIsDropped() throws Exception {
    SortedMap<String, byte[]> files = DataFiles.pinned(KILLED);
    String name = DataFiles.named(files, ".log");
    byte[] log = files.get(name);
    for (byte[] tail : List.of(Arrays.copyOf(log, 3), Arrays.copyOf(log, 20), new byte[4096])) {
      files.put(name, ByteBuffer.allocate(log.length + tail.length).put(log).put(tail).array());
      DataFiles.write(files, directory.resolve("old"));
      assertOpensWhole();
    }
  }

  @Test
  void withoutACountABadHeaderIsStillRefused() throws Exception {
    SortedMap<String, byte[]> files = DataFiles.pinned(KILLED);
    DataFiles.write(files, directory.resolve("old"));
    Charter charter = new Home(directory.resolve("old")).charter();
    for (String name :
        List.of(DataFiles.named(files, ".log"), DataFiles.named(files, "MANIFEST"))) {
      Path file = directory.resolve("old").resolve(name);
      List<Integer> headers = DataFiles.headers(files.get(name));
      for (int header : headers.subList(headers.size() - 2, headers.size())) {
        // Each bit of the length and the type in turn, and then zeros over the whole header.
        for (int bit = 32; bit <= DataFiles.HEADER_BYTES * 8; bit++) {
          byte[] bytes = files.get(name).clone();
          if (bit < DataFiles.HEADER_BYTES * 8) {
            bytes[header + bit / 8] ^= (byte) (1 << bit % 8);
          } else {
            Arrays.fill(bytes, header, header + DataFiles.HEADER_BYTES, (byte) 0);
          }
          Files.write(file, bytes);
          assertThatThrownBy(() -> new Store(directory.resolve("old/replica-0"), charter, 0, false))
              .hasMessageContaining(file.getFileName() + " has a bad record at byte " + header);
        }
      }
      Files.write(file, files.get(name));
    }
  }

  @Test
  void withoutACountAManifestThatHasLostATableIsStillRefused() throws Exception {
    SortedMap<String, byte[]> files = DataFiles.pinned(KILLED);
    String name = DataFiles.named(files, "MANIFEST");
    byte[] manifest = files.get(name);
    files.put(name, Arrays.copyOf(manifest, manifest.length * 2 / 3));
    DataFiles.write(files, directory.resolve("old"));
    assertThatThrownBy(this::open).hasMessageContaining("writes are missing");
  }

  @Test
  void withoutACountAZeroedLogIsStillRefused() throws Exception {
    SortedMap<String, byte[]> files = DataFiles.pinned(KILLED);
    Arrays.fill(files.get(DataFiles.named(files, ".log")), (byte) 0);
    DataFiles.write(files, directory.resolve("old"));
    assertThatThrownBy(this::open).hasMessageContaining(".log has a bad record at byte 0");
  }

  @Test
  void withoutACountOrAMarkALostJournalIsStillKnown() throws Exception {
    SortedMap<String, byte[]> files = DataFiles.pinned(KILLED);
    files.keySet().removeIf(name -> name.contains("journal") || name.contains("has-run"));
    DataFiles.write(files, directory.resolve("old"));
    try (Store store = open()) {
      assertThat(store.isWiped()).isTrue();
    }
  }

  private Store open() throws IOException {
    Home home = new Home(directory.resolve("old"));
    return new Store(home.of(Party.replica(0)), home.charter(), 0, false);
  }

  private void assertOpensWhole() throws IOException {
    Home home = new Home(directory.resolve("old"));
    Charter old = home.charter();
    List<Charter.Seat> free =
        new Rig(Files.createTempDirectory(directory, "ports")).home.charter().replicas();
    List<Charter.Seat> moved =
        IntStream.range(0, 4)
            .mapToObj(
                id ->
                    new Charter.Seat(
                        free.get(id).address(),
                        free.get(id).monitor(),
                        old.replicas().get(id).keys()))
            .toList();
    KeyValueStore store = new KeyValueStore();

    Service.start(
            new Launch(home, new Charter(old.id(), old.settings(), moved, old.clients()), 0, store))
        .close();

    List<Transaction> reads =
        Stream.of("n", "large")
            .map(key -> new Transaction(0, ByteBuffer.wrap(KeyValueStore.get(key))))
            .toList();
    assertThat(store.execute(0, reads))
        .map(result -> KeyValueStore.valueOf(result).orElseThrow())
        .containsExactly("20", "x".repeat(40_000));
  }
}
