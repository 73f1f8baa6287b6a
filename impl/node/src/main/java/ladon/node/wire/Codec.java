package ladon.node.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.nio.ByteBuffer;
import ladon.core.config.Config;

/** The wire format, with the limits that follow from a cluster's settings. */
public final class Codec {
  static final int VERSION = 1;

  /** More than the encoding adds to any one request, and than any other list element takes. */
  private static final int ELEMENT_BYTES = 256;

  /** Room for HotStuff's dummy nodes, and for the groups and signatures of the largest cluster. */
  private static final int SPARE_ELEMENTS = 4096;

  private static final int LARGEST_FRAME_BYTES = 1 << 30;

  private final int maxElements;
  private final int maxFrameBytes;

  public Codec(Config config) {
    long blocksInEpoch = (long) config.instances() * config.epochLength();
    long elements = Math.max(config.limits().batchRequests(), blocksInEpoch) + SPARE_ELEMENTS;
    long bytes =
        Math.max(config.limits().batchBytes(), Frame.Chunk.BYTES) + elements * ELEMENT_BYTES;
    if (bytes > LARGEST_FRAME_BYTES) {
      throw new IllegalArgumentException(
          "a batch or an epoch's blocks could exceed 1 GiB on the wire; lower batchBytes,"
              + " batchRequests or epochLength");
    }
    this.maxElements = (int) elements;
    this.maxFrameBytes = (int) bytes;
  }

  /** No frame of a correct sender is longer. */
  public int maxFrameBytes() {
    return maxFrameBytes;
  }

  public static byte[] encode(Frame frame) {
    return FrameEncoder.encode(frame).toByteArray();
  }

  /** Encodes into the direct buffer, or a larger one, and returns that ready to be read. */
  public static ByteBuffer encode(Frame frame, ByteBuffer reusable) throws IOException {
    Pb.Frame message = FrameEncoder.encode(frame);
    int size = message.getSerializedSize();
    ByteBuffer buffer =
        size <= reusable.capacity() ? reusable.clear() : ByteBuffer.allocateDirect(size + size / 2);
    CodedOutputStream out = CodedOutputStream.newInstance(buffer);
    message.writeTo(out);
    out.flush();
    return buffer.flip();
  }

  /**
   * Reads a frame, which takes the array over.
   *
   * @throws BadFrame if the bytes are not one
   */
  public Frame decode(byte[] bytes) {
    try {
      Census.check(Pb.Frame.getDescriptor(), bytes, maxElements);
      CodedInputStream in = UnsafeByteOperations.unsafeWrap(bytes).newCodedInput();
      in.enableAliasing(true);
      return Extensions.unwrap(FrameDecoder.decode(Pb.Frame.parseFrom(in)), maxElements);
    } catch (IOException e) {
      throw new BadFrame("not protobuf: " + e.getMessage());
    }
  }
}
