package ladon.node.state;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import ladon.core.data.Request;
import ladon.node.app.Transaction;
import ladon.node.wire.Answer;
import ladon.node.wire.Bundle;
import ladon.node.wire.ResultPacker;

/**
 * Has the application execute a block, and passes on each bundle's answer as soon as it is whole. A
 * block is one call, unless the application asks for smaller ones or would run out of memory.
 */
final class BlockExecutor {
  private static final System.Logger LOG = System.getLogger(BlockExecutor.class.getName());

  @FunctionalInterface
  interface Answers {
    /** {@code answered} is the bundle's: its client needs no result before that. */
    void onAnswer(int client, Answer answer, long answered) throws IOException;
  }

  private final ApplicationGuard guard;
  private final ResultPacker packer;

  /** Once a call had to be ended early, later ones are ended long before the heap is full. */
  private volatile long firstSplit = -1;

  BlockExecutor(ApplicationGuard guard, int maxResultBytes) {
    this.guard = guard;
    this.packer = new ResultPacker(maxResultBytes);
  }

  /** The first block that took several calls for want of memory, or -1. */
  long firstSplit() {
    return firstSplit;
  }

  /** Returns how many transactions the block had. */
  int execute(long sn, List<Request> requests, Answers answers) throws IOException {
    record Head(long nonce, long answered, int transactions) {}
    List<Head> heads =
        requests.stream()
            .map(request -> Bundle.unpack(request.payload()))
            .map(
                bundle -> new Head(bundle.nonce(), bundle.answered(), bundle.transactions().size()))
            .toList();
    int total = heads.stream().mapToInt(Head::transactions).sum();
    Calls calls = new Calls(sn, requests.iterator(), total);
    for (int index = 0; index < requests.size(); index++) {
      Request request = requests.get(index);
      Head head = heads.get(index);
      calls.pack(head.transactions());
      answers.onAnswer(
          request.client(),
          new Answer(request.sequence(), head.nonce(), sn, packer.finish()),
          head.answered());
    }
    return total;
  }

  /** One block's calls, and the source of their transactions. */
  private final class Calls implements Iterator<Transaction> {
    private final long sn;
    private final String method;
    private final Iterator<Request> requests;
    private Iterator<ByteBuffer> payloads = Collections.emptyIterator();
    private int client;
    private int unexecuted;
    private Iterator<byte[]> results = Collections.emptyIterator();
    private int unpacked;

    Calls(long sn, Iterator<Request> requests, int total) {
      this.sn = sn;
      this.method = "execute of block " + sn;
      this.requests = requests;
      this.unexecuted = total;
    }

    @Override
    public boolean hasNext() {
      while (!payloads.hasNext() && requests.hasNext()) {
        Request request = requests.next();
        client = request.client();
        payloads = Bundle.unpack(request.payload()).transactions().iterator();
      }
      return payloads.hasNext();
    }

    @Override
    public Transaction next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return new Transaction(client, payloads.next());
    }

    /** Gives the packer the next so many results. */
    void pack(int count) {
      int left = count;
      while (left > 0) {
        if (unpacked == 0) {
          results = Collections.emptyIterator();
          results = guard.call(method, this::executeSome);
        }
        int some = Math.min(left, unpacked);
        unpacked = guard.call(method, () -> copy(some));
        left -= some;
      }
    }

    private int copy(int count) {
      for (int index = 0; index < count; index++) {
        byte[] result = results.next();
        if (result == null) {
          throw wrong("gave null as a result");
        }
        packer.add(result);
      }
      return unpacked - count;
    }

    private Iterator<byte[]> executeSome() {
      int most = guard.application().maxTransactionsPerCall();
      if (most < 1) {
        throw new ApplicationFailure("the application's maxTransactionsPerCall is " + most);
      }
      int offered = Math.min(unexecuted, most);
      TransactionList list = new TransactionList(this, offered, new HeapWatch(firstSplit >= 0));
      List<byte[]> given = guard.application().execute(sn, list);
      int executed = list.finish();
      if (given == null) {
        throw wrong("returned null");
      }
      // An array of results may have been made before the list ended.
      boolean padded = executed < offered && given.size() == offered && given.get(executed) == null;
      if (given.size() != executed && !padded) {
        throw wrong(
            "gave %d results for %d transactions%s"
                .formatted(
                    given.size(),
                    executed,
                    executed < offered ? ", after which the heap was full" : ""));
      }
      if (executed < offered && firstSplit < 0) {
        firstSplit = sn;
        LOG.log(
            Level.WARNING,
            "the application''s {0} was about to run out of memory, so that block and others like"
                + " it are executed in several calls; see Application.maxTransactionsPerCall",
            method);
      }
      unexecuted -= executed;
      unpacked = executed;
      return executed < offered ? consuming(given.toArray(byte[][]::new)) : given.iterator();
    }

    /** Lets go of each result as it is taken, since the heap is full of them. */
    private Iterator<byte[]> consuming(byte[][] all) {
      return IntStream.range(0, all.length)
          .mapToObj(index -> Arrays.asList(all).set(index, new byte[0]))
          .iterator();
    }

    private ApplicationFailure wrong(String what) {
      return new ApplicationFailure("the application's " + method + " " + what);
    }
  }
}
