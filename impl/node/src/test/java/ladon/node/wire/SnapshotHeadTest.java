package ladon.node.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import ladon.core.data.Checkpoint;
import ladon.core.data.Origin;
import ladon.core.data.Reply;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SnapshotHeadTest {
  @Property(tries = 100, seed = "1")
  void itIsWrittenAsProtobufWouldWriteItWholeAndIsReadBack(@ForAll long seed) throws IOException {
    RandomValues values = new RandomValues(new Random(seed));
    Origin origin =
        new Origin(
            values.any(Checkpoint.class),
            seed,
            List.of(values.any(Origin.Standing.class)),
            List.of(1, 3),
            List.of(new Origin.Window(2, 5, List.of(new Reply(2, 4, 300)))));
    List<SnapshotHead.Session> sessions =
        Stream.generate(() -> values.any(SnapshotHead.Session.class)).limit(3).toList();
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    new SnapshotHead(origin, sessions).writeTo(written);

    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    Stored.SnapshotHead.parseDelimitedFrom(new ByteArrayInputStream(written.toByteArray()))
        .writeDelimitedTo(whole);
    assertThat(written.toByteArray()).isEqualTo(whole.toByteArray());

    written.write(42);
    InputStream in = new ByteArrayInputStream(written.toByteArray());
    List<List<Object>> read = new ArrayList<>();
    assertThat(
            SnapshotHead.readFrom(
                in, (client, next, answer) -> read.add(List.of(client, next, answer))))
        .isEqualTo(origin);
    assertThat(read)
        .isEqualTo(
            sessions.stream()
                .flatMap(
                    each ->
                        each.answers().stream()
                            .map(answer -> List.of(each.client(), each.next(), answer)))
                .toList());
    assertThat(in.readAllBytes()).containsExactly(42);
  }

  @Test
  void anotherFormatIsRefused() {
    for (byte[] head : new byte[][] {{}, {0}, {4, 8, 2, 24, 1}}) {
      assertThatThrownBy(
              () ->
                  SnapshotHead.readFrom(
                      new ByteArrayInputStream(head), (client, next, answer) -> {}))
          .hasMessageContaining("not of format 1");
    }
  }
}
