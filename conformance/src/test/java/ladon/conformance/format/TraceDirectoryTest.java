package ladon.conformance.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import ladon.conformance.check.TraceChecker;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No events are left out of a directory's trace, however deep they lie or are misspelled. */
class TraceDirectoryTest {
  private static final String CONFIG =
      "{'event':'config','format':1,'profile':'strict','replicas':4,'instances':1,'epochLength':8}";
  private static final String FIELDS =
      "'replica':0,'epoch':0,'instance':0,'round':1,'rank':0,'digest':'b','sn':0}";

  @TempDir Path directory;
  private final List<Warning> warnings = new ArrayList<>();

  private void write(String name, String line) throws IOException {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, line.replace('\'', '"') + "\n");
  }

  @BeforeEach
  void writeTheConfig() throws IOException {
    write("a.jsonl", CONFIG);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          x/y/z/b.jsonl | 'event':'confirm'       | holds events
          x/.y/b.log    | 'event':'ladon.confirm' | holds events
          b.log         | 'evemt':'confirm'       | holds events
          b.json        | 'evemt':'confirm'       | "evemt" looks like it
          b.json        | 'type':'confirm'        | "event" is missing
          b.json        | 'event':'confrim'       | looks like "confirm"
          b.json        | 'evemt':'confirm',      | not one complete JSON object
          """)
  void eventsAreRefusedWithTheirFileAndCause(String file, String name, String cause)
      throws IOException {
    write(file, "{" + name + "," + FIELDS);
    assertThatThrownBy(() -> TraceChecker.check(List.of(directory), null, null))
        .isInstanceOf(BadTrace.class)
        .hasMessageContainingAll(file, cause);
  }

  @Test
  void otherDataIsPassedOverAtAnyDepth() throws IOException {
    write("stats.json", "{'replica':0,'epoch':0,'instance':1,'phase':'commit','events':7}");
    write("x/y/net.jsonl", "{'type':'commit'," + FIELDS);
    write("x/y/b.jsonl.bak", CONFIG);
    assertThat(TraceDirectory.list(directory, warnings::add))
        .containsExactly(directory.resolve("a.jsonl"));
    assertThat(warnings.toString()).contains("no events were found", "[stats.json, x]");
  }

  @Test
  void linksAreFollowedButNotInCircles(@TempDir Path elsewhere) throws IOException {
    write("x/y/notes.txt", "nothing");
    Files.createSymbolicLink(directory.resolve("x/y/top"), directory);
    Files.createSymbolicLink(directory.resolve("x/y/up"), Path.of(".."));
    Files.createSymbolicLink(directory.resolve("x/y/self"), Path.of("self"));
    Files.createSymbolicLink(directory.resolve("x/y/out"), elsewhere);
    assertThat(TraceDirectory.list(directory, warnings::add)).hasSize(1);
    Files.copy(directory.resolve("a.jsonl"), elsewhere.resolve("b.jsonl"));
    assertThatThrownBy(() -> TraceDirectory.list(directory, warnings::add))
        .hasMessageContainingAll("b.jsonl", "holds events");
  }

  @Test
  void theBoundIsOnAllSubdirectoriesTogether() throws IOException {
    write("x/y/1.txt", "nothing");
    write("z/2.txt", "nothing");
    assertThat(new TraceDirectory(directory, 3).traces(warnings::add)).hasSize(1);
    assertThatThrownBy(() -> new TraceDirectory(directory, 2).traces(warnings::add))
        .isInstanceOf(BadTrace.class)
        .hasMessageContaining("over 2 entries");
  }
}
