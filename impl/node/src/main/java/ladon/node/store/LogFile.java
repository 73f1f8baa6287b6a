package ladon.node.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * Reads the framing of a RocksDB write-ahead log or MANIFEST. RocksDB takes a zeroed header for
 * padding, and a length that is too great for the end of the file, whatever follows them.
 *
 * <p>A file is blocks of 32 KiB. A record is one or more fragments, none of which crosses a block's
 * end. A fragment is a masked CRC-32C of its type and body, a length, the type, and the body.
 */
final class LogFile {
  /** What follows the last whole record. */
  enum Tail {
    /** Nothing, the beginning of a record, or zeros after a good one. */
    UNFINISHED,
    /** A last record with wrong bytes in it, from a power cut or from damage. */
    GARBLED,
    /** A bad record and then a good one. No crash does that, as each is synced before the next. */
    BROKEN
  }

  /** In a write-ahead log, a record begins with its first sequence number and how many it uses. */
  record Write(long first, int count) {}

  private static final int BLOCK_BYTES = 32 << 10;
  private static final int LENGTH_AT = 4;
  private static final int TYPE_AT = 6;
  private static final int HEADER_BYTES = 7;
  private static final int WRITE_HEAD_BYTES = Long.BYTES + Integer.BYTES;
  private static final int WHOLE = 1;
  private static final int FIRST = 2;
  private static final int LAST = 4;
  private static final int MASK_ROTATION = 15;
  private static final int MASK_OFFSET = 0xa282ead8;

  private final ByteBuffer bytes;
  private final List<Write> writes = new ArrayList<>();

  /** Where the good fragments end. */
  private int end;

  LogFile(Path file) throws IOException {
    this.bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer head = ByteBuffer.allocate(WRITE_HEAD_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    boolean inRecord = false;
    while (isFragment(end) && beginsRecord(end) != inRecord) {
      int type = bytes.get(end + TYPE_AT);
      head.put(bytes.array(), end + HEADER_BYTES, Math.min(head.remaining(), lengthAt(end)));
      inRecord = type != WHOLE && type != LAST;
      if (!inRecord) {
        writes.add(new Write(head.getLong(0), head.getInt(Long.BYTES)));
        head.clear();
      }
      end += HEADER_BYTES + lengthAt(end);
      if (roomAt(end) < 0) {
        end += roomAt(end) + HEADER_BYTES;
      }
    }
  }

  List<Write> writes() {
    return writes;
  }

  int end() {
    return end;
  }

  Tail tail() {
    if (isCutShort()) {
      // Its body is not searched, as a client may have put anything there.
      return Tail.UNFINISHED;
    }
    boolean zeros = true;
    for (int at = end; at < bytes.limit(); at++) {
      if (isFragment(at) && beginsRecord(at)) {
        return Tail.BROKEN;
      }
      zeros &= bytes.get(at) == 0;
    }
    return zeros && end > 0 ? Tail.UNFINISHED : Tail.GARBLED;
  }

  /** Whether the file ends within a fragment, which is not just a whole one with a wrong length. */
  private boolean isCutShort() {
    int present = bytes.limit() - end - HEADER_BYTES;
    return present < 0
        || (hasType(end)
            && lengthAt(end) > present
            && lengthAt(end) <= roomAt(end)
            && IntStream.rangeClosed(0, present).noneMatch(length -> matches(end, length)));
  }

  private boolean hasType(int at) {
    return bytes.get(at + TYPE_AT) >= WHOLE && bytes.get(at + TYPE_AT) <= LAST;
  }

  private boolean isFragment(int at) {
    int present = bytes.limit() - at - HEADER_BYTES;
    return present >= 0
        && hasType(at)
        && lengthAt(at) <= Math.min(present, roomAt(at))
        && matches(at, lengthAt(at));
  }

  private boolean beginsRecord(int at) {
    return bytes.get(at + TYPE_AT) <= FIRST;
  }

  private int lengthAt(int at) {
    return Short.toUnsignedInt(bytes.getShort(at + LENGTH_AT));
  }

  /** The longest body that a fragment here can have. */
  private static int roomAt(int at) {
    return BLOCK_BYTES - at % BLOCK_BYTES - HEADER_BYTES;
  }

  private boolean matches(int at, int length) {
    CRC32C sum = new CRC32C();
    sum.update(bytes.array(), at + TYPE_AT, 1 + length);
    return bytes.getInt(at)
        == Integer.rotateRight((int) sum.getValue(), MASK_ROTATION) + MASK_OFFSET;
  }
}
