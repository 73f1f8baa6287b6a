package ladon.node.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import ladon.core.crypto.Bytes;

/**
 * Packs a bundle's results in order, leaving out each one that would take their sum past the limit.
 * It copies each at once, and holds on to none.
 */
public final class ResultPacker {
  private final int limitBytes;
  private ByteBuffer packed = ByteBuffer.allocate(0);
  private int roomBytes;

  public ResultPacker(int limitBytes) {
    this.limitBytes = limitBytes;
    this.roomBytes = limitBytes;
  }

  public static Bytes pack(List<byte[]> results, int limitBytes) {
    ResultPacker packer = new ResultPacker(limitBytes);
    results.forEach(packer::add);
    return packer.finish();
  }

  public void add(byte[] result) {
    if (result.length <= roomBytes) {
      roomBytes -= result.length;
      reserve(Integer.BYTES + result.length).putInt(result.length).put(result);
    } else {
      reserve(Integer.BYTES).putInt(Bundle.NOT_KEPT);
    }
  }

  /** Gives what was added, and is then ready for another bundle. */
  public Bytes finish() {
    Bytes all = Bytes.wrap(Arrays.copyOf(packed.array(), packed.position()));
    packed.clear();
    roomBytes = limitBytes;
    return all;
  }

  private ByteBuffer reserve(int bytes) {
    if (packed.remaining() < bytes) {
      packed = ByteBuffer.allocate((packed.position() + bytes) / 2 * 3 + 2).put(packed.flip());
    }
    return packed;
  }
}
