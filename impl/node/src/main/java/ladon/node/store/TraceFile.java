package ladon.node.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.zip.CRC32C;
import ladon.core.data.Checkpoint;
import ladon.core.step.Effect;
import ladon.core.trace.TraceEvent;
import ladon.node.wire.SnapshotId;
import org.jspecify.annotations.Nullable;

/**
 * A trace that matches the journal through crashes. Its length is stored with each group of facts,
 * and a restart cuts off the lines of steps that were lost.
 */
public final class TraceFile implements Tracer {
  /** So much of the text before a mark has a checksum of its own, which tells the file by it. */
  private static final int TAIL_BYTES = 256;

  /** A mark is the length and that checksum. Early marks end there. */
  private static final int SHORT_MARK_BYTES = 2 * Long.BYTES;

  /** Then come the checksums of all the text and of the file's path. */
  private static final int MARK_BYTES = SHORT_MARK_BYTES + 2 * Integer.BYTES;

  private static final int BUFFER_BYTES = 1 << 16;

  /** Not a FileChannel, which an interrupt of any thread that uses it would close. */
  private final RandomAccessFile text;

  private final int pathSum;
  private final CRC32C textSum = new CRC32C();
  private final Function<TraceEvent, byte[]> lineOf;
  private final boolean fsync;
  private final ByteArrayOutputStream lines = new ByteArrayOutputStream();

  /** False while steps are missing from the file; it goes on at the start of the next epoch. */
  private boolean whole;

  /**
   * Opens or begins a trace.
   *
   * @param head the config line
   */
  public TraceFile(
      Path file, byte[] head, Function<TraceEvent, byte[]> lineOf, Store store, boolean fsync)
      throws IOException {
    // This says why a file cannot be used, as RandomAccessFile does not.
    Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND).close();
    this.pathSum = (int) checksum(file.toRealPath().toString().getBytes(UTF_8));
    this.text = new RandomAccessFile(file.toFile(), "rw");
    this.lineOf = lineOf;
    this.fsync = fsync;
    try {
      SnapshotId latest = store.snapshots().latest();
      boolean inEpoch = store.hasEntered(latest == null ? 0 : latest.epoch());
      boolean isNew = !inEpoch && latest == null && !store.isWiped();
      boolean continues = resume(file, ByteBuffer.wrap(store.traceMark()));
      if (!continues) {
        adopt(file, head, isNew);
      }
      whole = continues || !inEpoch;
      store.append(List.of(), whole ? flush() : new byte[0]);
    } catch (IOException | RuntimeException e) {
      text.close();
      throw e;
    }
  }

  /** Cuts the file back to the mark and returns true, if the mark is of this file. */
  private boolean resume(Path file, ByteBuffer mark) throws IOException {
    if (mark.limit() < SHORT_MARK_BYTES || text.length() == 0) {
      return false;
    }
    long length = mark.getLong(0);
    boolean endsAlike = length <= text.length() && mark.getLong(Long.BYTES) == tailSum(length);
    if (endsAlike) {
      sumUpTo(length);
    }
    if (mark.limit() == MARK_BYTES
        && (endsAlike
            ? mark.getInt(SHORT_MARK_BYTES) != (int) textSum.getValue()
            : mark.getInt(SHORT_MARK_BYTES + Integer.BYTES) == pathSum)) {
      throw new IllegalArgumentException(
          "the trace %s has been %s since this replica wrote it; move it, or name another file"
              .formatted(file, length > text.length() ? "cut short" : "changed or damaged"));
    } else if (endsAlike) {
      text.setLength(length);
    }
    return endsAlike;
  }

  /** Takes an empty file, or an earlier trace without its unfinished line. */
  private void adopt(Path file, byte[] head, boolean isNew) throws IOException {
    long end = text.length();
    if (end == 0) {
      lines.writeBytes(head);
      return;
    } else if (end < head.length
        || !Arrays.equals(read(0, head.length), head)
        || (isNew && end > head.length)) {
      throw new IllegalArgumentException(
          file + " holds something other than this replica's trace; move it, or name another file");
    }
    while (read(end - 1, 1)[0] != '\n') {
      end--;
    }
    text.setLength(end);
    sumUpTo(end);
  }

  private void sumUpTo(long end) throws IOException {
    for (long at = 0; at < end; at += BUFFER_BYTES) {
      textSum.update(read(at, (int) Math.min(end - at, BUFFER_BYTES)));
    }
  }

  @Override
  public void onEffect(Effect effect) {
    if (whole && effect instanceof Effect.Trace step) {
      lines.writeBytes(lineOf.apply(step.event()));
    } else if (effect instanceof Effect.Trace step && step.event() instanceof TraceEvent.Restore) {
      whole = true;
      onEffect(effect);
    } else if (!whole && effect instanceof Effect.Archive archive) {
      Checkpoint end = archive.stable().checkpoint();
      onEffect(
          new Effect.Trace(new TraceEvent.Restore(end.epoch() + 1, end.length(), end.digest())));
    }
  }

  @Override
  public byte @Nullable [] mark() throws IOException {
    return whole && lines.size() > 0 ? flush() : null;
  }

  private byte[] flush() throws IOException {
    byte[] added = lines.toByteArray();
    lines.reset();
    long start = text.length();
    try {
      text.seek(start);
      text.write(added);
      if (fsync) {
        text.getFD().sync();
      }
    } catch (IOException e) {
      throw new IOException("the trace could not be written: " + e.getMessage(), e);
    }
    textSum.update(added);
    return ByteBuffer.allocate(MARK_BYTES)
        .putLong(start + added.length)
        .putLong(tailSum(start + added.length))
        .putInt((int) textSum.getValue())
        .putInt(pathSum)
        .array();
  }

  private long tailSum(long end) throws IOException {
    int length = (int) Math.min(end, TAIL_BYTES);
    return checksum(read(end - length, length));
  }

  private static long checksum(byte[] bytes) {
    CRC32C sum = new CRC32C();
    sum.update(bytes);
    return sum.getValue();
  }

  private byte[] read(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    text.seek(position);
    text.readFully(bytes);
    return bytes;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
