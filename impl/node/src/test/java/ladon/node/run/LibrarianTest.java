package ladon.node.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import ladon.node.Rig;
import ladon.node.store.Store;
import ladon.node.wire.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibrarianTest {
  @TempDir Path directory;
  private final int[] chunks = new int[4];
  private volatile long nowNanos;

  @Test
  void aPeerGetsOnlyItsOwnRateAndTheChunkThatWasPutOffComesLater() throws Exception {
    Stage<Stage.Task> stage = Stage.ofTasks("librarian", Long.MAX_VALUE, failure -> chunks[0]++);
    Frame.ChunkWanted first = new Frame.ChunkWanted(1, 0);
    try (Rig rig = new Rig(directory);
        Store store = new Store(rig.data(0).getParent(), rig.home.charter(), 0, false);
        Librarian librarian =
            new Librarian(
                store,
                (peer, frame) -> chunks[peer]++,
                peer -> false,
                stage,
                1000,
                () -> nowNanos)) {
      store.snapshots().take(1, out -> out.write(new byte[Frame.Chunk.BYTES]));
      stage.start();
      IntStream.range(0, 200).forEach(count -> librarian.onChunkWanted(1, first));
      librarian.onChunkWanted(2, first);
      stage.drain();
      assertThat(chunks).containsExactly(0, 64, 1, 0);

      nowNanos += 1_000_000_000;
      librarian.onStatus(1, 1);
      stage.drain();
      assertThat(chunks).containsExactly(0, 65, 1, 0);
    } finally {
      stage.stop();
    }
  }
}
