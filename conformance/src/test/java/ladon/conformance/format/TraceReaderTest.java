package ladon.conformance.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraceReaderTest {
  private static final String CONFIG =
      "{\"event\":\"config\",\"format\":1,\"profile\":\"paper\",\"replicas\":4,\"instances\":2,"
          + "\"epochLength\":8}\n";
  private static final String EVENT = "{\"event\":\"x\",\"rank\":5000000000,\"digest\":\"é\"}\n";

  @TempDir Path directory;

  /** Each event but the config as "line rank digest", then each warning's kind. */
  private List<String> read(byte[]... contents) throws IOException {
    List<Path> files = new ArrayList<>();
    for (byte[] content : contents) {
      files.add(Files.write(directory.resolve("t" + files.size()), content));
    }
    List<String> seen = new ArrayList<>();
    try (TraceReader reader = TraceReader.open(files)) {
      for (TraceLine line = reader.next(); line != null; line = reader.next()) {
        if (!line.event().equals("config")) {
          seen.add(
              line.origin().line() + " " + line.longFrom("rank", 0) + " " + line.text("digest"));
        }
      }
      reader.warnings().forEach(warning -> seen.add(warning.kind()));
    }
    return seen;
  }

  private List<String> read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private void assertRefused(String text, String... parts) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadTrace.class)
        .hasMessageContainingAll(parts);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryUnicodeEncodingWithOrWithoutAMark(String encoding) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      assertThat(read((mark + CONFIG + EVENT).getBytes(encoding)))
          .containsExactly("2 5000000000 é");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void countsLinesWhateverEndsThem(String ending) throws IOException {
    String text = CONFIG + " \t\n".repeat(20_001) + EVENT + "\uFEFF" + EVENT.strip();
    assertThat(read(text.replace("\n", ending)))
        .containsExactly("20003 5000000000 é", "20004 5000000000 é");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"5000000000\"", "5000000000.0", "5e9"})
  void readsAnIntegerInAnyExactSpelling(String rank) throws IOException {
    assertThat(read(CONFIG + EVENT.replace("5000000000", rank))).containsExactly("2 5000000000 é");
  }

  @Test
  void readsGzipJoinedOrCutOffAndRefusesItDamaged() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (String member : List.of(CONFIG, EVENT)) {
      try (OutputStream gzip = new GZIPOutputStream(packed)) {
        gzip.write(member.getBytes(UTF_8));
      }
    }
    byte[] bytes = packed.toByteArray();
    assertThat(read(bytes)).containsExactly("2 5000000000 é");
    assertThat(read(Arrays.copyOf(bytes, bytes.length - 4)))
        .containsExactly("2 5000000000 é", "cut-off");
    assertThat(read(Arrays.copyOf(bytes, bytes.length - 20))).containsExactly("cut-off");
    bytes[bytes.length - 6]++;
    assertThatThrownBy(() -> read(bytes))
        .isInstanceOf(BadTrace.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void aDirectorySaysWhatItLeavesOut() throws IOException {
    Files.writeString(directory.resolve("a.jsonl"), CONFIG);
    Files.writeString(directory.resolve("b.txt"), EVENT);
    try (TraceReader reader = TraceReader.open(List.of(directory))) {
      assertThat(reader.warnings().toString()).contains("files-skipped", "b.txt");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"b.log", "b.jsonl.1", ".b.jsonl", "old/b.jsonl"})
  void aDirectoryPassesOverNoEvents(String name) throws IOException {
    Files.writeString(directory.resolve("a.jsonl"), CONFIG);
    Files.createDirectory(directory.resolve("old"));
    Files.writeString(directory.resolve(name), "starting\n{\"event\":\"seal\",\"replica\":1}\n");
    assertThatThrownBy(() -> TraceReader.open(List.of(directory)))
        .hasMessageContainingAll(name.split("/", 2)[0], "holds events");
  }

  @Test
  void aDirectoryIncludesJsonFilesOfEventsAndNamesAnotherPacker() throws IOException {
    Files.writeString(directory.resolve("a.json"), "[" + CONFIG + "]");
    Files.writeString(directory.resolve("a.json.bak"), CONFIG);
    Files.writeString(directory.resolve("result.json"), "{\"events\":1}");
    try (TraceReader reader = TraceReader.open(List.of(directory))) {
      assertThat(reader.config().epochLength()).isEqualTo(8);
      assertThat(reader.warnings().toString()).contains("[a.json.bak, result.json]");
    }
    Files.write(directory.resolve("b.jsonl.zst"), new byte[] {0x28, (byte) 0xb5, 0x2f, -3, 0});
    assertThatThrownBy(() -> TraceReader.open(List.of(directory)))
        .hasMessageContainingAll("b.jsonl.zst", "packed with zstd");
  }

  @Test
  void zerosAreACutAtTheEndAndDamageElsewhere() throws IOException {
    assertThat(read(CONFIG + EVENT + "\0\0\0")).containsExactly("2 5000000000 é", "cut-off");
    assertRefused(CONFIG + "\0\0\0" + EVENT, "t0:2:", "zero bytes");
    assertRefused(CONFIG + "\0\0\0\n" + EVENT, "t0:2:", "zero bytes");
  }

  @Test
  void eventsAppendedInAnotherEncodingAreRefused() throws IOException {
    ByteArrayOutputStream mixed = new ByteArrayOutputStream();
    mixed.write(CONFIG.getBytes("UTF-16LE"));
    mixed.write("{\"event\":\"seal\",\"replica\":1}\n".getBytes(UTF_8));
    assertThatThrownBy(() -> read(mixed.toByteArray())).hasMessageContainingAll("t0:2", "encoding");
  }

  @Test
  void anArrayIsStreamedAndAnObjectMaySpanLines() throws IOException {
    int count = TextLines.MAX_LINE_CHARS / 20;
    assertThat(read("[" + CONFIG.strip() + ("," + EVENT.strip()).repeat(count) + "]"))
        .hasSize(count)
        .containsOnly("1 5000000000 é");
    String pretty = EVENT.replace("{", "{\r\n  ").replace(",", ",\r\n  ").replace("é", "}]\\\"");
    assertThat(read(CONFIG + pretty + "[\n" + pretty + ",\n" + pretty + "]\n" + EVENT))
        .containsExactly(
            "2 5000000000 }]\"", "7 5000000000 }]\"", "12 5000000000 }]\"", "17 5000000000 é");
    assertRefused("[" + CONFIG + "," + EVENT, "t0:1:", "cut off");
    assertRefused(CONFIG + "{\n\"event\":\n", "t0:2:", "cut off");
    assertRefused(CONFIG + "{\n" + " \n".repeat(TextLines.MAX_LINE_CHARS), "t0:2:", "longer than");
  }

  @Test
  void aRefusalQuotesShortAndEscaped() {
    String key = "\"\\u001b[2J\\u202e" + "k".repeat(40_000) + "\"";
    assertThatThrownBy(() -> read(CONFIG + "{" + key + ":1," + key + ":2}\n"))
        .message()
        .contains("'\\u001b[2J\\u202ekkk")
        .hasSizeLessThan(directory.toString().length() + 120);
  }

  @Test
  void theConfigMayHeadALaterFile() throws IOException {
    assertThat(read(EVENT.getBytes(UTF_8), new byte[0], CONFIG.getBytes(UTF_8)))
        .containsExactly("1 5000000000 é", "empty-file");
  }

  @Test
  void logLinesAreAWarning() throws IOException {
    assertThat(
            read(
                "starting\n"
                    + CONFIG
                    + "{\"level\":\"info\"}\n[main] up\n[{\"a\":1}] up\n"
                    + EVENT))
        .containsExactly("6 5000000000 é", "log-lines");
  }

  @Test
  void aLastLineCutAnywhereIsAWarning() throws IOException {
    byte[] whole = (CONFIG + EVENT.strip()).getBytes(UTF_8);
    for (int length = CONFIG.length() + 1; length < whole.length; length++) {
      assertThat(read(Arrays.copyOf(whole, length))).containsExactly("cut-off");
    }
    assertRefused(CONFIG + "{\"event\":\"x\",,}", "t0:2:", "not one complete JSON object");
    assertRefused(CONFIG + EVENT.strip() + "{\"event", "t0:2:");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"event":"x","rank":1                    | not one complete JSON object
          {"event":"x"}{"event":"x"}               | one event per line
          {"event":"x","rank":1,"rank":2}          | Duplicate field 'rank'
          12:00 INFO {"event":"x"}                 | alone on its line
          [1,{"event":"x"}]                        | alone on its line
          [{"event":"x","rank":1,"digest":"a"},2]  | must be a JSON object
          [{"event":"x"}{"event":"x"}]             | neither ',' nor ']'
          [{"event":"x","rank":1,"digest":"a"}] ok | more follows the array
          nd":1,"rank":0,"digest":"b"}             | whose start is missing
          {"log":{"event":"close","replica":0}}    | nested within
          {"replica":0,"instance":0}               | "event" is missing
          {"event":7}                              | "event" must be a string
          {"event":"x","rank":null}                | "rank" is missing
          {"event":"x","rank":1.5}                 | but is 1.5
          {"event":"x","rank":"one"}               | but is "one"
          {"event":"x","rank":9223372036854775808} | to 2^63 - 1
          {"event":"x","rank":1e999999999}         | to 2^63 - 1
          {"event":"x","rank":1e99999999999}       | exponent
          {"event":"x","rank":1,"digest":""}       | not empty
          """)
  void aBrokenLineIsRefusedWithItsPlaceAndCause(String line, String cause) {
    assertRefused(CONFIG + line + "\n" + EVENT, "t0:2: ", cause);
  }

  @Test
  void linesPastTheLimitsAreRefused() {
    assertRefused(CONFIG + "x".repeat(TextLines.MAX_LINE_CHARS + 1), "t0:2:", "longer than");
    assertRefused(CONFIG + "{\"a\":" + "[".repeat(99) + "\n", "t0:2:", "nesting depth");
  }

  @Test
  void aLegacyCodePageIsNotGuessed() {
    assertThatThrownBy(() -> read((CONFIG + EVENT).getBytes(ISO_8859_1)))
        .hasMessageContainingAll("t0:2:", "UTF-8");
  }

  @Test
  void theConfigMustComeFirstAndAgreeWithItsCopies() throws IOException {
    assertRefused("", "empty");
    assertRefused(EVENT + CONFIG, "t0:1:", "begins with a \"config\"");
    assertRefused(CONFIG + CONFIG.replace(":8", ":9"), "t0:2:", "epochLength 9", "epochLength 8");
    assertRefused(CONFIG.replace(":1,", ":2,"), "format 2");
    assertRefused(CONFIG.replace("paper", "lax"), "[paper, strict]");
    assertRefused(CONFIG.replace("}", ",\"faulty\":[4]}"), "\"faulty\"", "0 to 3");
    assertThat(read(CONFIG + CONFIG.replace("}", ",\"clock\":\"local\",\"faulty\":[],\"a\":1}")))
        .isEmpty();
  }

  @Test
  void aFileNamedTwiceAndADirectoryWithoutTracesAreRefused() throws IOException {
    Path file = Files.writeString(directory.resolve("t"), CONFIG);
    assertThatThrownBy(() -> TraceReader.open(List.of(file, file))).hasMessageContaining("twice");
    assertThatThrownBy(() -> TraceReader.open(List.of(directory)))
        .hasMessageContaining("directory");
  }
}
