package ladon.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import ladon.conformance.check.Report;
import ladon.conformance.check.TraceChecker;
import ladon.conformance.format.Level;
import ladon.conformance.spec.Specs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ladon conform}: judges a trace. */
@Command(name = "conform", description = "Check a trace of any implementation against the rules.")
final class ConformCommand implements Callable<Integer> {
  @Mixin private final Output output = new Output();
  @Mixin final TlcOptions tlcOptions = new TlcOptions();

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "The files of one trace (docs/traces.md), gzipped or not; a directory of"
              + " them; or - for standard input.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--level",
      paramLabel = "LEVEL",
      description = "ordering, rank or message. By default, the deepest that the trace has.")
  private @Nullable Level level;

  @Option(names = "--tlc", description = "Also have TLC validate the trace against the specs.")
  private boolean tlc;

  @Option(names = "--junit", paramLabel = "OUT", description = "Write JUnit XML to this file.")
  private @Nullable Path junit;

  @Option(
      names = "--html",
      paramLabel = "OUT",
      description = "Write a page with a picture of the first violation to this file.")
  private @Nullable Path html;

  @Override
  public Integer call() throws IOException {
    if (junit != null && junit.equals(html)) {
      throw Failure.badInput("--junit and --html name the same file");
    }
    for (Path file : Stream.of(junit, html).filter(Objects::nonNull).toList()) {
      ReportFiles.makeRoomFor(file);
    }
    Specs specs = Specs.in(Path.of(System.getProperty("ladon.home", ".")));
    Report report = TraceChecker.check(files, level, tlc ? specs : null);
    if (junit != null) {
      ReportFiles.create(junit, ConformReports.junit(report));
    }
    if (html != null) {
      ReportFiles.create(html, ConformReports.html(report));
    }
    if (output.wantsJson()) {
      output.json(report);
    } else {
      ConformText.of(report).forEach(output::line);
    }
    return switch (report.verdict()) {
      case PASS -> Exit.OK;
      case FAIL -> Exit.VIOLATION;
      case NONE -> Exit.NO_VERDICT;
    };
  }
}
