package ladon.model.fork;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import util.ToolIO;

/**
 * Puts all that a spec prints on one marked line, so that none of it can pass for a message of
 * TLC's. TLC's own {@code -userFile} is not there for distributed runs.
 */
public final class MarkedPrints extends PrintStream {
  /** Begins the line of a PrintT, on which one value follows. */
  public static final String VALUE = "@!@!@VALUE ";

  /** Begins the line of any other print. */
  public static final String TEXT = "@!@!@TEXT ";

  private MarkedPrints(PrintStream out) {
    super(out, true, UTF_8);
  }

  static void install() {
    ToolIO.out = new MarkedPrints(ToolIO.out);
  }

  /** The operators of TLC's standard modules are methods of the classes in one package. */
  @Override
  public void println(String text) {
    StackWalker.StackFrame caller =
        StackWalker.getInstance().walk(frames -> frames.skip(1).findFirst()).orElseThrow();
    if (caller.getClassName().startsWith("tlc2.module.")) {
      String mark = caller.getMethodName().equals("PrintT") ? VALUE : TEXT;
      super.println(mark + text.replaceAll("[\\r\\n]\\s*", " "));
    } else {
      super.println(text);
    }
  }
}
