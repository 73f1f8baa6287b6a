package ladon.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import ladon.model.text.Quote;

/**
 * Stands between every command and its output, so that no input can steer the terminal. JSON stays
 * valid and keeps its meaning, as the escapes are JSON's own.
 */
final class EscapingWriter extends Writer {
  private final Writer out;

  private EscapingWriter(Writer out) {
    this.out = out;
  }

  static PrintWriter around(Writer out) {
    return new PrintWriter(new EscapingWriter(out), true);
  }

  @Override
  public void write(char[] text, int offset, int length) throws IOException {
    String written = new String(text, offset, length);
    out.write(written.equals(System.lineSeparator()) ? written : Quote.escaped(written));
  }

  @Override
  public void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
