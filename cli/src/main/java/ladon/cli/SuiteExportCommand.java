package ladon.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import ladon.conformance.spec.Specs;
import ladon.conformance.suite.Vector;
import ladon.conformance.suite.Vectors;
import ladon.conformance.suite.export.Export;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code ladon suite export}: generates the vectors. */
@Command(
    name = "export",
    description = "Generate the vectors from the specs, as one JSON Lines file for each part.")
@SuppressWarnings("NullAway.Init") // picocli injects the fields.
final class SuiteExportCommand implements Callable<Integer> {
  @Mixin private final Output output = new Output();
  @Mixin final TlcOptions tlcOptions = new TlcOptions();

  @Parameters(
      paramLabel = "DIR",
      description = "Where to write them. Earlier vectors are replaced.")
  private Path directory;

  record Part(String part, int vectors, int steps, List<String> covers) {}

  record Result(int format, List<Part> parts) {}

  @Override
  public Integer call() throws IOException {
    Specs specs = Specs.in(Path.of(System.getProperty("ladon.home", ".")));
    output.progress("computing the vectors with TLC");
    List<Vector> vectors = Export.to(directory, specs);
    List<Part> parts = Vectors.PARTS.stream().map(part -> summary(part, vectors)).toList();
    if (output.wantsJson()) {
      output.json(new Result(Vector.FORMAT, parts));
    } else {
      List<List<String>> rows =
          new ArrayList<>(List.of(List.of("Part", "Vectors", "Steps", "Covers")));
      parts.forEach(
          part ->
              rows.add(
                  List.of(
                      part.part(),
                      "" + part.vectors(),
                      "" + part.steps(),
                      String.join(" ", part.covers()))));
      output.table(rows);
    }
    return Exit.OK;
  }

  private static Part summary(String part, List<Vector> all) {
    List<Vector> own = all.stream().filter(vector -> vector.part().equals(part)).toList();
    return new Part(
        part,
        own.size(),
        own.stream().mapToInt(vector -> vector.steps().size()).sum(),
        own.stream().flatMap(vector -> vector.covers().stream()).distinct().sorted().toList());
  }
}
