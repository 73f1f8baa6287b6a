package ladon.node.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import ladon.core.crypto.Bytes;
import ladon.node.wire.Answer;
import ladon.node.wire.SnapshotHead;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionsTest {
  private static final int BYTES = 1000;

  @TempDir Path directory;

  /** With memory for the results of two answers, and a share of two and a half for each client. */
  private Sessions sessions() {
    return new Sessions(4, 5 * BYTES / 2, new KeptResults(directory, 2 * BYTES));
  }

  private static Answer answer(long sequence) {
    byte[] results = new byte[BYTES];
    Arrays.fill(results, (byte) sequence);
    return new Answer(sequence, 7, sequence, Bytes.wrap(results));
  }

  @Test
  void resultsGoOnceAnsweredAndNoncesOnlyAWindowLater() throws IOException {
    Sessions sessions = sessions();
    sessions.record(0, answer(1), 0);
    assertThat(sessions.answerTo(0, 0)).isNull();
    assertThat(sessions.answerTo(0, 1)).isEqualTo(answer(1));
    assertThat(sessions.answerTo(1, 1)).isNull();

    for (long sequence : new long[] {0, 2, 3, 4}) {
      sessions.record(0, answer(sequence), sequence);
    }

    assertThat(sessions.next(0)).isEqualTo(5);
    assertThat(sessions.answerTo(0, 0).nonce()).isEqualTo(Answer.NOBODY);
    assertThat(sessions.answerTo(0, 1)).isEqualTo(answer(1).withoutResults());
    assertThat(sessions.answerTo(0, 4)).isEqualTo(answer(4));
  }

  @Test
  void aClientThatNeverTakesItsResultsHasOnlyItsShareKeptAfterARestoreToo() throws IOException {
    Sessions sessions = sessions();
    sessions.record(0, answer(0), 0);
    sessions.record(0, answer(1), 0);
    Sessions restored = sessions();
    SnapshotHead.Session stored = sessions.export().get(0);
    for (Answer answer : stored.answers()) {
      restored.restore(stored.client(), stored.next(), answer);
    }
    restored.record(0, answer(2), 0);

    assertThat(restored.export().get(0).answers())
        .containsExactly(answer(0).withoutResults(), answer(1), answer(2));
  }

  @Test
  void manyClientsShareOneBudgetOfMemoryAndLoseNoResult() throws IOException {
    Sessions sessions = sessions();
    for (int client = 0; client < 10; client++) {
      sessions.record(client, answer(0), 0);
      sessions.record(client, answer(1), 0);
    }
    assertThat(directory.toFile().list()).hasSize(18);
    assertThat(sessions.export())
        .hasSize(10)
        .allSatisfy(each -> assertThat(each.answers()).containsExactly(answer(0), answer(1)));

    sessions.record(9, answer(2), 2);
    assertThat(directory.toFile().list()).hasSize(17);
    Files.write(directory.resolve("1.results"), new byte[BYTES]);
    assertThatThrownBy(() -> sessions.answerTo(1, 1)).hasMessageContaining("missing or altered");

    sessions().clear();
    assertThat(directory).isEmptyDirectory();
  }
}
