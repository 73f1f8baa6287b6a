package ladon.node.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.List;
import ladon.core.crypto.Bytes;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;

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
    return frame instanceof Frame.Peer peer && put(peer.message(), out) ? toReplica(out) : frame;
  }

  /** Writes a message of the core if it is an extension, and says whether it is. */
  private static boolean put(Message message, Pb.Extension.Builder out) {
    if (message instanceof InstanceMessage.Reminder m) {
      out.setReminder(Values.write(m.slot()));
    } else if (message instanceof Message.SignedWanted m) {
      out.setSignedWanted(m.epoch());
    } else if (message instanceof Message.Signed m) {
      out.getSignedBuilder()
          .setEpoch(m.epoch())
          .addAllVotes(Values.map(m.votes(), Values::write))
          .addAllViewChanges(Values.map(m.viewChanges(), each -> encode(each).getViewChange()));
      if (m.checkpoint() != null) {
        out.getSignedBuilder()
            .setCheckpoint(encode(new Message.Transfer(m.checkpoint(), List.of())).getTransfer());
      }
    }
    return out.getKindCase() != Pb.Extension.KindCase.KIND_NOT_SET;
  }

  private static Pb.Frame encode(Message message) {
    return FrameEncoder.encode(new Frame.Peer(message));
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
    return switch (in.getKindCase()) {
      case HASHES -> new Frame.Hashes(Values.map(in.getHashes().getHashesList(), Extensions::hash));
      case REMINDER -> new Frame.Peer(new InstanceMessage.Reminder(Values.slot(in.getReminder())));
      case SIGNED_WANTED -> new Frame.Peer(new Message.SignedWanted(in.getSignedWanted()));
      case SIGNED -> new Frame.Peer(signed(in.getSigned()));
      default -> carrier;
    };
  }

  private static Message signed(Pb.Signed in) {
    return new Message.Signed(
        in.getEpoch(),
        Values.map(in.getVotesList(), Values::certificate),
        Values.map(in.getViewChangesList(), FrameDecoder::message),
        in.hasCheckpoint() ? FrameDecoder.message(in.getCheckpoint()).stable() : null);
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
