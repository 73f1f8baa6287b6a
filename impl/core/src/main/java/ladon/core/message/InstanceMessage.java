package ladon.core.message;

import java.util.List;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Domain;
import ladon.core.crypto.Signature;
import ladon.core.crypto.Signers;
import ladon.core.crypto.Sink;
import ladon.core.crypto.Statement;
import ladon.core.data.Ballot;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.data.Certificate;
import ladon.core.data.Phase;
import ladon.core.data.RankProof;
import ladon.core.data.Slot;
import org.jspecify.annotations.Nullable;

/** A message within one consensus instance of one epoch. */
public sealed interface InstanceMessage extends Message {
  int instance();

  /** A message that is about one ballot. */
  sealed interface OnBallot extends InstanceMessage {
    Ballot ballot();

    @Override
    default long epoch() {
      return ballot().block().epoch();
    }

    @Override
    default int instance() {
      return ballot().block().instance();
    }
  }

  /** A message that is about one slot. */
  sealed interface OnSlot extends InstanceMessage {
    Slot slot();

    @Override
    default long epoch() {
      return slot().epoch();
    }

    @Override
    default int instance() {
      return slot().instance();
    }
  }

  /** The leader publishes the batch that it has generated. */
  record Announce(Slot slot, Batch batch) implements OnSlot {
    @Override
    public long sizeBytes() {
      return Slot.BYTES + batch.sizeBytes();
    }
  }

  /**
   * The paper's rank message, to the leader. The slot is that of the block to be ranked.
   *
   * @param digest of the announced batch; nil under the paper's rules
   */
  record Report(
      Slot slot, Digest digest, long rank, Signature signature, @Nullable Certificate certificate)
      implements OnSlot {
    @Override
    public long sizeBytes() {
      return Block.BYTES + Certificate.sizeBytes(certificate) + signature.sizeBytes();
    }
  }

  /**
   * The paper's pre-prepare, or HotStuff's generic message, without the batch.
   *
   * @param proof absent from a nil block
   * @param parent under HotStuff, the certificate of the parent node
   */
  record Propose(
      Ballot ballot, Signature signature, @Nullable RankProof proof, @Nullable Certificate parent)
      implements OnBallot {
    @Override
    public long sizeBytes() {
      return Certificate.sizeBytes(parent)
          + Ballot.BYTES
          + signature.sizeBytes()
          + (proof == null ? 1 : proof.sizeBytes());
    }
  }

  /**
   * A backup's timer runs against the leader, which owes it a block for this slot, if an empty one.
   */
  record Reminder(Slot slot) implements OnSlot {
    @Override
    public long sizeBytes() {
      return Slot.BYTES;
    }
  }

  /** A prepare or commit message. */
  record Vote(Phase phase, Ballot ballot, Signature signature) implements OnBallot {
    @Override
    public long sizeBytes() {
      return 1L + Ballot.BYTES + signature.sizeBytes();
    }
  }

  /**
   * Helps a lagging replica: under PBFT a commit certificate, under HotStuff a node's certificate.
   *
   * @param ancestors under HotStuff, the nodes that lead to it, oldest first
   */
  record Certified(Certificate certificate, List<Ballot> ancestors) implements OnBallot {
    public Certified {
      ancestors = List.copyOf(ancestors);
    }

    @Override
    public Ballot ballot() {
      return certificate.ballot();
    }

    @Override
    public long sizeBytes() {
      return Certificate.sizeBytes(certificate) + (long) ancestors.size() * Ballot.BYTES;
    }
  }

  /** The sender votes in no view below this one; {@code high} is its highest prepare QC. */
  record ViewChange(
      long epoch, int instance, int view, @Nullable Certificate high, Signature signature)
      implements InstanceMessage {
    /** What is signed: the certificate's level alone, so that a new view need carry only one. */
    public record Body(long epoch, int instance, int view, long level) implements Statement {
      @Override
      public void encode(Sink sink) {
        Domain.VIEW_CHANGE.open(sink).put(epoch).put(instance).put(view).put(level);
      }
    }

    public Body body() {
      return new Body(epoch, instance, view, Certificate.level(high));
    }

    @Override
    public long sizeBytes() {
      return 16 + Certificate.sizeBytes(high) + signature.sizeBytes();
    }
  }

  /**
   * A quorum's view changes and the leader's {@link Body} in one aggregate, with the highest
   * certificate among them.
   */
  record NewView(
      long epoch,
      int instance,
      int view,
      List<Group> groups,
      Signature signature,
      @Nullable Certificate high)
      implements InstanceMessage {
    /** Replicas whose highest certificate had one level. */
    public record Group(long level, Signers signers) {}

    /**
     * The leader's choice of quorum, as far as it matters. Without it a faulty backup could put
     * together another, and split the honest replicas over what the view begins from.
     */
    public record Body(long epoch, int instance, int view, long level) implements Statement {
      @Override
      public void encode(Sink sink) {
        Domain.NEW_VIEW.open(sink).put(epoch).put(instance).put(view).put(level);
      }
    }

    public NewView {
      groups = List.copyOf(groups);
    }

    @Override
    public long sizeBytes() {
      return groups.stream().mapToLong(group -> Long.BYTES + group.signers().sizeBytes()).sum()
          + 16
          + Certificate.sizeBytes(high)
          + signature.sizeBytes();
    }
  }
}
