package ladon.node.link;

import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import ladon.node.wire.BadFrame;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into frames. Its memory follows what has come, not what a length promises. */
final class FrameSplitter {
  /** A large step, so that little of a large frame is copied twice. */
  static final int GROWTH = 8;

  private static final byte[] NONE = new byte[0];

  private int lengthBytes;
  private long length;
  private byte[] frame = NONE;
  private int filled;

  /** Reads up to the end of a frame and returns it, or reads all and returns null. */
  byte @Nullable [] read(ByteBuf in, int maxBytes) {
    for (; lengthBytes < Integer.BYTES; lengthBytes++) {
      if (!in.isReadable()) {
        return null;
      }
      length = length << Byte.SIZE | in.readUnsignedByte();
    }
    if (length == 0 || length > maxBytes) {
      throw new BadFrame(
          (length == 0 ? "an empty" : "an oversized") + " frame of " + length + " bytes");
    }
    int count = (int) Math.min(in.readableBytes(), length - filled);
    if (filled + count > frame.length) {
      frame = Arrays.copyOf(frame, (int) Math.min(length, (long) GROWTH * (filled + count)));
    }
    in.readBytes(frame, filled, count);
    filled += count;
    if (filled < length) {
      return null;
    }
    byte[] whole = frame;
    frame = NONE;
    filled = 0;
    length = 0;
    lengthBytes = 0;
    return whole;
  }

  int heldBytes() {
    return frame.length;
  }
}
