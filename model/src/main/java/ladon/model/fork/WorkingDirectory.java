package ladon.model.fork;

import java.io.File;

/** The temporary directory that TLC works in, which may grow to gigabytes. */
public final class WorkingDirectory {
  public static final String PREFIX = "ladon-tlc";

  /** Holds the id of the process that started TLC. */
  public static final String PARENT_PROPERTY = "ladon.parent";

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
    // It may be gone already, and this process then has another parent.
    Long id = Long.getLong(PARENT_PROPERTY);
    if (id != null) {
      ProcessHandle.of(id).ifPresentOrElse(parent -> parent.onExit().thenRun(leave), leave);
    }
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
