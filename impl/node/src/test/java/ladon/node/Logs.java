package ladon.node;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Hears what replicas and clients log, until it is closed. */
public final class Logs extends Handler implements AutoCloseable {
  private final Logger logger = Logger.getLogger("ladon.node");
  private final List<String> lines = new CopyOnWriteArrayList<>();
  private final List<String> printed = new CopyOnWriteArrayList<>();

  public Logs() {
    logger.addHandler(this);
  }

  public List<String> lines() {
    return lines;
  }

  /** All that a console would show, with the stacks. */
  public String printed() {
    return String.join("", printed);
  }

  public boolean has(String text) {
    return lines.stream().anyMatch(line -> line.contains(text));
  }

  @Override
  public void publish(LogRecord record) {
    lines.add(new SimpleFormatter().formatMessage(record));
    printed.add(new SimpleFormatter().format(record));
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.removeHandler(this);
  }
}
