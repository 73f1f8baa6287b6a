package ladon.node.state;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import ladon.node.app.Transaction;

/**
 * What one call of the application is to execute. It makes each transaction when it is first asked
 * for. If the heap is about to run out, it ends after the last one that it has handed out, so that
 * the application's loop or stream returns the results so far.
 */
final class TransactionList extends AbstractList<Transaction> implements RandomAccess {
  private final Iterator<Transaction> source;
  private final List<Transaction> handedOut = new ArrayList<>();
  private BooleanSupplier heapIsShort;
  private int size;

  TransactionList(Iterator<Transaction> source, int size, BooleanSupplier heapIsShort) {
    this.source = source;
    this.size = size;
    this.heapIsShort = heapIsShort;
  }

  @Override
  public synchronized Transaction get(int index) {
    Objects.checkIndex(index, size);
    while (handedOut.size() <= index) {
      handedOut.add(source.next());
    }
    return handedOut.get(index);
  }

  @Override
  public synchronized int size() {
    if (!handedOut.isEmpty() && handedOut.size() < size && heapIsShort.getAsBoolean()) {
      size = handedOut.size();
    }
    return size;
  }

  /** Of unknown size, so that a stream asks before each transaction whether there is another. */
  @Override
  public Spliterator<Transaction> spliterator() {
    return Spliterators.spliteratorUnknownSize(iterator(), Spliterator.ORDERED);
  }

  @Override
  public Stream<Transaction> parallelStream() {
    return List.copyOf(this).parallelStream();
  }

  /** Fixes its size, takes that many from the source in all, and returns it. */
  synchronized int finish() {
    heapIsShort = () -> false;
    get(size - 1);
    return size;
  }
}
