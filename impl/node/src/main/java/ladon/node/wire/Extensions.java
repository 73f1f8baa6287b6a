package ladon.node.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.List;
import ladon.core.crypto.Bytes;

/**
 * Carries the frames that not every reader of format 1 knows inside frames that all of them accept
 * and ignore. A reader that does not know an extension sees only its carrier.
 */
final class Extensions {
  /** No snapshot has this epoch, and no client waits for this sequence number. */
  static final long CARRIER = Long.MIN_VALUE;

  private Extensions() {}

  /** The frame's carrier, or the frame itself if it needs none. */
  static Frame wrap(Frame frame) {
    Pb.Extension.Builder out = Pb.Extension.newBuilder();
    if (frame instanceof Frame.Hashes m) {
      out.getHashesBuilder().addAllHashes(Values.map(m.hashes(), Extensions::write));
      return toReplica(out);
    } else if (frame instanceof Frame.Refusal m) {
      out.getRefusalBuilder()
          .setSequence(m.sequence())
          .setNonce(m.nonce())
          .setReason(Pb.Refusal.Reason.valueOf(m.reason().name()));
      return toClient(m.epoch(), m.next(), out);
    } else if (frame instanceof Frame.Warnings m) {
      out.getWarningsBuilder().setKeyShared(m.keyShared()).setDiverged(Values.write(m.diverged()));
      return toClient(m.epoch(), m.next(), out);
    }
    return frame;
  }

  /** What the frame carries, or the frame itself if that is nothing known. */
  static Frame unwrap(Frame frame, int maxElements) throws IOException {
    if (frame instanceof Frame.Chunk chunk && chunk.epoch() == CARRIER) {
      return fromReplica(chunk, parse(chunk.bytes(), maxElements));
    } else if (frame instanceof Frame.Answers answers
        && answers.answers().size() == 1
        && answers.answers().get(0).sequence() == CARRIER) {
      return forClient(answers, parse(answers.answers().get(0).results(), maxElements));
    }
    return frame;
  }

  private static Frame toReplica(Pb.Extension.Builder extension) {
    return new Frame.Chunk(CARRIER, 0, Bytes.wrap(extension.build().toByteArray()));
  }

  private static Frame toClient(long epoch, long next, Pb.Extension.Builder extension) {
    Bytes bytes = Bytes.wrap(extension.build().toByteArray());
    return new Frame.Answers(epoch, next, List.of(new Answer(CARRIER, Answer.NOBODY, 0, bytes)));
  }

  private static Pb.Extension parse(Bytes carried, int maxElements) throws IOException {
    byte[] bytes = carried.toArray();
    int kind = WireFormat.getTagFieldNumber(CodedInputStream.newInstance(bytes).readTag());
    if (Pb.Extension.getDescriptor().findFieldByNumber(kind) == null) {
      return Pb.Extension.getDefaultInstance();
    }
    Census.check(Pb.Extension.getDescriptor(), bytes, maxElements);
    return Pb.Extension.parseFrom(bytes);
  }

  private static Frame fromReplica(Frame.Chunk carrier, Pb.Extension in) {
    return in.hasHashes()
        ? new Frame.Hashes(Values.map(in.getHashes().getHashesList(), Extensions::hash))
        : carrier;
  }

  private static Frame forClient(Frame.Answers carrier, Pb.Extension in) {
    if (in.hasWarnings()) {
      Pb.Warnings m = in.getWarnings();
      return new Frame.Warnings(
          carrier.epoch(), carrier.next(), m.getKeyShared(), Values.signers(m.getDiverged()));
    }
    Pb.Refusal m = in.getRefusal();
    return switch (m.getReason()) {
      case REASON_UNSPECIFIED, UNRECOGNIZED -> carrier;
      default ->
          new Frame.Refusal(
              carrier.epoch(),
              carrier.next(),
              m.getSequence(),
              m.getNonce(),
              Frame.Refusal.Reason.valueOf(m.getReason().name()));
    };
  }

  private static Pb.Hash write(Frame.Hashes.Hash hash) {
    return Pb.Hash.newBuilder()
        .setOfSnapshot(hash.ofSnapshot())
        .setPosition(hash.position())
        .setDigest(Values.write(hash.digest()))
        .build();
  }

  private static Frame.Hashes.Hash hash(Pb.Hash in) {
    return new Frame.Hashes.Hash(
        in.getOfSnapshot(), in.getPosition(), Values.digest(in.getDigest()));
  }
}
