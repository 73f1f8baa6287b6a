package ladon.conformance.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The files that a list of paths stands for: "-" is standard input, and a directory its traces.
 *
 * @param warnings what was left out of a directory
 */
record Sources(List<Path> files, List<Warning> warnings) {
  private static final Path STDIN = Path.of("-");

  static Sources of(List<Path> paths) throws IOException {
    Sources sources = new Sources(new ArrayList<>(), new ArrayList<>());
    Set<Object> seen = new HashSet<>();
    for (Path path : paths) {
      boolean directory = !path.equals(STDIN) && Files.isDirectory(path);
      for (Path file :
          directory ? TraceDirectory.list(path, sources.warnings::add) : List.of(path)) {
        if (!seen.add(identity(file))) {
          throw new BadTrace(name(file), "this file is named twice");
        }
        sources.files.add(file);
      }
    }
    return sources;
  }

  private static Object identity(Path file) throws IOException {
    if (file.equals(STDIN)) {
      return STDIN;
    }
    Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    return key != null ? key : file.toRealPath();
  }

  static boolean canBeReadTwice(Path file) {
    return !file.equals(STDIN) && Files.isRegularFile(file);
  }

  static String name(Path file) {
    return file.equals(STDIN) ? "stdin" : file.toString();
  }

  static InputStream open(Path file) throws IOException {
    return file.equals(STDIN) ? System.in : Files.newInputStream(file);
  }
}
