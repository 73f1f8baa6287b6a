package ladon.cli;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import ladon.conformance.format.TraceWriter;
import ladon.core.config.Config;
import ladon.node.local.Scratch;
import org.jspecify.annotations.Nullable;

/** One run's trace, a file per replica: kept in DIR/trace, or else removed on closing. */
final class TraceFiles implements Closeable {
  private final Path directory;
  private final boolean kept;
  private final List<Path> files;
  private final List<TraceWriter> writers = new ArrayList<>();

  private TraceFiles(Path directory, boolean kept, int replicas) {
    this.directory = directory;
    this.kept = kept;
    this.files =
        IntStream.range(0, replicas)
            .mapToObj(replica -> directory.resolve("replica-" + replica + ".jsonl"))
            .toList();
  }

  /** Removes all of an earlier run's files before it writes any, so that two runs never mix. */
  static TraceFiles open(@Nullable Path out, Config config) throws IOException {
    Path directory = out == null ? Scratch.create("ladon-trace").path() : create(out);
    TraceFiles traces = new TraceFiles(directory, out != null, config.replicas());
    if (out == null) {
      // For a run that is told to stop. The JVM deletes in reverse order.
      directory.toFile().deleteOnExit();
      traces.files.forEach(file -> file.toFile().deleteOnExit());
    }
    traces.refuseStrangers();
    traces.delete();
    long start = System.nanoTime();
    try {
      for (Path file : traces.files) {
        traces.writers.add(
            new TraceWriter(
                Files.newOutputStream(file), config, Set.of(), () -> System.nanoTime() - start));
      }
    } catch (IOException e) {
      traces.close();
      throw e;
    }
    return traces;
  }

  TraceWriter writer(int replica) {
    return writers.get(replica);
  }

  /** Ends the writing, and returns the files. */
  List<Path> finish() throws IOException {
    while (!writers.isEmpty()) {
      writers.remove(0).close();
    }
    return files;
  }

  @Override
  public void close() throws IOException {
    finish();
    if (!kept) {
      new Scratch(directory).close();
    }
  }

  private static Path create(Path out) throws IOException {
    Path directory = out.resolve("trace");
    for (Path path : List.of(out, directory)) {
      if (Files.exists(path) && !Files.isDirectory(path)) {
        throw Failure.badInput(path + " is not a directory");
      }
    }
    return Files.createDirectories(directory);
  }

  /** Whoever reads DIR/trace/*.jsonl must get this run and nothing else. */
  private void refuseStrangers() throws IOException {
    try (DirectoryStream<Path> present = Files.newDirectoryStream(directory, "*.jsonl")) {
      for (Path file : present) {
        if (!files.contains(file) || !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
          throw Failure.badInput(
              file
                  + " is not from 'ladon verify', and would mix with its trace;"
                  + " move it, or choose another --out");
        }
      }
    }
  }

  private void delete() throws IOException {
    for (Path file : files) {
      Files.deleteIfExists(file);
    }
  }
}
