package ladon.node.app;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/**
 * A deterministic state machine. It must begin empty: a node brings it up to date from its disk
 * when it starts. Calls never overlap, and whatever one throws stops the node. So do results or a
 * snapshot that differ from those of f+1 other replicas.
 */
public interface Application {
  /**
   * Executes the transactions of a confirmed block, in order. Their bytes are whatever a client
   * sent, so a malformed one must get a result like any other.
   *
   * <p>A block is one call, with two exceptions: {@link #maxTransactionsPerCall}, and a call that
   * is about to exhaust the heap. Its list then ends after the last transaction that was taken from
   * it, and the rest follow in further calls with the same {@code sn}.
   *
   * @param sn the block's place in the log; blocks without transactions are left out
   * @return one result for each transaction. The node copies them before its next call.
   */
  List<byte[]> execute(long sn, List<Transaction> transactions);

  /**
   * The most transactions that one call of {@link #execute} may get. Override it if results can be
   * large, since all of one call's are in memory together. It must be the same at every replica.
   */
  default int maxTransactionsPerCall() {
    return Integer.MAX_VALUE;
  }

  /** Writes the state. Equal states must give equal bytes, since replicas compare their hashes. */
  void snapshot(OutputStream out) throws IOException;

  /** Replaces the whole state by one that {@link #snapshot} wrote. */
  void restore(InputStream in) throws IOException;
}
