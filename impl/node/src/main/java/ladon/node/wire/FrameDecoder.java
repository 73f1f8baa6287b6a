package ladon.node.wire;

import static ladon.node.wire.Values.ballot;
import static ladon.node.wire.Values.certificate;
import static ladon.node.wire.Values.checkpoint;
import static ladon.node.wire.Values.digest;
import static ladon.node.wire.Values.map;
import static ladon.node.wire.Values.signature;
import static ladon.node.wire.Values.signers;
import static ladon.node.wire.Values.slot;

import java.util.List;
import ladon.core.data.Batch;
import ladon.core.data.StableCheckpoint;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.crypto.Sha256;

/** Turns a protobuf message into its frame. */
final class FrameDecoder {
  private FrameDecoder() {}

  static Frame decode(Pb.Frame in) {
    return switch (in.getKindCase()) {
      case HELLO -> hello(in.getHello());

      case SUBMIT -> new Frame.Submit(Values.request(in.getSubmit(), Slices::view));
      case ANSWERS -> answers(in.getAnswers());
      case INQUIRY -> new Frame.Inquiry();
      case STANDING -> standing(in.getStanding());
      case OFFERS -> new Frame.Offers(map(in.getOffers().getSnapshotsList(), Values::snapshotId));
      case CHUNK_WANTED ->
          new Frame.ChunkWanted(in.getChunkWanted().getEpoch(), in.getChunkWanted().getOffset());
      case CHUNK -> chunk(in.getChunk());
      case FORWARD -> new Frame.Peer(message(in.getForward()));
      case CHECKPOINT_VOTE -> new Frame.Peer(message(in.getCheckpointVote()));
      case STATUS -> new Frame.Peer(message(in.getStatus()));
      case PROMISE -> new Frame.Peer(message(in.getPromise()));
      case PULL -> new Frame.Peer(new Message.Pull(in.getPull()));
      case FETCH -> new Frame.Peer(new Message.Fetch(Values.block(in.getFetch())));
      case TRANSFER -> new Frame.Peer(message(in.getTransfer()));
      case FETCHED -> new Frame.Peer(message(in.getFetched()));
      case ANNOUNCE -> new Frame.Peer(message(in.getAnnounce()));
      case REPORT -> new Frame.Peer(message(in.getReport()));
      case PROPOSE -> new Frame.Peer(message(in.getPropose()));
      case VOTE -> new Frame.Peer(message(in.getVote()));
      case CERTIFIED -> new Frame.Peer(message(in.getCertified()));
      case VIEW_CHANGE -> new Frame.Peer(message(in.getViewChange()));
      case NEW_VIEW -> new Frame.Peer(message(in.getNewView()));
      case KIND_NOT_SET -> throw new BadFrame("an empty frame");
    };
  }

  private static Frame hello(Pb.Hello m) {
    if (m.getVersion() != Codec.VERSION) {
      throw new BadFrame("wire format " + m.getVersion() + ", where ours is " + Codec.VERSION);
    }
    return new Frame.Hello(digest(m.getCharter()));
  }

  private static Frame answers(Pb.Answers m) {
    return new Frame.Answers(m.getEpoch(), m.getNext(), map(m.getAnswersList(), Values::answer));
  }

  private static Frame standing(Pb.Standing m) {
    return new Frame.Standing(
        m.getTrouble(), m.getEpoch(), m.getBlocks(), m.getHashedBlocks(), digest(m.getStateHash()));
  }

  private static Frame chunk(Pb.Chunk m) {
    return new Frame.Chunk(m.getEpoch(), m.getOffset(), Slices.view(m.getBytes()));
  }

  /** A batch's digest never travels: the receiver computes it. */
  private static Batch batch(List<Pb.Request> requests) {
    return Batch.of(map(requests, each -> Values.request(each, Slices::view)), Sha256.HASHER);
  }

  /** These requests are kept one by one, and none may hold the whole frame in memory. */
  private static Message message(Pb.Forward m) {
    return new Message.Forward(
        m.getEpoch(), map(m.getRequestsList(), each -> Values.request(each, Slices::copy)));
  }

  private static Message message(Pb.CheckpointVote m) {
    return new Message.CheckpointVote(checkpoint(m.getCheckpoint()), signature(m.getSignature()));
  }

  private static Message message(Pb.Status m) {
    return new Message.Status(m.getEpoch(), map(m.getInstancesList(), Values::progress));
  }

  private static Message message(Pb.Promise m) {
    return new Message.Promise(
        m.getEpoch(),
        m.getVersion(),
        m.getWhole(),
        m.getRank(),
        m.getSealed(),
        map(m.getPinsList(), Values::pin),
        m.hasCertificate() ? certificate(m.getCertificate()) : null);
  }

  static Message.Transfer message(Pb.Transfer m) {
    return new Message.Transfer(
        new StableCheckpoint(
            checkpoint(m.getCheckpoint()),
            signers(m.getSigners()),
            Values.aggregate(m.getSignature())),
        map(m.getBlocksList(), Values::block));
  }

  private static Message message(Pb.Fetched m) {
    return new Message.Fetched(m.getEpoch(), m.getInstance(), batch(m.getBatchList()));
  }

  private static Message message(Pb.Announce m) {
    return new InstanceMessage.Announce(slot(m.getSlot()), batch(m.getBatchList()));
  }

  private static Message message(Pb.Report m) {
    return new InstanceMessage.Report(
        slot(m.getSlot()),
        digest(m.getDigest()),
        m.getRank(),
        signature(m.getSignature()),
        m.hasCertificate() ? certificate(m.getCertificate()) : null);
  }

  private static Message message(Pb.Propose m) {
    return new InstanceMessage.Propose(
        ballot(m.getBallot()),
        signature(m.getSignature()),
        m.hasProof() ? Values.rankProof(m.getProof()) : null,
        m.hasParent() ? certificate(m.getParent()) : null);
  }

  private static Message message(Pb.Vote m) {
    return new InstanceMessage.Vote(
        Values.phase(m.getPhase()), ballot(m.getBallot()), signature(m.getSignature()));
  }

  private static Message message(Pb.Certified m) {
    return new InstanceMessage.Certified(
        certificate(m.getCertificate()), map(m.getAncestorsList(), Values::ballot));
  }

  static InstanceMessage.ViewChange message(Pb.ViewChange m) {
    return new InstanceMessage.ViewChange(
        m.getEpoch(),
        m.getInstance(),
        m.getView(),
        m.hasHigh() ? certificate(m.getHigh()) : null,
        signature(m.getSignature()));
  }

  private static Message message(Pb.NewView m) {
    return new InstanceMessage.NewView(
        m.getEpoch(),
        m.getInstance(),
        m.getView(),
        map(
            m.getGroupsList(),
            g -> new InstanceMessage.NewView.Group(g.getValue(), signers(g.getSigners()))),
        Values.aggregate(m.getSignature()),
        m.hasHigh() ? certificate(m.getHigh()) : null);
  }
}
