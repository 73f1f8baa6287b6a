package ladon.node.local;

import java.io.IOException;
import java.nio.file.Path;
import ladon.crypto.platform.TempDirectories;

/** A temporary directory, removed with all that is in it: after a kill, by the next process. */
public record Scratch(Path path) implements AutoCloseable {
  public static Scratch create(String prefix) throws IOException {
    return new Scratch(TempDirectories.create(prefix));
  }

  @Override
  public void close() throws IOException {
    TempDirectories.delete(path);
  }
}
