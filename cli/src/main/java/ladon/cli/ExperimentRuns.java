package ladon.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import ladon.core.trace.TraceListener;
import ladon.model.text.BoundedLines;
import ladon.sim.check.Violation;
import ladon.sim.experiment.Lab;
import ladon.sim.trial.Measurement;
import ladon.sim.trial.Trial;
import ladon.sim.trial.TrialSetup;
import org.jspecify.annotations.Nullable;

/** Makes an experiment's runs behind a progress bar, and notes each so that it can be resumed. */
final class ExperimentRuns implements Lab.Runner {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int BAR_WIDTH = 20;
  private static final int MAX_LINE_CHARS = 1 << 20;

  /** One line of the file. */
  record Line(String format, String command, Measurement measured) {}

  private final Path file;
  private final Output output;
  private final Map<String, Measurement> made = new HashMap<>();
  private final List<SweepReport.Finding> violations = new CopyOnWriteArrayList<>();

  ExperimentRuns(Path directory, boolean resume, Output output) throws IOException {
    this.file = directory.resolve("runs.jsonl");
    this.output = output;
    if (resume && Files.isRegularFile(file)) {
      read();
    } else {
      ReportFiles.makeRoomFor(file);
    }
  }

  List<SweepReport.Finding> violations() {
    return violations;
  }

  @Override
  public Measurement run(TrialSetup setup, int done, int total) {
    String command = setup.command();
    Measurement measured = made.get(command);
    if (measured == null) {
      int filled = BAR_WIDTH * done / total;
      output.progress(
          "[%s%s] %d/%d %s"
              .formatted(
                  "#".repeat(filled), ".".repeat(BAR_WIDTH - filled), done + 1, total, command));
      measured = new Trial(setup).run(TraceListener.NONE);
      append(new Line(ReportFiles.MARK, command, measured));
    }
    for (Violation found : measured.violations()) {
      violations.add(new SweepReport.Finding(found.rule().toString(), found.message(), command));
    }
    return measured;
  }

  private synchronized void append(Line line) {
    try {
      Files.writeString(
          file, Output.toJson(line) + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void read() throws IOException {
    try (BoundedLines lines = new BoundedLines(Files.newInputStream(file), MAX_LINE_CHARS)) {
      long number = 1;
      for (String text = lines.next(); text != null; text = lines.next(), number++) {
        Line line = lines.wasCut() ? null : parse(text);
        if (line == null || !ReportFiles.MARK.equals(line.format()) || line.measured() == null) {
          throw Failure.badInput(
              "%s:%d is not a run in format %s; remove that line, or leave out --resume"
                  .formatted(file, number, ReportFiles.MARK));
        }
        made.put(line.command(), line.measured());
      }
    }
  }

  private static @Nullable Line parse(String text) {
    try {
      return JSON.readerFor(Line.class)
          .with(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .readValue(text);
    } catch (JsonProcessingException e) {
      return null;
    }
  }
}
