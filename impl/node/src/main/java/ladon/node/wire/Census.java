package ladon.node.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.WireFormat;
import java.io.IOException;

/**
 * Walks a frame before it is parsed, allocating nothing. Two bytes of protobuf can stand for a
 * whole object, so a limit on the bytes alone would not bound the memory that parsing takes.
 */
final class Census {
  private final CodedInputStream in;
  private int elementsLeft;

  private Census(byte[] frame, int maxElements) {
    this.in = CodedInputStream.newInstance(frame);
    this.elementsLeft = maxElements;
  }

  /**
   * Refuses unknown fields, padding by fields that come twice, and more than so many list elements
   * in all.
   */
  static void check(Descriptor type, byte[] frame, int maxElements) throws IOException {
    new Census(frame, maxElements).walk(type);
  }

  /** No message of the schema contains itself, which bounds the depth. */
  private void walk(Descriptor type) throws IOException {
    int last = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      if (field == null || field.getLiteType().getWireType() != WireFormat.getTagWireType(tag)) {
        throw new BadFrame("unknown field in " + type.getName());
      }
      boolean inOrder =
          field.getContainingOneof() != null
              ? last == 0
              : field.getNumber() > last || (field.getNumber() == last && field.isRepeated());
      if (!inOrder) {
        throw new BadFrame(field.getName() + " out of order in " + type.getName());
      }
      last = field.getNumber();
      if (field.isRepeated() && --elementsLeft < 0) {
        throw new BadFrame("too many " + field.getName() + " in " + type.getName());
      }
      if (field.getType() == FieldDescriptor.Type.MESSAGE) {
        int outer = in.pushLimit(in.readRawVarint32());
        walk(field.getMessageType());
        in.popLimit(outer);
      } else {
        in.skipField(tag);
      }
    }
  }
}
