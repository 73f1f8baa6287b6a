package ladon.cli;

import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import ladon.model.Check;
import ladon.model.Outcome;
import ladon.model.text.Quote;

/** A test case for each check and stage that ran. One with no verdict is an error, not a skip. */
final class JUnitReport {
  static final String PASSED = "";
  static final String FAILURE = "failure";
  static final String ERROR = "error";

  record Case(
      String group, String name, long millis, String problem, String summary, String details) {}

  private JUnitReport() {}

  static String of(Audit audit) throws IOException {
    List<Case> cases = new ArrayList<>();
    audit.outcomes().forEach(outcome -> cases.add(of(outcome)));
    audit.stages().forEach(stage -> cases.add(of(stage)));
    return of(audit.command(), cases);
  }

  static String of(String suite, List<Case> cases) throws IOException {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeComment(" " + ReportFiles.MARK + " ");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", suite);
      xml.writeAttribute("tests", "" + cases.size());
      xml.writeAttribute("failures", count(cases, FAILURE));
      xml.writeAttribute("errors", count(cases, ERROR));
      xml.writeAttribute("skipped", "0");
      xml.writeAttribute("time", seconds(cases.stream().mapToLong(Case::millis).sum()));
      for (Case each : cases) {
        write(each, xml);
      }
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
    return text + "\n";
  }

  private static Case of(Outcome outcome) {
    Check check = outcome.check();
    String problem =
        switch (outcome.status()) {
          case AS_EXPECTED -> PASSED;
          case UNEXPECTED -> FAILURE;
          case ERROR, NO_VERDICT -> ERROR;
        };
    List<String> details =
        new ArrayList<>(
            List.of(
                check.claim(),
                "Bounds: " + check.bounds(),
                "States: " + outcome.result().states(),
                outcome.result().message()));
    details.addAll(outcome.counterexample());
    return new Case(
        check.kind().toString(),
        check.name(),
        outcome.result().elapsed().toMillis(),
        problem,
        outcome.verdict() + "; expected: " + check.expected(),
        String.join("\n", details).strip());
  }

  private static Case of(ClusterStages.Stage stage) {
    String problem =
        switch (stage.verdict()) {
          case ClusterStages.PASS -> PASSED;
          case ClusterStages.FAIL -> FAILURE;
          default -> ERROR;
        };
    return new Case(
        "cluster",
        stage.name(),
        0,
        problem,
        stage.verdict(),
        (stage.bounds() + "\n" + stage.message()).strip());
  }

  private static void write(Case each, XMLStreamWriter xml) throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", "ladon." + each.group());
    xml.writeAttribute("name", legal(each.name()));
    xml.writeAttribute("time", seconds(each.millis()));
    if (each.problem().equals(PASSED)) {
      xml.writeStartElement("system-out");
      xml.writeCharacters(legal(each.summary()) + "\n");
    } else {
      xml.writeStartElement(each.problem());
      xml.writeAttribute("message", legal(each.summary()));
    }
    xml.writeCharacters(legal(each.details()));
    xml.writeEndElement();
    xml.writeEndElement();
  }

  /** XML 1.0 has no form for most control characters, nor for the two replaced here. */
  private static String legal(String text) {
    return Quote.escaped(text).replaceAll("[\\x{FFFE}\\x{FFFF}]", "\uFFFD");
  }

  private static String count(List<Case> cases, String problem) {
    return "" + cases.stream().filter(each -> each.problem().equals(problem)).count();
  }

  private static String seconds(long millis) {
    return String.format(Locale.ROOT, "%.3f", millis / 1000.0);
  }
}
