package ladon.node.run;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A thread with a queue of bounded weight. It takes all that waits at once. */
final class Stage<T> {
  @FunctionalInterface
  interface Worker<T> {
    void work(List<T> items) throws IOException;
  }

  /** An item that knows what to do. */
  @FunctionalInterface
  interface Task {
    void run() throws IOException;
  }

  private final long maxWeight;
  private final Worker<T> worker;
  private final Consumer<Throwable> onFailure;
  private final Thread thread;

  private List<T> queue = new ArrayList<>();
  private long weight;
  private boolean busy;
  private volatile boolean stopped;

  Stage(String name, long maxWeight, Worker<T> worker, Consumer<Throwable> onFailure) {
    this.maxWeight = maxWeight;
    this.worker = worker;
    this.onFailure = onFailure;
    this.thread = new Thread(this::loop, name);
  }

  /** For a thread that runs code that may never return: it does not keep the JVM alive. */
  Stage<T> asDaemon() {
    thread.setDaemon(true);
    return this;
  }

  static Stage<Task> ofTasks(String name, long maxWeight, Consumer<Throwable> onFailure) {
    return new Stage<>(
        name,
        maxWeight,
        tasks -> {
          for (Task task : tasks) {
            task.run();
          }
        },
        onFailure);
  }

  void start() {
    thread.start();
  }

  /** Queues an item, first waiting for room unless it weighs nothing. */
  synchronized void put(T item, long itemWeight) {
    while (itemWeight > 0 && weight >= maxWeight && !stopped) {
      await();
    }
    if (!stopped) {
      queue.add(item);
      weight += itemWeight;
      if (!busy) {
        notifyAll();
      }
    }
  }

  /** Does a light item on the calling thread if the stage is idle, which spares a switch. */
  void runOrPut(T item, long itemWeight) {
    if (claim()) {
      work(List.of(item));
    } else {
      put(item, itemWeight);
    }
  }

  /** Waits until all that was put has been done, and says whether it is still running. */
  synchronized boolean drain() {
    while ((busy || !queue.isEmpty()) && !stopped) {
      await();
    }
    return !stopped;
  }

  /** Drops what waits, and lets no more in. */
  synchronized void stop() {
    stopped = true;
    notifyAll();
  }

  void join() throws InterruptedException {
    thread.join();
  }

  /** Says whether the thread has ended in that time. */
  boolean join(long timeoutMs) throws InterruptedException {
    thread.join(timeoutMs);
    return !thread.isAlive();
  }

  void interrupt() {
    thread.interrupt();
  }

  boolean isCurrentThread() {
    return Thread.currentThread().equals(thread);
  }

  synchronized boolean isHalfFull() {
    return weight >= maxWeight / 2;
  }

  private void loop() {
    try {
      for (List<T> items = take(); !items.isEmpty(); items = take()) {
        work(items);
      }
    } catch (Throwable e) {
      fail(e);
    }
  }

  private void fail(Throwable cause) {
    stop();
    onFailure.accept(cause);
  }

  private synchronized boolean claim() {
    boolean idle = !busy && queue.isEmpty() && !stopped;
    busy |= idle;
    return idle;
  }

  private synchronized List<T> take() {
    while ((busy || queue.isEmpty()) && !stopped) {
      await();
    }
    if (stopped) {
      return List.of();
    }
    List<T> items = queue;
    queue = new ArrayList<>();
    weight = 0;
    busy = true;
    notifyAll();
    return items;
  }

  private void work(List<T> items) {
    try {
      worker.work(items);
    } catch (Throwable e) {
      fail(e);
    }
    finish();
  }

  private synchronized void finish() {
    busy = false;
    // After an item done in passing, the thread is woken only if it has work.
    if (!queue.isEmpty() || isCurrentThread()) {
      notifyAll();
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Each caller loops.
  private void await() {
    try {
      wait();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(Thread.currentThread().getName() + " was interrupted", e);
    }
  }
}
