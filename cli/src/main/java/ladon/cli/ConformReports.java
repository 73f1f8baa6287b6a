package ladon.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import ladon.conformance.check.Report;
import ladon.conformance.diagnosis.Violation;
import ladon.conformance.diagnosis.Violation.Mark;
import ladon.conformance.ordering.OrderingReport.Verdict;
import ladon.model.Picture;
import ladon.model.text.Quote;
import org.jspecify.annotations.Nullable;

/** The result of {@code ladon conform} as JUnit XML and as a page. */
final class ConformReports {
  private static final String GROUP = "conform";

  /** {@code picture} shows the first violation, and is null if that is about no block. */
  private record Page(
      Verdict verdict, List<String> summary, List<String> violations, @Nullable Picture picture) {}

  private ConformReports() {}

  /** A case for the trace as a whole, and one for each rule that is broken. */
  static String junit(Report report) throws IOException {
    List<String> summary = ConformText.summary(report);
    String problem =
        switch (report.verdict()) {
          case PASS -> JUnitReport.PASSED;
          case FAIL -> JUnitReport.FAILURE;
          case NONE -> JUnitReport.ERROR;
        };
    List<JUnitReport.Case> cases = new ArrayList<>();
    cases.add(
        new JUnitReport.Case(
            GROUP,
            "trace",
            0,
            problem,
            summary.get(summary.size() - 1),
            String.join("\n", summary)));
    for (Violation found : report.violations()) {
      if (cases.stream().noneMatch(each -> each.name().equals(found.rule()))) {
        cases.add(
            new JUnitReport.Case(
                GROUP,
                found.rule(),
                0,
                JUnitReport.FAILURE,
                Quote.line(found.toString()),
                text(found)));
      }
    }
    return JUnitReport.of("ladon conform", cases);
  }

  static String html(Report report) throws IOException {
    Page page =
        new Page(
            report.verdict(),
            ConformText.summary(report),
            report.violations().stream().map(ConformReports::text).toList(),
            report.violations().isEmpty()
                ? null
                : picture(report.violations().get(0), report.nearby()));
    return HtmlReport.of("conform.js", page);
  }

  private static String text(Violation found) {
    return String.join("\n", ConformText.of(found));
  }

  /** Two frames: the blocks around the offending one, and then that one too. */
  private static @Nullable Picture picture(Violation found, List<Mark> nearby) {
    List<Mark> all = Stream.concat(found.blocks().stream(), nearby.stream()).distinct().toList();
    if (found.blocks().isEmpty()) {
      return null;
    }
    Violation.Bar at = found.bar();
    Picture.Bar bar = at == null ? null : new Picture.Bar(at.replica(), at.rank(), at.instance());
    List<Picture.Tile> tiles = all.stream().map(block -> tile(block, nearby)).toList();
    String line = found.file() + ":" + found.line();
    return new Picture(
        List.of(
            new Picture.Frame(
                "The committed blocks that are nearest in rank.",
                0,
                tiles.subList(1, tiles.size()),
                bar,
                ""),
            new Picture.Frame("The block A breaks the rule, at " + line + ".", 0, tiles, bar, "")),
        new Picture.Offence(
            tiles.get(0).id(),
            found.blocks().size() > 1 ? found.blocks().get(1).toString() : "",
            found.rule() + ": " + found.message()),
        null);
  }

  private static Picture.Tile tile(Mark block, List<Mark> committed) {
    String title = "epoch %d, round %d: %s".formatted(block.epoch(), block.round(), block.digest());
    boolean known = committed.contains(block);
    return new Picture.Tile(
        block.toString(),
        block.instance(),
        block.rank(),
        title,
        known ? "committed" : "proposed",
        known ? "committed" : "as logged");
  }
}
