package ladon.node.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.data.Membership;
import ladon.crypto.Sha256;
import ladon.node.wire.Frame;
import ladon.node.wire.SnapshotId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownloadTest {
  private static final byte[] TRUTH = {1, 2, 3};
  private static final SnapshotId REAL =
      new SnapshotId(9, 3, Digest.of(Sha256.newState().digest(TRUTH)));

  @TempDir Path directory;
  private final List<Integer> asked = new ArrayList<>();
  private final List<SnapshotId> complete = new ArrayList<>();

  private Download inEpoch(long epoch) {
    return new Download(
        new Membership(4),
        directory.resolve("part"),
        () -> epoch,
        (peer, frame) -> asked.add(peer),
        complete::add);
  }

  @Test
  void oneReplicasWordIsNotEnoughHoweverOftenGiven() {
    Download download = inEpoch(0);
    download.onOffers(1, List.of(REAL, REAL));
    download.onOffers(1, List.of(REAL));
    download.onOffers(2, List.of(new SnapshotId(9, 3, Digest.NIL)));
    assertThat(asked).isEmpty();
  }

  @Test
  void aSnapshotThatIsNotAheadIsNotFetched() {
    Download download = inEpoch(9);
    List.of(1, 2, 3).forEach(peer -> download.onOffers(peer, List.of(REAL)));
    assertThat(asked).isEmpty();
  }

  @Test
  void aHolderThatDripsChunksIsPassedOverAndOneThatKeepsUpIsNot() throws IOException {
    assertThat(sourcesAfterChunksEvery(2500)).containsExactly(1, 2);
    assertThat(sourcesAfterChunksEvery(200)).containsExactly(1);
  }

  private List<Integer> sourcesAfterChunksEvery(long gapMs) throws IOException {
    SnapshotId large = new SnapshotId(9, 1L << 30, Digest.NIL);
    Bytes chunk = Bytes.wrap(new byte[Frame.Chunk.BYTES]);
    long[] nowMs = {0};
    asked.clear();
    Download download =
        new Download(
            new Membership(4),
            directory.resolve("part"),
            () -> 0,
            (peer, frame) -> asked.add(peer),
            complete::add,
            () -> nowMs[0] * 1_000_000);
    for (long count = 0; nowMs[0] <= 5000; count++) {
      List.of(1, 2).forEach(peer -> download.onOffers(peer, List.of(large)));
      nowMs[0] += gapMs;
      download.onChunk(1, new Frame.Chunk(9, count * Frame.Chunk.BYTES, chunk));
    }
    return asked.stream().distinct().toList();
  }

  @Test
  void aHolderThatSendsOtherBytesIsPassedOver() throws IOException {
    Download download = inEpoch(0);
    List.of(1, 2).forEach(peer -> download.onOffers(peer, List.of(REAL)));
    download.onChunk(1, new Frame.Chunk(9, 0, Bytes.wrap(new byte[] {6, 6, 6})));
    assertThat(complete).isEmpty();

    download.onOffers(1, List.of(REAL));
    download.onChunk(1, new Frame.Chunk(9, 0, Bytes.wrap(new byte[] {6, 6, 6})));
    download.onChunk(2, new Frame.Chunk(9, 0, Bytes.wrap(TRUTH)));

    assertThat(asked).containsExactly(1, 2);
    assertThat(complete).containsExactly(REAL);
    assertThat(directory.resolve("part")).hasBinaryContent(TRUTH);
  }
}
