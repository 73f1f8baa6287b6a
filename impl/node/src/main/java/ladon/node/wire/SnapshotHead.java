package ladon.node.wire;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import ladon.core.data.Origin;
import ladon.core.data.Reply;

/**
 * What a snapshot holds beside the application's state. It is written and read an answer at a time,
 * as the answers together may not fit in memory.
 */
public record SnapshotHead(Origin origin, List<Session> sessions) {
  private static final int FORMAT = 1;
  private static final int SESSIONS = Stored.SnapshotHead.SESSIONS_FIELD_NUMBER;
  private static final int ANSWERS = Stored.Session.ANSWERS_FIELD_NUMBER;

  /** Takes each kept answer, with its session's client and next number. No session is empty. */
  @FunctionalInterface
  public interface SessionReader {
    void onAnswer(int client, long next, Answer answer) throws IOException;
  }

  /** A client's first unused sequence number, and the answers that are kept for it. */
  public record Session(int client, long next, List<Answer> answers) {}

  public void writeTo(OutputStream out) throws IOException {
    Stored.SnapshotHead.Builder head =
        Stored.SnapshotHead.newBuilder()
            .setFormat(FORMAT)
            .setCheckpoint(Values.write(origin.checkpoint()))
            .setMinRank(origin.minRank())
            .addAllBlacklist(origin.blacklist());
    for (Origin.Standing each : origin.standings()) {
      head.addStandingsBuilder().setOffences(each.offences()).setBannedBefore(each.bannedBefore());
    }
    for (Origin.Window each : origin.windows()) {
      head.addWindowsBuilder()
          .setClient(each.client())
          .setLow(each.low())
          .addAllSequences(Values.map(each.confirmed(), Reply::sequence))
          .addAllSns(Values.map(each.confirmed(), Reply::sn));
    }
    Stored.SnapshotHead start = head.build();
    long[] sizes = sessions.stream().mapToLong(SnapshotHead::sizeOf).toArray();
    CodedOutputStream coded = CodedOutputStream.newInstance(out);
    coded.writeUInt64NoTag(
        start.getSerializedSize() + LongStream.of(sizes).map(SnapshotHead::fieldSize).sum());
    start.writeTo(coded);
    for (int index = 0; index < sizes.length; index++) {
      Session session = sessions.get(index);
      coded.writeTag(SESSIONS, WireFormat.WIRETYPE_LENGTH_DELIMITED);
      coded.writeUInt64NoTag(sizes[index]);
      startOf(session).writeTo(coded);
      for (Answer answer : session.answers()) {
        coded.writeMessage(ANSWERS, Values.write(answer));
      }
    }
    coded.flush();
  }

  private static Stored.Session startOf(Session session) {
    return Stored.Session.newBuilder().setClient(session.client()).setNext(session.next()).build();
  }

  private static long sizeOf(Session session) {
    long size = startOf(session).getSerializedSize();
    for (Answer answer : session.answers()) {
      size += fieldSize(Values.write(answer).getSerializedSize());
    }
    return size;
  }

  /** With its tag, which takes one byte, and its length. */
  private static long fieldSize(long contentSize) {
    return 1 + CodedOutputStream.computeUInt64SizeNoTag(contentSize) + contentSize;
  }

  /** Reads from a snapshot whose hash has been checked, and leaves the stream after the head. */
  public static Origin readFrom(InputStream in, SessionReader reader) throws IOException {
    Fields fields = new Fields(in);
    Stored.SnapshotHead.Builder head = Stored.SnapshotHead.newBuilder();
    for (long end = fields.end(); fields.position < end; ) {
      if (fields.next() == SESSIONS && head.getFormat() == FORMAT) {
        readSession(fields, reader);
      } else if (fields.number() == Stored.SnapshotHead.FORMAT_FIELD_NUMBER
          || head.getFormat() == FORMAT) {
        head.mergeFrom(fields.whole());
      } else {
        break;
      }
    }
    if (head.getFormat() != FORMAT) {
      throw new IOException("the snapshot is not of format " + FORMAT);
    }
    return new Origin(
        Values.checkpoint(head.getCheckpoint()),
        head.getMinRank(),
        Values.map(
            head.getStandingsList(),
            each -> new Origin.Standing(each.getOffences(), each.getBannedBefore())),
        List.copyOf(head.getBlacklistList()),
        Values.map(head.getWindowsList(), SnapshotHead::window));
  }

  private static void readSession(Fields fields, SessionReader reader) throws IOException {
    Stored.Session.Builder session = Stored.Session.newBuilder();
    for (long end = fields.end(); fields.position < end; ) {
      if (fields.next() == ANSWERS) {
        reader.onAnswer(
            session.getClient(),
            session.getNext(),
            Values.answer(Stored.Session.parseFrom(fields.whole()).getAnswers(0)));
      } else {
        session.mergeFrom(fields.whole());
      }
    }
  }

  /** Splits a stream into protobuf fields. Protobuf's own reader reads ahead, and ends at 2 GiB. */
  private static final class Fields {
    private final InputStream in;
    private long position;
    private int tag;

    Fields(InputStream in) {
      this.in = in;
    }

    /** Reads a length, and gives the position at which its message ends. */
    long end() throws IOException {
      long length = varint();
      return position + length;
    }

    /** Reads a tag, and gives its field's number. */
    int next() throws IOException {
      tag = (int) varint();
      return number();
    }

    int number() {
      return WireFormat.getTagFieldNumber(tag);
    }

    /** Reads the rest of the field, and gives it as a message of its own. */
    byte[] whole() throws IOException {
      long value = varint();
      int length =
          WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_VARINT ? 0 : Math.toIntExact(value);
      int start =
          CodedOutputStream.computeUInt32SizeNoTag(tag)
              + CodedOutputStream.computeUInt64SizeNoTag(value);
      byte[] field = new byte[start + length];
      CodedOutputStream out = CodedOutputStream.newInstance(field);
      out.writeUInt32NoTag(tag);
      out.writeUInt64NoTag(value);
      new DataInputStream(in).readFully(field, start, length);
      position += length;
      return field;
    }

    private long varint() throws IOException {
      long value = 0;
      for (int shift = 0; shift < Long.SIZE; shift += 7) {
        int part = in.read();
        position++;
        value |= (part & 0x7fL) << shift;
        if (part >= 0 && part < 0x80) {
          return value;
        }
      }
      throw new IOException("the snapshot is not of format " + FORMAT);
    }
  }

  private static Origin.Window window(Stored.Window in) {
    return new Origin.Window(
        in.getClient(),
        in.getLow(),
        IntStream.range(0, in.getSequencesCount())
            .mapToObj(at -> new Reply(in.getClient(), in.getSequences(at), in.getSns(at)))
            .toList());
  }
}
