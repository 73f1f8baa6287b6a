package ladon.node.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.data.Membership;
import ladon.node.Cluster;
import ladon.node.Damage;
import ladon.node.link.Network;
import ladon.node.wire.Party;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Set-up files that are huge, damaged, or have a key in disguise. */
@Timeout(120)
class BadFilesTest {
  private static final Party ZERO = Party.replica(0);

  @TempDir Path directory;
  private Home home;
  private String good;

  @BeforeEach
  void makeCluster() throws IOException {
    makeCluster("ed25519", directory.resolve("first"));
  }

  private void makeCluster(String scheme, Path place) throws IOException {
    Cluster.plan(4).clients(1).set("certificates", scheme).create(place);
    home = new Home(place);
    good = Files.readString(home.charterFile());
  }

  /** All that a replica does with the two files. */
  private Charter load() throws IOException {
    Charter charter = home.charter();
    charter.crypto(0, home.secrets(charter, ZERO));
    return charter;
  }

  private static void assertPlain(Throwable refusal, String... parts) {
    assertThat(refusal).isInstanceOf(IllegalArgumentException.class).hasMessageContainingAll(parts);
    assertThat(refusal.getMessage()).matches("[ -~]{1,700}").doesNotContain("Exception", "null");
  }

  private void assertRefused(String text, String cause) throws IOException {
    Files.writeString(home.charterFile(), text);
    assertThatThrownBy(this::load).satisfies(e -> assertPlain(e, "cluster.toml", cause));
  }

  private static Arguments input(String name, String text, String cause) {
    return Arguments.of(Named.of(name, text + "\n"), cause);
  }

  static Stream<Arguments> outsized() {
    String many = "characters outside strings";
    return Stream.of(
        input("a long list", "x = [" + "1,".repeat(2_000_000) + "]", many),
        input("short strings", "x = [" + "'',".repeat(1_000_000) + "]", many),
        input("many tables", "[[x]]\n".repeat(500_000), many),
        input("escapes", ("x = \"" + "\\n".repeat(2000) + "\"\n").repeat(500), many),
        input("many keys", ("'" + "k".repeat(128) + "',").repeat(300_001), "300000 keys"),
        input(
            "control codes",
            ("x = '" + "\1".repeat(4000) + "'\n").repeat(999),
            "control character"),
        input("deep lists", "x = " + "[".repeat(100_000), "nested"),
        input("deep tables", "x = " + "{a=".repeat(100_000), "nested"),
        input("a deep name", "a.".repeat(100_000) + "a = 1", "nested"),
        input("a long value", "x = '" + "a".repeat(5_000_000) + "'", "longer than 4096"),
        input("many lines", "x = '''" + "\n".repeat(5_000_000) + "'''", "longer than 4096"),
        input("a long name", "x".repeat(100_000) + " = 1", "unknown option 'xxx"),
        input("a long number", "x = " + "1".repeat(100_000), ":1: "),
        input("escape codes", "\"\\u001b[2J\\u202e\" = 1", "'\\u001b[2J\\u202e'"),
        input("raw escape codes", "\u001b[2J = 1", ":1: "),
        input("many comments", "#\n\n".repeat(500_000) + "x = 1", ":1000001: unknown option"),
        input("a name twice", "#\n\nx = 1\n#\nx = 2", ":5: x previously defined at line 3"));
  }

  @ParameterizedTest
  @MethodSource("outsized")
  void aRefusalIsShortAndEscaped(String text, String cause) throws IOException {
    assertRefused(text + good, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"format", "profile", "grace-ms", "address", "monitor"})
  void soIsTheValueInIt(String option) throws IOException {
    String value = "\"\\u001b" + "a".repeat(4000) + ":1\"";
    assertRefused(
        good.replaceFirst("\n" + option + " = .*", "\n" + option + " = @").replace("@", value),
        "'\\u001baaa");
  }

  @Test
  void aHugeFileIsNotRead() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(home.charterFile().toFile(), "rw")) {
      file.setLength(TomlText.MAX_BYTES + 1L);
    }
    assertThatThrownBy(home::charter).hasMessageContaining("larger than 64 MiB");
  }

  @Test
  void theLargestClusterIsWithinTheLimits() throws IOException {
    byte[] tls = home.charter().clients().get(0).tls().toArray();
    int[] serial = {0};
    BiFunction<Integer, Integer, Charter.Keys> keys =
        (count, bytes) ->
            new Charter.Keys(
                Bytes.wrap(ByteBuffer.wrap(tls.clone()).putInt(50, serial[0]++).array()),
                Stream.generate(
                        () -> Bytes.wrap(ByteBuffer.allocate(bytes).putInt(serial[0]++).array()))
                    .limit(count)
                    .toList());
    Charter largest =
        new Charter(
            Digest.NIL,
            new Settings(
                Membership.MAX_REPLICAS,
                Map.of(
                    Option.PROFILE, "paper", Option.ENGINE, "pbft-opt", Option.REPORT_KEYS, 256L)),
            IntStream.rangeClosed(1, Membership.MAX_REPLICAS)
                .mapToObj(port -> new Address("h", port))
                .map(address -> new Charter.Seat(address, address, keys.apply(256, 144)))
                .toList(),
            Stream.generate(() -> keys.apply(1, 44)).limit(4096).toList());
    Files.writeString(home.charterFile(), CharterFile.text(largest));
    Charter read = home.charter();
    assertThat(read.fingerprint()).isEqualTo(largest.fingerprint());
    assertThat(read.clients()).hasSize(4096);
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  @Test
  void aTlsKeyHasOneSpellingAndIsOnItsCurve() throws IOException {
    Charter charter = home.charter();
    byte[] key = charter.replicas().get(1).keys().tls().toArray();
    String own = base64(charter.replicas().get(2).keys().tls().toArray());
    String hex = HexFormat.of().formatHex(key);
    for (String other :
        List.of(
            hex + "00",
            "308159" + hex.substring(4),
            "3039" + hex.substring(4, 46) + "03220002" + hex.substring(54, 118),
            hex.substring(0, 52) + "06" + hex.substring(54))) {
      assertRefused(
          good.replace(own, base64(HexFormat.of().parseHex(other))),
          "the tls-key of replica 2 is not a P-256 key in its canonical encoding");
    }
    assertRefused(good.replace(own, own.replace("=", "")), "canonical base64");
    key[key.length - 1] ^= 1;
    assertRefused(good.replace(own, base64(key)), "replica 2 is not a point of P-256");
  }

  @Test
  void aKeyForWhichAnyoneCanSignIsRefused() throws IOException {
    byte[] key = home.charter().clients().get(0).signing().get(0).toArray();
    byte[] identity = Arrays.copyOf(Arrays.copyOf(key, 12), key.length);
    identity[12] = 1;
    assertRefused(good.replace(base64(key), base64(identity)), "client 0 is not an Ed25519 key");
  }

  private static byte[] damage(Path file, byte[] intact, Random random) throws IOException {
    Damage damage = random.nextBoolean() ? Damage.FLIP : Damage.values()[random.nextInt(4)];
    byte[] bytes = damage.of(intact, random.nextInt(intact.length), random);
    Files.write(file, bytes);
    return bytes;
  }

  /**
   * Damage can make another good file, which must then be read just as the bare parser reads it.
   */
  @Test
  void aDamagedConfigIsRefusedOrMeansWhatItSays() throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (int run = 0; run < 600; run++) {
      String text = new String(damage(home.charterFile(), good.getBytes(UTF_8), random), UTF_8);
      try {
        TomlParseResult read = Toml.parse(CharterFile.text(load()));
        TomlParseResult written = Toml.parse(text);
        assertThat(written.errors()).as(text).isEmpty();
        for (String key : written.keySet()) {
          assertThat(spelling(read, key)).as(text).isEqualToIgnoringCase(spelling(written, key));
        }
      } catch (IllegalArgumentException e) {
        assertPlain(e, e.getMessage().contains("secret.key") ? "secret.key" : "cluster.toml");
        refused++;
      }
    }
    assertThat(refused).isBetween(200, 550);
  }

  private static String spelling(TomlTable table, String key) {
    String value = table.isArray(key) ? table.getArray(key).toJson() : table.get(key).toString();
    // A port may have come to begin with a zero.
    return value.replaceAll(":0+", ":");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ed25519", "bls"})
  void damagedSecretsAreRefusedUnquotedOrAreTheSame(String scheme) throws IOException {
    makeCluster(scheme, directory.resolve(scheme));
    Charter charter = home.charter();
    Secrets intact = home.secrets(charter, ZERO);
    byte[] bytes = Files.readAllBytes(home.secretsFile(ZERO));
    Random random = new Random(2);
    int refused = 0;
    for (int run = 0; run < 400; run++) {
      damage(home.secretsFile(ZERO), bytes, random);
      Secrets read;
      try {
        read = home.secrets(charter, ZERO);
      } catch (IllegalArgumentException e) {
        assertPlain(e, "secret.key");
        assertThat(e.getMessage()).doesNotContainPattern("[A-Za-z0-9+]{24}");
        refused++;
        continue;
      }
      assertThat(read.tlsKey().getEncoded()).isEqualTo(intact.tlsKey().getEncoded());
      charter.crypto(0, read);
      new Network(charter, ZERO, read).close();
    }
    assertThat(refused).isBetween(300, 399);
  }
}
