package ladon.node.wire;

import java.util.List;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signers;
import ladon.core.data.Request;
import ladon.core.message.Message;

/** What travels over a connection. {@code wire.proto} explains the fields. */
public sealed interface Frame {
  /** Each end's first frame. */
  record Hello(Digest charter) implements Frame {}

  /** From a client to a replica. */
  record Submit(Request request) implements Frame {}

  /** From a replica to a client. */
  record Answers(long epoch, long next, List<Answer> answers) implements Frame {}

  /**
   * A replica will not order a bundle. {@code epoch} and {@code next} are as in {@link Answers}.
   */
  record Refusal(long epoch, long next, long sequence, long nonce, Reason reason) implements Frame {
    /** What is wrong with the bundle. */
    public enum Reason {
      TOO_LARGE,
      WRONG_SIGNATURE,
      NEGATIVE_SEQUENCE,
      FAR_AHEAD
    }
  }

  /** What a replica has noticed that a client's user should know. */
  record Warnings(long epoch, long next, boolean keyShared, Signers diverged) implements Frame {}

  /** A client asks for a {@link Standing}. */
  record Inquiry() implements Frame {}

  /** How a replica is doing. {@code trouble} is empty if it is healthy. */
  record Standing(String trouble, long epoch, long blocks, long hashedBlocks, Digest stateHash)
      implements Frame {
    /** Stands for {@code hashedBlocks} if the application has been too busy to give any hash. */
    public static final long NOT_HASHED = Long.MIN_VALUE;
  }

  /** What a replica's application has computed lately, for its peers to compare. */
  record Hashes(List<Hash> hashes) implements Frame {
    /** Of the snapshot that starts an epoch, or of the answers up to a length of the log. */
    public record Hash(boolean ofSnapshot, long position, Digest digest) {}
  }

  /** From one replica's core to another's. */
  record Peer(Message message) implements Frame {}

  /** The snapshots of a replica that has pruned the receiver's epoch. */
  record Offers(List<SnapshotId> snapshots) implements Frame {}

  /** Asks for a {@link Chunk}. */
  record ChunkWanted(long epoch, long offset) implements Frame {}

  /** Part of a snapshot: {@link #BYTES} of it, or the rest. */
  record Chunk(long epoch, long offset, Bytes bytes) implements Frame {
    public static final int BYTES = 1 << 20;
  }
}
