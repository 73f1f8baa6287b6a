package ladon.node.wire;

import static ladon.node.wire.Values.map;
import static ladon.node.wire.Values.write;

import java.util.function.Consumer;
import ladon.core.data.Certificate;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import org.jspecify.annotations.Nullable;

/** Turns a frame into its protobuf message. */
final class FrameEncoder {
  private FrameEncoder() {}

  static Pb.Frame encode(Frame given) {
    Frame frame = Extensions.wrap(given);
    Pb.Frame.Builder out = Pb.Frame.newBuilder();
    if (frame instanceof Frame.Hello hello) {
      out.getHelloBuilder().setVersion(Codec.VERSION).setCharter(write(hello.charter()));
    } else if (frame instanceof Frame.Submit submit) {
      out.setSubmit(write(submit.request()));
    } else if (frame instanceof Frame.Answers m) {
      out.getAnswersBuilder()
          .setEpoch(m.epoch())
          .setNext(m.next())
          .addAllAnswers(map(m.answers(), Values::write));
    } else if (frame instanceof Frame.Inquiry) {
      out.setInquiry(true);
    } else if (frame instanceof Frame.Standing m) {
      out.getStandingBuilder()
          .setTrouble(m.trouble())
          .setEpoch(m.epoch())
          .setBlocks(m.blocks())
          .setHashedBlocks(m.hashedBlocks())
          .setStateHash(write(m.stateHash()));
    } else if (frame instanceof Frame.Offers m) {
      out.getOffersBuilder().addAllSnapshots(map(m.snapshots(), Values::write));
    } else if (frame instanceof Frame.ChunkWanted m) {
      out.getChunkWantedBuilder().setEpoch(m.epoch()).setOffset(m.offset());
    } else if (frame instanceof Frame.Chunk m) {
      out.getChunkBuilder()
          .setEpoch(m.epoch())
          .setOffset(m.offset())
          .setBytes(Slices.write(m.bytes()));
    } else {
      message(((Frame.Peer) frame).message(), out);
    }
    return out.build();
  }

  private static void message(Message message, Pb.Frame.Builder out) {
    if (message instanceof Message.Forward m) {
      out.getForwardBuilder().setEpoch(m.epoch()).addAllRequests(map(m.requests(), Values::write));
    } else if (message instanceof Message.CheckpointVote m) {
      out.getCheckpointVoteBuilder()
          .setCheckpoint(write(m.checkpoint()))
          .setSignature(write(m.signature()));
    } else if (message instanceof Message.Status m) {
      out.getStatusBuilder().setEpoch(m.epoch()).addAllInstances(map(m.instances(), Values::write));
    } else if (message instanceof Message.Promise m) {
      out.getPromiseBuilder()
          .setEpoch(m.epoch())
          .setVersion(m.version())
          .setWhole(m.whole())
          .setRank(m.rank())
          .setSealed(m.sealed())
          .addAllPins(map(m.pins(), Values::write));
      optional(m.certificate(), out.getPromiseBuilder()::setCertificate);
    } else if (message instanceof Message.Pull m) {
      out.setPull(m.epoch());
    } else if (message instanceof Message.Fetch m) {
      out.setFetch(write(m.block()));
    } else if (message instanceof Message.Transfer m) {
      out.getTransferBuilder()
          .setCheckpoint(write(m.stable().checkpoint()))
          .setSigners(write(m.stable().signers()))
          .setSignature(write(m.stable().signature()))
          .addAllBlocks(map(m.blocks(), Values::write));
    } else if (message instanceof Message.Fetched m) {
      out.getFetchedBuilder()
          .setEpoch(m.epoch())
          .setInstance(m.instance())
          .addAllBatch(map(m.batch().requests(), Values::write));
    } else {
      instanceMessage(message, out);
    }
  }

  private static void instanceMessage(Message message, Pb.Frame.Builder out) {
    if (message instanceof InstanceMessage.Announce m) {
      out.getAnnounceBuilder()
          .setSlot(write(m.slot()))
          .addAllBatch(map(m.batch().requests(), Values::write));
    } else if (message instanceof InstanceMessage.Report m) {
      out.getReportBuilder()
          .setSlot(write(m.slot()))
          .setDigest(write(m.digest()))
          .setRank(m.rank())
          .setSignature(write(m.signature()));
      optional(m.certificate(), out.getReportBuilder()::setCertificate);
    } else if (message instanceof InstanceMessage.Propose m) {
      out.getProposeBuilder().setBallot(write(m.ballot())).setSignature(write(m.signature()));
      if (m.proof() != null) {
        out.getProposeBuilder().setProof(write(m.proof()));
      }
      optional(m.parent(), out.getProposeBuilder()::setParent);
    } else if (message instanceof InstanceMessage.Vote m) {
      out.getVoteBuilder()
          .setPhase(write(m.phase()))
          .setBallot(write(m.ballot()))
          .setSignature(write(m.signature()));
    } else if (message instanceof InstanceMessage.Certified m) {
      out.getCertifiedBuilder()
          .setCertificate(write(m.certificate()))
          .addAllAncestors(map(m.ancestors(), Values::write));
    } else if (message instanceof InstanceMessage.ViewChange m) {
      out.getViewChangeBuilder()
          .setEpoch(m.epoch())
          .setInstance(m.instance())
          .setView(m.view())
          .setSignature(write(m.signature()));
      optional(m.high(), out.getViewChangeBuilder()::setHigh);
    } else if (message instanceof InstanceMessage.NewView m) {
      out.getNewViewBuilder()
          .setEpoch(m.epoch())
          .setInstance(m.instance())
          .setView(m.view())
          .addAllGroups(map(m.groups(), group -> Values.group(group.level(), group.signers())))
          .setSignature(write(m.signature()));
      optional(m.high(), out.getNewViewBuilder()::setHigh);
    } else {
      throw new IllegalArgumentException("the wire format has no form for " + message.getClass());
    }
  }

  private static void optional(@Nullable Certificate certificate, Consumer<Pb.Certificate> setter) {
    if (certificate != null) {
      setter.accept(write(certificate));
    }
  }
}
