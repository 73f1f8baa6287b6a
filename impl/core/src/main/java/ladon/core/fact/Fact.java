package ladon.core.fact;

import ladon.core.data.Batch;
import ladon.core.data.Certificate;
import ladon.core.data.StableCheckpoint;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;

/**
 * Something of the current epoch that a restarted replica must know. What it did within a view is
 * not among them, since it never acts in that view again.
 */
public sealed interface Fact {
  /** An epoch's first fact. A replica that lost its disk does not vote at first. */
  record Entered(long epoch, boolean votes) implements Fact {}

  /**
   * The disk lacks something that the replica has signed. This is never recalled: the driver keeps
   * it as it keeps the loss of a disk, until the replica enters an epoch as a voter.
   */
  record RolledBack() implements Fact {}

  /** The current rank rose to this certificate's. */
  record Ranked(Certificate certificate) implements Fact {}

  /** A report that limits what the replica may promise. */
  record Pinned(Message.Promise.Pin pin) implements Fact {}

  /** It published a promise. */
  record Promised(int version, boolean sealed) implements Fact {}

  /** Promises lifted an instance's floor or, at {@link Long#MAX_VALUE}, closed it. */
  record Lifted(int instance, long rank) implements Fact {}

  /** It holds the epoch's stable checkpoint. */
  record Stabilized(StableCheckpoint stable) implements Fact {}

  /** It took the epoch's blocks from a peer. */
  record Transferred(Message.Transfer transfer) implements Fact {}

  /** A batch that it votes for or commits. */
  record Held(int instance, int round, Batch batch) implements Fact {}

  /** A certificate that it acted on, a view that it asked for, or a view that has begun. */
  record Acted(InstanceMessage message) implements Fact {}
}
