package ladon.conformance.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks gzip (RFC 1952) and accounts for every byte of the file. The JDK's GZIPInputStream takes
 * whatever it cannot read after a member for the end of the data.
 */
final class Gzip extends InputStream {
  /** How far the packed files of one trace may grow, all together. */
  static final class Allowance {
    private static final int RATIO = 200;
    private static final int FREE_MIB = 32;

    private long bytes = (long) FREE_MIB << 20;
  }

  private static final int[] MAGIC = {0x1f, 0x8b, 8};
  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;
  private static final int RESERVED = 0xe0;

  /** A wrong length passes over at most 64 KiB, which hardly unpack to more than this. */
  private static final int MOST_UNREAD_BYTES = 8 << 20;

  private final String name;
  private final InputStream file;
  private final Allowance allowance;
  private final Inflater inflater = new Inflater(true);
  private final CRC32 crc = new CRC32();
  private final byte[] packed = new byte[1 << 13];
  private int position;
  private int limit;
  private long packedBytes;

  /** The last four bytes read from the file, as the length that ends a member is written. */
  private long lastWord;

  private int members;
  private boolean inMember;

  /** Whether an end of the file here could come of damage that made the reader run on. */
  private boolean mayOverrun;

  private boolean ended;
  private boolean cutOff;
  private @Nullable BadTrace damage;

  Gzip(String name, InputStream file, Allowance allowance) {
    this.name = name;
    this.file = file;
    this.allowance = allowance;
  }

  /** Whether a file begins as gzip does, or would but for one byte. */
  static boolean begins(byte[] head) {
    int right = 0;
    for (int i = 0; i < Math.min(head.length, MAGIC.length); i++) {
      right += Byte.toUnsignedInt(head[i]) == MAGIC[i] ? 1 : 0;
    }
    return right >= 2 || (right == 1 && head.length == 1);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = 0;
    while (count == 0 && length > 0 && !ended) {
      count = advance(buffer, offset, length);
    }
    if (allowance.bytes < 0) {
      throw new BadTrace(
          name,
          ("the gzip data unpacks to more than %d MiB and %d times its size; if that is meant,"
                  + " unpack it first")
              .formatted(Allowance.FREE_MIB, Allowance.RATIO));
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  /** Reads on to the next checksum, and returns what is wrong with the bytes so far, if any is. */
  @Nullable BadTrace findDamage() throws IOException {
    byte[] dropped = new byte[1 << 13];
    try {
      while (inMember && !ended && allowance.bytes >= 0) {
        advance(dropped, 0, dropped.length);
      }
      return damage;
    } catch (BadTrace e) {
      return e;
    }
  }

  private int advance(byte[] buffer, int offset, int length) throws IOException {
    try {
      if (!inMember) {
        readHeader();
      } else if (inflater.finished()) {
        readTrailer();
      } else {
        return inflate(buffer, offset, length);
      }
    } catch (DataFormatException e) {
      throw damaged("member " + members + " does not unpack: " + e.getMessage());
    } catch (EOFException e) {
      if (members == 0 || (mayOverrun && endsWithLength())) {
        throw damaged(
            members == 0
                ? "the file ends within its first header"
                : "member " + members + " runs past the end of the file, or is cut off");
      }
      cutOff = true;
      ended = true;
    }
    return 0;
  }

  private int inflate(byte[] buffer, int offset, int length)
      throws IOException, DataFormatException {
    inflater.setInput(packed, position, limit - position);
    int count = inflater.inflate(buffer, offset, length);
    position = limit - inflater.getRemaining();
    if (count == 0 && !inflater.finished() && !hasMore()) {
      throw new EOFException();
    }
    crc.update(buffer, offset, count);
    allowance.bytes -= count;
    return count;
  }

  private void readHeader() throws IOException {
    mayOverrun = false;
    if (!hasMore()) {
      ended = true;
      return;
    }
    if (members > 0 && packed[position] == 0) {
      skipPadding();
      return;
    }
    crc.reset();
    for (int expected : MAGIC) {
      if (nextByte() != expected) {
        throw notAMember();
      }
    }
    int flags = nextByte();
    if ((flags & RESERVED) != 0) {
      throw notAMember();
    }
    pass(6);
    members++;
    mayOverrun = (flags & (EXTRA | NAME | COMMENT | HEADER_CRC)) != 0;
    if ((flags & EXTRA) != 0) {
      pass(nextByte() | nextByte() << 8);
    }
    for (int text : new int[] {NAME, COMMENT}) {
      boolean more = (flags & text) != 0;
      while (more) {
        more = nextByte() != 0;
      }
    }
    if ((flags & HEADER_CRC) != 0) {
      expect(crc.getValue(), 2, "header checksum");
    }
    crc.reset();
    inflater.reset();
    mayOverrun = true;
    inMember = true;
  }

  private void readTrailer() throws IOException {
    expect(crc.getValue(), 4, "checksum");
    mayOverrun = false;
    expect(inflater.getBytesWritten(), 4, "length");
    inMember = false;
  }

  /** Zeros up to the end are what a crash leaves in place of data that was not yet written. */
  private void skipPadding() throws IOException {
    while (hasMore()) {
      if (nextByte() != 0) {
        throw notAMember();
      }
    }
    throw new EOFException();
  }

  /**
   * A whole file ends with its last member's length, and one that was cut with any four bytes. So a
   * likely length there shows that the member was misread, and that nothing is missing.
   */
  private boolean endsWithLength() {
    long unread = Math.min(4L * Allowance.RATIO * packedBytes, MOST_UNREAD_BYTES);
    return lastWord <= unread || Math.abs((int) (lastWord - inflater.getBytesWritten())) <= unread;
  }

  private void expect(long value, int bytes, String what) throws IOException {
    for (int i = 0; i < bytes; i++) {
      if (nextByte() != ((value >>> (8 * i)) & 0xff)) {
        throw damaged("member " + members + " has the wrong " + what);
      }
    }
  }

  private void pass(int bytes) throws IOException {
    for (int i = 0; i < bytes; i++) {
      nextByte();
    }
  }

  private int nextByte() throws IOException {
    if (!hasMore()) {
      throw new EOFException();
    }
    crc.update(packed[position]);
    return Byte.toUnsignedInt(packed[position++]);
  }

  private boolean hasMore() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, file.read(packed));
      packedBytes += limit;
      allowance.bytes += (long) Allowance.RATIO * limit;
      for (int i = Math.max(0, limit - 4); i < limit; i++) {
        lastWord = lastWord >>> 8 | Byte.toUnsignedLong(packed[i]) << 24;
      }
    }
    return position < limit;
  }

  private BadTrace notAMember() {
    return damaged(
        members == 0
            ? "its first header is wrong"
            : "what follows member " + members + " is not a gzip header");
  }

  private BadTrace damaged(String how) {
    ended = true;
    damage = new BadTrace(name, "the gzip data is damaged: " + how);
    return damage;
  }

  /** Whether the packed data stopped short, as it does when its writer crashes. */
  boolean isCutOff() {
    return cutOff;
  }

  @Override
  public void close() throws IOException {
    ended = true;
    inflater.end();
    file.close();
  }
}
