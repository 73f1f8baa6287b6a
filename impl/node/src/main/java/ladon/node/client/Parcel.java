package ladon.node.client;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import ladon.node.wire.Answer;
import ladon.node.wire.Bundle;

/**
 * Transactions that travel as one bundle, from the first one's arrival to their answer. The
 * hopper's lock guards it, until it is taken.
 */
final class Parcel {
  private static final byte[] NO_BYTES = {};

  /** Once it is taken, in the order of the bundle. */
  final List<Hopper.Submission> submissions = new ArrayList<>();

  /** The bundle's size, were it packed now. */
  int bytes = Bundle.HEAD_BYTES;

  /** Its part of the client's room. */
  long chargedBytes;

  /** How many of its transactions somebody still waits for. */
  int wanted;

  boolean taken;

  /** The number under which it was last sent. Only the network's thread uses it. */
  long sequence = -1;

  void complete(Answer answer) {
    if (answer.results().length() == 0) {
      fail(
          new IllegalStateException(
              "the transaction was executed, but the replicas no longer keep its result: later"
                  + " results took its room, or another process uses this client's key"));
      return;
    }
    ByteBuffer in = answer.results().asBuffer();
    for (Hopper.Submission submission : submissions) {
      ByteBuffer next = Bundle.next(in);
      if (next == null) {
        submission.fail(
            new IllegalStateException(
                "the transaction was executed, but its result was too large to keep: the results"
                    + " of one bundle may total batch-bytes"));
      } else {
        byte[] copy = next.hasRemaining() ? new byte[next.remaining()] : NO_BYTES;
        next.get(copy);
        submission.succeed(copy);
      }
    }
  }

  void fail(Throwable cause) {
    submissions.forEach(submission -> submission.fail(cause));
  }
}
