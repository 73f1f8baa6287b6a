package ladon.node.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import ladon.core.Replica;
import ladon.core.data.Outlook;
import ladon.core.step.Effect;
import ladon.core.step.Event;
import ladon.core.step.Timer;

/** Gives the core one event at a time, and keeps its timers. */
final class Driver {
  private static final long OUTLOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** With so few cores a switch of threads costs more than running them side by side gains. */
  private static final boolean STEPS_IN_PASSING = Runtime.getRuntime().availableProcessors() < 4;

  private final int self;
  private final Consumer<List<Effect>> journal;
  private final Consumer<Throwable> onFailure;
  private final BooleanSupplier mayBlock;
  private final Thread thread;
  private final BlockingQueue<Stage.Task> tasks = new LinkedBlockingQueue<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private final Map<Timer, Long> deadlines = new HashMap<>();
  private final Deque<Event> own = new ArrayDeque<>();

  /** Held through each step. */
  private final ReentrantLock turn = new ReentrantLock();

  private Replica core;

  /** No timer is due before this. */
  private volatile long quietUntilNanos;

  private volatile Outlook outlook;
  private volatile long outlookAtNanos;
  private volatile boolean stopped;

  /** {@code mayBlock} says whether a step could have to wait, which only this thread may. */
  Driver(
      int self,
      Replica core,
      Consumer<List<Effect>> journal,
      BooleanSupplier mayBlock,
      Consumer<Throwable> onFailure) {
    this.mayBlock = mayBlock;
    this.self = self;
    this.core = core;
    this.journal = journal;
    this.onFailure = onFailure;
    this.thread = new Thread(this::loop, "ladon-replica-" + self + "-core");
    this.outlook = core.outlook();
    this.outlookAtNanos = System.nanoTime();
    this.quietUntilNanos = outlookAtNanos;
    execute(() -> step(new Event.Start()));
  }

  void start() {
    thread.start();
  }

  /**
   * Takes an event from any thread, in that thread's order, and runs {@code onTaken} at its turn.
   */
  void offer(Event event, Runnable onTaken) {
    Stage.Task task =
        () -> {
          onTaken.run();
          step(event);
        };
    if (STEPS_IN_PASSING && !turn.isHeldByCurrentThread() && turn.tryLock()) {
      try {
        if (waiting.get() == 0 && !mayBlock.getAsBoolean()) {
          run(task);
          return;
        }
      } finally {
        turn.unlock();
      }
    }
    execute(task);
  }

  /** As {@link #offer}, but it never runs on the caller's thread. */
  void post(Event event) {
    execute(() -> step(event));
  }

  /** Runs a task between two steps. */
  void execute(Stage.Task task) {
    waiting.incrementAndGet();
    tasks.add(
        () -> {
          waiting.decrementAndGet();
          task.run();
        });
  }

  /** From a task: drops the core and its timers, and starts another. */
  void replace(Replica next) {
    core = next;
    deadlines.clear();
    step(new Event.Start());
  }

  /** From a task: the epoch that the core is in. */
  long epoch() {
    return core.outlook().epoch();
  }

  /** Where the core stood a moment ago. */
  Outlook outlook() {
    return outlook;
  }

  /** How long ago that was. Its status timer keeps this short unless the thread is stuck. */
  long outlookAgeMs() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - outlookAtNanos);
  }

  void stop() {
    stopped = true;
    tasks.add(() -> {});
  }

  void join() throws InterruptedException {
    thread.join();
  }

  private void loop() {
    try {
      while (!stopped) {
        long waitNanos = quietUntilNanos - System.nanoTime();
        Stage.Task task = waitNanos > 0 ? tasks.poll(waitNanos, TimeUnit.NANOSECONDS) : this::ring;
        if (task != null) {
          run(task);
        }
      }
    } catch (InterruptedException e) {
      onFailure.accept(new IllegalStateException(thread.getName() + " was interrupted", e));
    } catch (Throwable e) {
      onFailure.accept(e);
    }
  }

  private void run(Stage.Task task) {
    turn.lock();
    try {
      if (!stopped) {
        task.run();
      }
    } catch (Throwable e) {
      // Its state is now unknown, and a replica that stops is safer than one that goes on.
      stop();
      onFailure.accept(e);
    } finally {
      turn.unlock();
    }
  }

  /** Fires the earliest timer if it is due, or else notes when it will be. */
  private void ring() {
    long now = System.nanoTime();
    Timer first = null;
    long soonest = TimeUnit.SECONDS.toNanos(1);
    for (Map.Entry<Timer, Long> entry : deadlines.entrySet()) {
      if (entry.getValue() - now < soonest) {
        first = entry.getKey();
        soonest = entry.getValue() - now;
      }
    }
    quietUntilNanos = now + soonest;
    if (first != null && soonest <= 0) {
      deadlines.remove(first);
      step(new Event.Timeout(first));
    }
  }

  /** Handles an event and all that the replica then sends itself, as one step of the journal. */
  private void step(Event first) {
    List<Effect> outward = new ArrayList<>();
    for (Event event = first; event != null; event = own.poll()) {
      for (Effect effect : core.handle(event)) {
        sort(effect, outward);
      }
    }
    if (!outward.isEmpty()) {
      journal.accept(outward);
    }
    long now = System.nanoTime();
    if (now - outlookAtNanos > OUTLOOK_NANOS) {
      outlook = core.outlook();
      outlookAtNanos = now;
    }
  }

  private void sort(Effect effect, List<Effect> outward) {
    if (effect instanceof Effect.SetTimer set) {
      long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(set.delayMs());
      deadlines.put(set.timer(), deadline);
      if (deadline - quietUntilNanos < 0) {
        quietUntilNanos = deadline;
        // The thread may be asleep until the later time.
        tasks.add(() -> {});
      }
    } else if (effect instanceof Effect.Send send && send.to() == self) {
      own.add(new Event.Receive(self, send.message()));
    } else if (effect instanceof Effect.Broadcast broadcast) {
      own.add(new Event.Receive(self, broadcast.message()));
      outward.add(effect);
    } else if (!(effect instanceof Effect.Respond)) {
      // Clients are answered by the application's thread, which has the results.
      outward.add(effect);
    }
  }
}
