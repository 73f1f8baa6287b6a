package ladon.node.run;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A thread for short, regular checks. It waits for nothing, so it runs while others are stuck. */
final class Ticker {
  private static final long TICK_MS = 250;

  private final List<Stage.Task> tasks = new CopyOnWriteArrayList<>();
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final Thread thread;

  Ticker(String name, Consumer<Throwable> onFailure) {
    this.thread =
        new Thread(
            () -> {
              try {
                loop();
              } catch (InterruptedException e) {
                onFailure.accept(new IllegalStateException(name + " was interrupted", e));
              } catch (Throwable e) {
                onFailure.accept(e);
              }
            },
            name);
  }

  void add(Stage.Task task) {
    tasks.add(task);
  }

  void start() {
    thread.start();
  }

  void stop() {
    stopped.countDown();
  }

  void join() throws InterruptedException {
    thread.join();
  }

  private void loop() throws IOException, InterruptedException {
    while (!stopped.await(TICK_MS, TimeUnit.MILLISECONDS)) {
      for (Stage.Task task : tasks) {
        task.run();
      }
    }
  }
}
