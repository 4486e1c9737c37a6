package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.RefCell;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A {@code ThreadPoolExecutor} whose workers see a shutdown for themselves; see {@link Shortcuts}.
 * In the JDK's they interrupt each other, in more orders than a search can go through.
 */
abstract class ShortcutPool extends ThreadPoolExecutor implements Shortcuts.Shortcut {
  private final RefCell<State> state = new RefCell<>(new State(null, 0, false));

  /** Whether it is shut down, and every task that it has accepted has been handed over. */
  volatile boolean closed;

  volatile boolean stopped;

  private record State(@Nullable Worker newest, int submitters, boolean shutDown) {}

  /** A place in the pool, which a new thread takes over if a task kills the old one. */
  final class Worker {
    final @Nullable Worker older;
    final int number;
    final RefCell<@Nullable Object> mailbox = new RefCell<>();
    private volatile @Nullable Thread thread;
    private volatile boolean done;

    private Worker(@Nullable Worker older) {
      this.older = older;
      number = older == null ? 1 : older.number + 1;
    }

    private void start(@Nullable Runnable first) {
      Thread made = getThreadFactory().newThread(() -> work(first));
      if (made == null) {
        throw Shortcuts.giveUpOnPools();
      }
      thread = made;
      made.start();
    }

    private void work(@Nullable Runnable first) {
      try {
        for (Runnable task = first != null ? first : nextTask(this);
            task != null;
            task = nextTask(this)) {
          var unused = Thread.interrupted();
          if (stopped) {
            Thread.currentThread().interrupt();
          }
          task.run();
        }
        done = true;
      } catch (Throwable thrown) {
        if (stopped) {
          done = true;
        } else {
          start(null);
        }
        throw thrown;
      }
    }
  }

  ShortcutPool(ThreadPoolExecutor made) {
    super(
        made.getCorePoolSize(),
        made.getMaximumPoolSize(),
        made.getKeepAliveTime(TimeUnit.NANOSECONDS),
        TimeUnit.NANOSECONDS,
        made.getQueue(),
        made.getThreadFactory(),
        made.getRejectedExecutionHandler());
  }

  /** Gives a task to the workers that there are, and says whether they took it. */
  abstract boolean handOver(Runnable task, @Nullable Worker newest);

  /** Waits for a worker's next task, or returns null if it should end. */
  abstract @Nullable Runnable nextTask(Worker worker);

  abstract List<Runnable> drain();

  @Override
  public void execute(Runnable task) {
    Objects.requireNonNull(task);
    if (!accept(task)) {
      getRejectedExecutionHandler().rejectedExecution(task, this);
    }
  }

  @Override
  public void shutdown() {
    leave(0, true);
  }

  @Override
  public List<Runnable> shutdownNow() {
    shutdown();
    stopped = true;
    for (Worker worker = current().newest; worker != null; worker = worker.older) {
      Thread thread = worker.thread;
      if (thread != null) {
        thread.interrupt();
      }
    }
    return drain();
  }

  @Override
  public boolean isShutdown() {
    return current().shutDown;
  }

  @Override
  public boolean isTerminated() {
    return closed && areDone(current().newest);
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    while (!isTerminated()) {
      if (nanos > 0) {
        StandInThread.throwIfInterrupted();
      }
      if (!Timeouts.isForever(nanos)) {
        return Timeouts.expire(nanos);
      }
    }
    return true;
  }

  /** A rejection's message asks for this, and the JDK's own would count the workers. */
  @Override
  public String toString() {
    return "java.util.concurrent.ThreadPoolExecutor@" + Integer.toHexString(hashCode());
  }

  private State current() {
    return Objects.requireNonNull(state.getVolatile());
  }

  private boolean accept(Runnable task) {
    State before;
    Worker added;
    do {
      before = current();
      if (before.shutDown) {
        return false;
      }
      int workers = before.newest == null ? 0 : before.newest.number;
      added = workers < getCorePoolSize() ? new Worker(before.newest) : null;
    } while (!state.compareAndSet(
        before, new State(added != null ? added : before.newest, before.submitters + 1, false)));
    boolean handedOver = added == null && handOver(task, before.newest);
    if (added == null && !handedOver && getCorePoolSize() < getMaximumPoolSize()) {
      added = addWorker();
    }
    if (added != null) {
      added.start(task);
    }
    leave(1, false);
    return handedOver || added != null;
  }

  private Worker addWorker() {
    while (true) {
      State before = current();
      var added = new Worker(before.newest);
      if (state.compareAndSet(before, new State(added, before.submitters, before.shutDown))) {
        return added;
      }
    }
  }

  private void leave(int submitters, boolean shutsDown) {
    State before;
    State after;
    do {
      before = current();
      after =
          new State(before.newest, before.submitters - submitters, before.shutDown || shutsDown);
    } while (!state.compareAndSet(before, after));
    if (after.shutDown && after.submitters == 0) {
      closed = true;
    }
  }

  private static boolean areDone(@Nullable Worker worker) {
    return worker == null || (worker.done && areDone(worker.older));
  }
}
