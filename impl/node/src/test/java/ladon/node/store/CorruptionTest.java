package ladon.node.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import ladon.core.crypto.Bytes;
import ladon.core.data.Block;
import ladon.core.fact.Fact;
import ladon.core.message.Message;
import ladon.node.Client;
import ladon.node.Damage;
import ladon.node.Rig;
import ladon.node.app.KeyValueStore;
import ladon.node.run.Launch;
import ladon.node.run.Service;
import ladon.node.setup.Charter;
import ladon.node.wire.SnapshotId;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Spoils one file at a time of what a replica of a real cluster has stored. */
@Timeout(900)
class CorruptionTest {
  /** The name has words that RocksDB's own messages have. */
  private static final String NAME = "LOCK No such file %s.sst.log";

  private static final String TRACE = "trace.jsonl";

  /** The journal's log comes up more often, as it has the latest votes. */
  private static final List<String> KINDS =
      List.of(
          ".log",
          ".log",
          ".log",
          "MANIFEST",
          "MANIFEST",
          ".sst",
          ".sst",
          ".batches",
          ".snapshot",
          "synced",
          TRACE,
          "CURRENT",
          "OPTIONS",
          "IDENTITY",
          "has-run");

  @TempDir static Path directory;
  private static Path home;
  private static Charter charter;
  private static SortedMap<String, byte[]> older;
  private static SortedMap<String, byte[]> intact;
  private static List<Object> state;

  @BeforeAll
  static void runACluster() throws Exception {
    try (Rig rig = new Rig(directory.resolve(NAME), "snapshot-epochs", "3").start(1, 2, 3)) {
      home = rig.data(0).getParent();
      charter = rig.home.charter();
      Client client = rig.client();
      for (int life = 0; life < 2; life++) {
        older = DataFiles.read(home);
        Launch launch =
            new Launch(
                rig.home,
                charter,
                0,
                new KeyValueStore(),
                charter.config(),
                false,
                CorruptionTest::trace);
        try (Service service = Service.start(launch)) {
          long until = service.machine().epoch() + 4;
          for (int step = 0; step < 4 || service.machine().epoch() < until; step++) {
            Rig.call(client, KeyValueStore.put("k" + step % 4, "v".repeat(step % 2 * 40_000 + 9)));
          }
        }
      }
    }
    intact = DataFiles.read(home);
    state = recover();
    assertThat(state).hasAtLeastOneElementOfType(Fact.Held.class);
    assertThat(KINDS).allMatch(kind -> !namesOf(intact, kind).isEmpty());
  }

  private static TraceFile trace(Store store) throws IOException {
    return new TraceFile(
        home.resolve(TRACE),
        "head\n".getBytes(UTF_8),
        event -> (event + "\n").getBytes(UTF_8),
        store,
        true);
  }

  /** All that a start reads, and all that peers can then be given. */
  private static List<Object> recover() throws IOException {
    List<Object> found = new ArrayList<>();
    try (Store store = new Store(home, charter, 0, false)) {
      trace(store).close();
      found.add(store.isWiped());
      List<SnapshotId> kept = store.snapshots().kept();
      store.snapshots().read(kept.get(kept.size() - 1)).close();
      for (SnapshotId id : kept) {
        found.add(Bytes.wrap(Files.readAllBytes(store.snapshots().fileOf(id.epoch()))));
      }
      long[] epoch = {0};
      store.recall(
          kept.get(0).epoch(),
          fact -> {
            found.add(fact);
            if (fact instanceof Fact.Entered entered) {
              epoch[0] = entered.epoch();
              found.add(served(store, new Message.Pull(epoch[0])));
            } else if (fact instanceof Fact.Held held) {
              Block block = new Block(epoch[0], held.instance(), 0, 1, 0, held.batch().digest());
              found.add(served(store, new Message.Fetch(block)));
            }
          });
    }
    return found;
  }

  private static Bytes served(Store store, Message.Query query) throws IOException {
    return Bytes.wrap(Objects.requireNonNullElse(store.answer(query), new byte[0]));
  }

  private static List<String> namesOf(SortedMap<String, byte[]> files, String kind) {
    return files.keySet().stream()
        .filter(name -> name.contains(kind) && files.get(name).length > 0)
        .toList();
  }

  @Test
  void damageIsRefusedByNameOrChangesNothing() throws IOException {
    run(120);
  }

  @Test
  @Tag("deep")
  void soIsItAThousandTimes() throws IOException {
    run(1000);
  }

  private void run(int seeds) throws IOException {
    Map<String, Integer> outcomes = new TreeMap<>();
    Random source = new Random(1);
    for (int seed = 0; seed < seeds; seed++) {
      Random random = new Random(source.nextLong());
      String kind = KINDS.get(seed % KINDS.size());
      List<String> names = namesOf(intact, kind);
      String name = names.get(random.nextInt(names.size()));
      SortedMap<String, byte[]> files = new TreeMap<>(intact);
      String how;
      do {
        how = spoil(files, kind, name, random);
      } while (Arrays.equals(files.get(name), intact.get(name)));
      String outcome = outcomeOf(files, name, "seed " + seed + ": " + how + " of " + name);
      outcomes.merge(outcome + " " + kind, 1, Integer::sum);
      outcomes.merge(outcome, 1, Integer::sum);
    }
    System.out.println(seeds + " corruptions: " + outcomes);
    assertThat(outcomes).containsKeys("refused .log", "refused .sst", "whole OPTIONS");
  }

  private static String spoil(Map<String, byte[]> files, String kind, String name, Random random) {
    byte[] bytes = intact.get(name);
    int choice = random.nextInt(8);
    List<String> earlier = namesOf(older, kind);
    if (choice == 0) {
      files.remove(name);
      return "deletion";
    } else if (choice == 1) {
      files.put(name, new byte[bytes.length]);
      return "zeroing";
    } else if (choice == 2 && !earlier.isEmpty()) {
      files.put(name, older.get(earlier.get(random.nextInt(earlier.size()))));
      return "an older copy";
    }
    int at = random.nextInt(bytes.length);
    if ((kind.equals(".log") || kind.equals("MANIFEST")) && random.nextBoolean()) {
      // Headers are few of the bytes, and the last ones are what RocksDB is lenient with.
      List<Integer> headers = DataFiles.headers(bytes);
      at = headers.get(headers.size() - 1 - random.nextInt(Math.min(headers.size(), 20)));
      at += random.nextBoolean() ? 0 : random.nextInt(DataFiles.HEADER_BYTES);
    }
    Damage damage = Damage.values()[random.nextInt(Damage.values().length)];
    files.put(name, damage.of(bytes, at, random));
    return damage + " at " + at;
  }

  private static String outcomeOf(SortedMap<String, byte[]> files, String name, String what)
      throws IOException {
    DataFiles.write(files, home);
    List<Object> found;
    try {
      found = recover();
    } catch (IOException | IllegalArgumentException e) {
      String file = Path.of(name).getFileName().toString();
      String cause = e.getMessage().replace(NAME, "");
      assertThat(cause).as(what).containsAnyOf("is damaged (", "the trace ");
      // A log that is gone has no name left to give.
      assertThat(cause)
          .as(what)
          .containsAnyOf(file, file.endsWith(".log") ? "write-ahead log" : file.split("-", 2)[0]);
      assertThat(DataFiles.read(home).get(name))
          .as(what + " is left alone")
          .isEqualTo(files.get(name));
      return "refused";
    }
    assertThat(found.equals(state)).as(what + " gives the intact state").isTrue();
    if (files.getOrDefault(TRACE, new byte[0]).length > 0) {
      assertThat(home.resolve(TRACE)).as(what).hasBinaryContent(intact.get(TRACE));
    }
    return "whole";
  }
}
