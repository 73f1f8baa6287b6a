package ladon.node.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import ladon.core.config.Config;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signers;
import org.junit.jupiter.api.Test;

class ExtensionsTest {
  /** What a reader without extensions makes of a frame. */
  private static Frame carrierOf(Frame frame) throws IOException {
    return FrameDecoder.decode(Pb.Frame.parseFrom(Codec.encode(frame)));
  }

  @Test
  void aReaderWithoutExtensionsSeesAChunkOfNoSnapshotOrAnAnswerToNoBundle() throws IOException {
    assertThat(carrierOf(new Frame.Hashes(List.of(new Frame.Hashes.Hash(true, 1, Digest.NIL)))))
        .isInstanceOfSatisfying(Frame.Chunk.class, chunk -> assertThat(chunk.epoch()).isNegative());
    for (Frame frame :
        List.of(
            new Frame.Refusal(3, 9, 9, 1, Frame.Refusal.Reason.TOO_LARGE),
            new Frame.Warnings(3, 9, true, Signers.of(1)))) {
      Frame.Answers carrier = (Frame.Answers) carrierOf(frame);
      assertThat(List.of(carrier.epoch(), carrier.next())).containsExactly(3L, 9L);
      assertThat(carrier.answers()).singleElement().matches(answer -> answer.sequence() < 0);
    }
  }

  @Test
  void anExtensionOfALaterVersionIsLeftInItsCarrier() {
    Bytes fieldFifteen = Bytes.wrap(new byte[] {15 << 3 | 2, 1, 0});
    Frame chunk = new Frame.Chunk(Extensions.CARRIER, 0, fieldFifteen);
    assertThat(new Codec(Config.builder(4).build()).decode(Codec.encode(chunk))).isEqualTo(chunk);
  }
}
