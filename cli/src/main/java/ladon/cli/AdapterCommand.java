package ladon.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import ladon.conformance.suite.Program;
import ladon.conformance.suite.adapter.CoreAdapter;
import ladon.model.text.BoundedLines;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ladon adapter}: this project's core behind the suite's protocol. */
@Command(
    name = "adapter",
    description = "Answer the suite's requests on stdin with this implementation.")
final class AdapterCommand implements Callable<Integer> {
  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    CoreAdapter adapter = new CoreAdapter();
    BoundedLines in = new BoundedLines(System.in, Program.MAX_LINE_BYTES);
    for (String line = in.next(); line != null; line = in.next()) {
      if (in.wasCut()) {
        throw Failure.badInput(
            "a request is longer than " + Program.MAX_LINE_BYTES + " characters");
      }
      if (!line.isBlank()) {
        output.line(adapter.answer(line));
      }
    }
    return Exit.OK;
  }
}
