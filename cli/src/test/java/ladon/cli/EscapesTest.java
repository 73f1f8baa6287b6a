package ladon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Whatever a command is given, it shows it short, and with nothing that steers a terminal. */
class EscapesTest {
  private static final String NASTY = "\033[2J\007\r\177\u009b\u202e\u2066";
  private static final String STEERS = "[\\p{Cc}\\p{Cf}&&[^\\n]]";

  @TempDir Path directory;

  private static void assertSafe(Run run) {
    assertThat(run.out() + run.err())
        .doesNotContainPattern(STEERS)
        .doesNotContain("\nforged")
        .hasSizeLessThan(3000);
  }

  private static Stream<CommandLine> commands(CommandLine parent) {
    return Stream.concat(
        Stream.of(parent),
        parent.getSubcommands().values().stream().flatMap(EscapesTest::commands));
  }

  @Test
  void everyCommandQuotesABadOptionAndABadNumber() {
    String word = NASTY + "\nforged" + "x".repeat(100_000);
    for (CommandLine command : commands(Main.commandLine()).toList()) {
      String name = command.getCommandSpec().qualifiedName();
      if (name.endsWith("help")) {
        continue;
      }
      Stream<String> numbers =
          command.getCommandSpec().options().stream()
              .filter(option -> List.of(int.class, Integer.class).contains(option.type()))
              .map(OptionSpec::longestName);
      for (String option : Stream.concat(Stream.of("--nope"), numbers).toList()) {
        Run run =
            Run.ladon(
                Stream.concat(Stream.of(name.split(" ")).skip(1), Stream.of(option + "=" + word))
                    .toArray(String[]::new));
        assertThat(run.exit()).as(name + " " + option).isEqualTo(Exit.BAD_INPUT);
        assertSafe(run);
      }
    }
  }

  @Test
  void aVerdictEscapesItsFileAndDigestsAndJsonKeepsThem() throws IOException {
    String commit =
        "{\"event\":\"commit\",\"replica\":0,\"epoch\":0,\"instance\":0,\"round\":1,\"rank\":0,"
            + "\"digest\":\"a\"}\n";
    Path file =
        Files.writeString(
            directory.resolve("\033[2J\nforged.jsonl"),
            "{\"event\":\"config\",\"format\":1,\"profile\":\"strict\",\"replicas\":4,"
                + "\"instances\":1,\"epochLength\":8}\n"
                + commit
                + commit.replace("\"a\"", Output.toJson(NASTY))
                + Output.toJson(Map.of("event", NASTY.repeat(9999))));
    Run text = Run.ladon("conform", directory.toString());
    assertThat(text.exit()).isEqualTo(Exit.VIOLATION);
    assertSafe(text);
    Run json = Run.ladon("conform", "--json", directory.toString());
    assertSafe(json);
    assertThat(json.json().at("/violations/0/file").asText()).isEqualTo(file.toString());
    assertThat(json.json().at("/violations/0/seen").asText()).isEqualTo("digest " + NASTY);
  }

  @Test
  void anAdaptersLogIsShownEscapedAndCut() {
    String script = "printf 'log\\033[2J' >&2; head -c 3000000 /dev/zero | tr '\\0' x >&2";
    Run run = Run.ladon("suite", "run", "--", "sh", "-c", script);
    assertThat(run.err()).startsWith("log\\u001b[2Jxxx");
    assertSafe(run);
  }

  @Test
  void ofAFloodFromAnAdapterOnlyTheEndsAreShown() {
    Run run = Run.ladon("suite", "run", "--", "sh", "-c", "seq 9000 >&2");
    assertThat(run.err().lines())
        .hasSize(5021)
        .containsSequence("5000", "... 3980 more ...", "8981")
        .endsWith("9000");
  }

  @Test
  void aStoredValueReachesAProgramAsItIs() {
    CommandLine cli = Main.commandLine();
    StringWriter out = new StringWriter();
    Main.run(cli, new PrintWriter(out), new PrintWriter(new StringWriter()), "kv");
    cli.getSubcommands().get("kv").getOut().print(NASTY);
    cli.getSubcommands().get("status").getOut().print("\033");
    assertThat(out.toString()).isEqualTo(NASTY + "\\u001b");
  }

  @Test
  void aThreadThatDiesIsNamedAndSpoilsAPass() {
    Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();
    StringWriter err = new StringWriter();
    Thread helper =
        new Thread(
            () -> {
              throw new IllegalStateException(NASTY);
            },
            "helper");
    try {
      int exit =
          Main.watchingThreads(
              new PrintWriter(err),
              () -> {
                helper.start();
                while (helper.isAlive()) {
                  Thread.onSpinWait();
                }
                return Exit.OK;
              });
      assertThat(exit).isEqualTo(Exit.NO_VERDICT);
      assertThat(err.toString()).contains("helper died", "\\u001b").doesNotContainPattern(STEERS);
    } finally {
      Thread.setDefaultUncaughtExceptionHandler(before);
    }
  }
}
