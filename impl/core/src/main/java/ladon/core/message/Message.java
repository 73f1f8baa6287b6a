package ladon.core.message;

import java.util.List;
import ladon.core.crypto.Signature;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.data.Certificate;
import ladon.core.data.Checkpoint;
import ladon.core.data.Request;
import ladon.core.data.StableCheckpoint;
import org.jspecify.annotations.Nullable;

/** A message between replicas. */
public sealed interface Message
    permits InstanceMessage,
        Message.Forward,
        Message.CheckpointVote,
        Message.Status,
        Message.Promise,
        Message.Query,
        Message.Transfer,
        Message.Fetched,
        Message.SignedWanted,
        Message.Signed {
  long epoch();

  /** The size in a plain fixed-width encoding, for memory accounting and the network model. */
  long sizeBytes();

  /** Requests passed on to the leader that the sender takes to own their bucket in its epoch. */
  record Forward(long epoch, List<Request> requests) implements Message {
    public Forward {
      requests = List.copyOf(requests);
    }

    @Override
    public long sizeBytes() {
      return Long.BYTES + requests.stream().mapToLong(Request::sizeBytes).sum();
    }
  }

  /** The sender has confirmed the whole epoch. */
  record CheckpointVote(Checkpoint checkpoint, Signature signature) implements Message {
    @Override
    public long epoch() {
      return checkpoint.epoch();
    }

    @Override
    public long sizeBytes() {
      return Checkpoint.BYTES + (long) signature.sizeBytes();
    }
  }

  /** Sent periodically, so that peers can send again whatever the sender seems to have missed. */
  record Status(long epoch, List<Progress> instances) implements Message {
    public Status {
      instances = List.copyOf(instances);
    }

    /** Whether the sender has lost its disk, and waits for an epoch in which it may vote. */
    public boolean abstains() {
      return instances.isEmpty();
    }

    @Override
    public long sizeBytes() {
      return Long.BYTES + (long) instances.size() * Progress.BYTES;
    }
  }

  /**
   * What the sender promises about its reports: none for a later round than an instance's pin will
   * be below {@code rank}, and once it has sealed there will be none.
   *
   * @param version counts the sender's promises in this epoch, from 1
   * @param whole whether it has every pin, or only those that changed since the version before
   * @param certificate for the rank, once that has reached the epoch's last
   */
  record Promise(
      long epoch,
      int version,
      boolean whole,
      long rank,
      boolean sealed,
      List<Pin> pins,
      @Nullable Certificate certificate)
      implements Message {
    /** The sender's first report for the last round of the instance that it has reported for. */
    public record Pin(int instance, int round, long rank) {}

    public Promise {
      pins = List.copyOf(pins);
    }

    @Override
    public long sizeBytes() {
      return 22 + 16L * pins.size() + Certificate.sizeBytes(certificate);
    }
  }

  /** A question that, for confirmed blocks, is answered from the ledger. */
  sealed interface Query extends Message {}

  /** Asks for the {@link Transfer} of a finished epoch. */
  record Pull(long epoch) implements Query {
    @Override
    public long sizeBytes() {
      return Long.BYTES;
    }
  }

  /** Asks for a block's batch. */
  record Fetch(Block block) implements Query {
    @Override
    public long epoch() {
      return block.epoch();
    }

    @Override
    public long sizeBytes() {
      return Block.BYTES;
    }
  }

  /** A finished epoch's blocks in their global order, with the checkpoint that proves them. */
  record Transfer(StableCheckpoint stable, List<Block> blocks) implements Message {
    public Transfer {
      blocks = List.copyOf(blocks);
    }

    @Override
    public long epoch() {
      return stable.checkpoint().epoch();
    }

    @Override
    public long sizeBytes() {
      return (long) blocks.size() * Block.BYTES
          + Checkpoint.BYTES
          + stable.signers().sizeBytes()
          + stable.signature().sizeBytes();
    }
  }

  /** A replica that is starting asks what it is known to have signed. */
  record SignedWanted(long epoch) implements Message {
    @Override
    public long sizeBytes() {
      return Long.BYTES;
    }
  }

  /**
   * The latest things that the sender has seen the receiver sign. A lone vote stands here as a
   * certificate or a checkpoint with one signer.
   *
   * @param votes one for each instance at most, and so are the view changes
   */
  record Signed(
      long epoch,
      List<Certificate> votes,
      List<InstanceMessage.ViewChange> viewChanges,
      @Nullable StableCheckpoint checkpoint)
      implements Message {
    public Signed {
      votes = List.copyOf(votes);
      viewChanges = List.copyOf(viewChanges);
    }

    @Override
    public long sizeBytes() {
      return Long.BYTES
          + votes.stream().mapToLong(Certificate::sizeBytes).sum()
          + viewChanges.stream().mapToLong(Message::sizeBytes).sum()
          + (checkpoint == null ? 1 : new Transfer(checkpoint, List.of()).sizeBytes());
    }
  }

  /** Answers a {@link Fetch}. */
  record Fetched(long epoch, int instance, Batch batch) implements Message {
    @Override
    public long sizeBytes() {
      return 12 + batch.sizeBytes();
    }
  }
}
