package ladon.node.run;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import ladon.core.crypto.Bytes;
import ladon.core.step.Effect;
import ladon.node.store.Store;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;
import ladon.node.wire.SnapshotId;
import org.jspecify.annotations.Nullable;

/** Serves peers that lag, from the disk: blocks while they are kept, and else snapshots. */
final class Librarian implements AutoCloseable {
  private static final long BYTES_PER_SECOND = 128 << 20;

  /** What a question costs of those at least, for the look-up. */
  private static final long QUESTION_BYTES = 16 << 10;

  /** A snapshot stays readable through its open file after it has been pruned. */
  private record Loan(long epoch, FileChannel file) {}

  private final Store store;
  private final BiConsumer<Integer, byte[]> send;
  private final IntPredicate isCongested;
  private final Stage<Stage.Task> stage;
  private final int maxQuestions;
  private final Map<Integer, AtomicInteger> questions = new ConcurrentHashMap<>();
  private final Map<Integer, Loan> loans = new HashMap<>();
  private final Map<Integer, Budget> budgets = new HashMap<>();
  private final LongSupplier clockNanos;

  /** A download begins again if a chunk fails to come, so one that is throttled is only put off. */
  private final Map<Integer, Frame.ChunkWanted> putOff = new ConcurrentHashMap<>();

  /** {@code maxQuestions} is how many of one peer's may wait. It asks again for those dropped. */
  Librarian(
      Store store,
      BiConsumer<Integer, byte[]> send,
      IntPredicate isCongested,
      Stage<Stage.Task> stage,
      int maxQuestions,
      LongSupplier clockNanos) {
    this.clockNanos = clockNanos;
    this.store = store;
    this.send = send;
    this.isCongested = isCongested;
    this.stage = stage;
    this.maxQuestions = maxQuestions;
  }

  void serve(Effect.Serve serve) {
    ask(
        serve.to(),
        () -> {
          byte[] answer = admits(serve.to()) ? store.answer(serve.query()) : null;
          if (answer != null) {
            answer(serve.to(), answer);
          }
        });
  }

  void onStatus(int peer, long epoch) {
    List<SnapshotId> kept = store.snapshots().kept();
    if (!kept.isEmpty() && epoch < kept.get(0).epoch()) {
      ask(
          peer,
          () -> {
            if (admits(peer)) {
              answer(peer, Codec.encode(new Frame.Offers(kept)));
            }
          });
    }
    Frame.ChunkWanted wanted = putOff.remove(peer);
    if (wanted != null) {
      onChunkWanted(peer, wanted);
    }
  }

  void onChunkWanted(int peer, Frame.ChunkWanted wanted) {
    ask(
        peer,
        () -> {
          if (!admits(peer)) {
            putOff.put(peer, wanted);
            return;
          }
          Loan loan = loanOf(peer, wanted.epoch());
          long left =
              loan == null || wanted.offset() < 0 ? 0 : loan.file().size() - wanted.offset();
          if (loan != null && left > 0) {
            byte[] bytes =
                Channels.newInputStream(loan.file().position(wanted.offset()))
                    .readNBytes((int) Math.min(left, Frame.Chunk.BYTES));
            answer(
                peer,
                Codec.encode(new Frame.Chunk(wanted.epoch(), wanted.offset(), Bytes.wrap(bytes))));
            if (left <= Frame.Chunk.BYTES) {
              endLoan(peer);
            }
          }
        });
  }

  private boolean admits(int peer) {
    boolean allowed = !budgetOf(peer).isSpent();
    if (allowed) {
      budgetOf(peer).charge(QUESTION_BYTES);
    }
    return allowed;
  }

  private void answer(int peer, byte[] frame) {
    budgetOf(peer).charge(frame.length);
    send.accept(peer, frame);
  }

  private Budget budgetOf(int peer) {
    return budgets.computeIfAbsent(peer, key -> new Budget(BYTES_PER_SECOND, 1, clockNanos));
  }

  private @Nullable Loan loanOf(int peer, long epoch) throws IOException {
    Loan loan = loans.get(peer);
    if (loan != null && loan.epoch() == epoch) {
      return loan;
    }
    endLoan(peer);
    try {
      loan = new Loan(epoch, FileChannel.open(store.snapshots().fileOf(epoch)));
    } catch (NoSuchFileException pruned) {
      return null;
    }
    loans.put(peer, loan);
    return loan;
  }

  private void endLoan(int peer) throws IOException {
    Loan loan = loans.remove(peer);
    if (loan != null) {
      loan.file().close();
    }
  }

  private void ask(int peer, Stage.Task answer) {
    AtomicInteger waiting = questions.computeIfAbsent(peer, key -> new AtomicInteger());
    if (waiting.get() < maxQuestions) {
      waiting.incrementAndGet();
      stage.put(
          () -> {
            waiting.decrementAndGet();
            if (!isCongested.test(peer)) {
              answer.run();
            }
          },
          0);
    }
  }

  @Override
  public void close() throws IOException {
    for (int peer : List.copyOf(loans.keySet())) {
      endLoan(peer);
    }
  }
}
