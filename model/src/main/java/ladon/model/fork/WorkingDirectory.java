package ladon.model.fork;

import java.io.File;

/** The temporary directory that TLC works in, which may grow to gigabytes. */
public final class WorkingDirectory {
  public static final String PREFIX = "ladon-tlc";

  private WorkingDirectory() {}

  /**
   * In TLC's process: a parent that is killed outright can neither stop it nor tidy up after it.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // It ends the process.
  static void leaveWithParent() {
    File here = new File("").getAbsoluteFile();
    Runnable leave =
        () -> {
          if (here.getName().startsWith(PREFIX)) {
            delete(here);
          }
          Runtime.getRuntime().halt(1);
        };
    ProcessHandle.current().parent().ifPresent(parent -> parent.onExit().thenRun(leave));
  }

  /** A file that cannot be deleted is no reason to lose a verdict. */
  public static void delete(File file) {
    File[] children = file.listFiles();
    if (children != null) {
      for (File child : children) {
        delete(child);
      }
    }
    file.delete();
  }
}
