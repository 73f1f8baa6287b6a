package ladon.conformance.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import ladon.conformance.format.BadTrace;
import ladon.conformance.ordering.OrderingReport.Verdict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Flips bits and cuts bytes all over a trace. No event is lost without a word of the true cause.
 */
class DamageTest {
  private static final String HEAD =
      """
      {"event":"config","format":1,"profile":"strict","replicas":4,"instances":2,"epochLength":64}
      {"event":"commit","replica":0,"epoch":0,"instance":1,"round":1,"rank":0,"digest":"b"}
      {"event":"floor","replica":0,"epoch":0,"instance":0,"rank":0}
      {"event":"restart","replica":0,"epoch":0}
      """;
  private static final String TAIL =
      """
      {"event":"confirm","replica":0,"sn":0,"epoch":0,"instance":1,"round":1,"rank":0,"digest":"b"}
      {"event":"commit","replica":1,"epoch":0,"instance":1,"round":1,"rank":0,"digest":"LAST"}
      """;
  private static final int EVENTS = 6;
  private static final int CUTS = 1000;
  private static final String DAMAGED = "the gzip data is damaged";

  /** A report, or else the refusal without the file's name. */
  private record Outcome(@Nullable Report report, String refusal) {
    boolean isCutOff() {
      return report != null && report.warnings().stream().anyMatch(w -> w.kind().equals("cut-off"));
    }
  }

  @TempDir Path directory;
  private Path file;

  @BeforeEach
  void nameTheFileAfterOtherCauses() throws IOException {
    file = Files.createDirectory(directory.resolve("cut off, Duplicate field")).resolve("EOF.txt");
  }

  private Outcome check(byte[] bytes) throws IOException {
    // Some file systems write a file to the disk whenever it is overwritten.
    Files.deleteIfExists(file);
    try {
      return new Outcome(TraceChecker.check(List.of(Files.write(file, bytes)), null, null), "");
    } catch (BadTrace e) {
      assertThat(e.getMessage()).startsWith(file + ":");
      return new Outcome(null, e.getMessage().substring(file.toString().length()));
    }
  }

  private static String tail(boolean forked) {
    return TAIL.replace("LAST", forked ? "fork" : "b");
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(text.getBytes(UTF_8));
    }
    return packed.toByteArray();
  }

  /** With a file's name in the header, as the gzip command writes it. */
  private static byte[] named(byte[] member) {
    byte[] header = Arrays.copyOf(member, 10);
    header[3] = 8;
    return joined(header, "t\0".getBytes(UTF_8), without(member, 0, 10));
  }

  private static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  private static byte[] flipped(byte[] bytes, int bit) {
    byte[] copy = bytes.clone();
    copy[bit / 8] ^= (byte) (1 << bit % 8);
    return copy;
  }

  private static byte[] without(byte[] bytes, int from, int to) {
    return joined(Arrays.copyOf(bytes, from), Arrays.copyOfRange(bytes, to, bytes.length));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void gzipWithAnyBitFlippedGetsItsResultOrIsCalledDamaged(boolean forked) throws IOException {
    byte[] whole = joined(named(gzip(HEAD)), gzip(""), gzip(tail(forked)));
    Outcome right = check(whole);
    assertThat(right.report().verdict()).isEqualTo(forked ? Verdict.FAIL : Verdict.PASS);
    for (int bit = 0; bit < 8 * whole.length; bit++) {
      Outcome outcome = check(flipped(whole, bit));
      if (!outcome.equals(right)) {
        assertThat(outcome.refusal()).as("bit %d: %s", bit, outcome).contains(DAMAGED);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void gzipThatLacksBytesWithinIsCalledDamaged(boolean forked) throws IOException {
    byte[] whole = joined(gzip(HEAD), named(gzip(tail(forked))));
    Outcome right = check(whole);
    Random random = new Random(1);
    for (int cut = 0; cut < CUTS; cut++) {
      int from = 2 + random.nextInt(whole.length - 7);
      int to = Math.min(from + 1 + random.nextInt(40), whole.length - 4);
      Outcome outcome = check(without(whole, from, to));
      if (!outcome.equals(right)) {
        assertThat(outcome.refusal()).as("%d to %d: %s", from, to, outcome).contains(DAMAGED);
      }
    }
  }

  @Test
  void gzipThatStopsShortSaysSoUnlessItStopsBetweenMembers() throws IOException {
    byte[] first = gzip(HEAD);
    byte[] whole = joined(first, gzip(tail(true)));
    for (int length = 1; length < whole.length; length++) {
      Outcome outcome = check(Arrays.copyOf(whole, length));
      if (length >= first.length) {
        assertThat(outcome.isCutOff())
            .as("%d: %s", length, outcome)
            .isEqualTo(length > first.length);
      } else if (!outcome.isCutOff()) {
        assertThat(outcome.refusal()).as("%d", length).containsAnyOf("cut off", "the file ends");
      }
    }
  }

  @Test
  void whatFollowsTheLastMemberIsNotTakenForTheEnd() throws IOException {
    byte[] packed = gzip(HEAD);
    byte[] zeros = new byte[512];
    assertThat(check(joined(packed, tail(true).getBytes(UTF_8))).refusal()).contains("follows");
    assertThat(check(joined(packed, zeros, gzip(tail(true)))).refusal()).contains("follows");
    assertThat(check(joined(packed, zeros)).isCutOff()).isTrue();
  }

  @Test
  void gzipThatGrowsBeyondAllProportionIsRefused() throws IOException {
    byte[] blanks = gzip((" ".repeat(1023) + "\n").repeat(1 << 10));
    byte[][] members = new byte[200][];
    Arrays.fill(members, blanks);
    members[0] = gzip(HEAD);
    assertThat(check(joined(members)).refusal()).contains("200 times its size");
  }

  /** Text has no checksum, so a changed digit or digest is just another trace. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void textWithAnyBitFlippedLosesNoEvent(boolean forked) throws IOException {
    String lines = HEAD + tail(forked);
    for (String text : List.of(lines, "[" + lines.strip().replace("\n", ",") + "]")) {
      byte[] whole = text.getBytes(UTF_8);
      for (int bit = 0; bit < 8 * whole.length; bit++) {
        Report report = check(flipped(whole, bit)).report();
        if (report == null) {
          continue;
        }
        assertThat(report.events()).as("bit %d", bit).isEqualTo(EVENTS);
        assertThat(report.warnings().toString()).as("bit %d", bit).doesNotContain("unknown-events");
        if (!text.substring(0, bit / 8 + 1).matches("(?s).*(:\\d+|digest\":\"\\w+)")) {
          assertThat(report.verdict())
              .as("bit %d", bit)
              .isEqualTo(forked ? Verdict.FAIL : Verdict.PASS);
        }
      }
    }
  }

  /** A cut that joins the start of one event to the end of another may again be just a trace. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void textThatLacksBytesLosesNoEventWithoutAWord(boolean forked) throws IOException {
    byte[] whole = (HEAD + tail(forked)).getBytes(UTF_8);
    Random random = new Random(2);
    for (int cut = 0; cut < CUTS + whole.length; cut++) {
      int from = cut < CUTS ? random.nextInt(whole.length) : cut - CUTS;
      int to = cut < CUTS ? Math.min(from + 1 + random.nextInt(40), whole.length) : whole.length;
      byte[] left = without(whole, from, to);
      Outcome outcome = check(left);
      if (outcome.report() != null) {
        long skipped =
            outcome.report().warnings().stream()
                .filter(warning -> warning.kind().matches("cut-off|log-lines"))
                .count();
        assertThat(outcome.report().events() + skipped)
            .as("%d to %d: %s", from, to, outcome)
            .isEqualTo(new String(left, ISO_8859_1).lines().filter(l -> !l.isEmpty()).count());
      }
    }
  }
}
