package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A {@code ThreadPoolExecutor} whose workers see a shutdown for themselves.
 *
 * <p><b>Skips:</b> the interrupts by which the JDK's idle workers pass a shutdown on, in more
 * orders than a search can go through.
 *
 * <p><b>Sound because:</b> a worker clears its flag before each task, so no task sees them.
 *
 * <p><b>Guard:</b> a call that counts or resizes, and a factory that fails, start the search again
 * on the JDK's own code. A task that kills its worker, or a shutdown that meets the making of a
 * thread while another thread could tell, starts it again with the time for which a worker has no
 * thread. The engine's {@code QuietShutdowns} watches for the rest.
 */
abstract class ShortcutPool extends ThreadPoolExecutor implements Shortcuts.Shortcut {
  private final RefCell<State> state = new RefCell<>(new State(null, 0, false, false));

  /** Whether it is shut down, and every task that it has accepted has been handed over. */
  volatile boolean closed;

  volatile boolean stopped;

  /** It is {@code contended} once two threads have been submitting at the same time. */
  private record State(
      @Nullable Worker newest, int submitters, boolean contended, boolean shutDown) {}

  /** A place in the pool, which a new thread takes over if a task kills the old one. */
  final class Worker {
    final @Nullable Worker older;
    final int number;
    final RefCell<@Nullable Object> mailbox = new RefCell<>();
    private final IntCell vacant = new IntCell();
    private volatile @Nullable Thread thread;
    private volatile boolean done;

    /** Whether the scenario can tell when the thread is made. Only its maker looks at this. */
    private boolean hasOwnFactory;

    private Worker(@Nullable Worker older) {
      this.older = older;
      number = older == null ? 1 : older.number + 1;
    }

    /** A first task is rejected after all if the pool is shut down while its thread is made. */
    private boolean start(@Nullable Runnable first) {
      try {
        ThreadFactory factory = getThreadFactory();
        Thread made = Objects.requireNonNull(factory.newThread(() -> work(first)));
        if (first != null && !modelsVacancies()) {
          hasOwnFactory = factory.getClass().getNestHost() != Executors.class;
        }
        if (first != null && modelsVacancies() && isShutdown()) {
          done = true;
          return false;
        }
        thread = made;
        made.start();
        return true;
      } catch (Throwable thrown) {
        throw Shortcuts.giveUpOnPools();
      }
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
        FeatureHooks.noteWorkerExit();
      } catch (Throwable thrown) {
        // A failed assertion ends the execution, whatever handler there is.
        if (!(thrown instanceof AssertionError)) {
          FeatureHooks.requireVacancies();
        }
        replace();
        throw thrown;
      }
    }

    /** A task that is submitted meanwhile may take the place, ahead of those in the queue. */
    private void replace() {
      boolean vacates = modelsVacancies();
      if (vacates && getCorePoolSize() > 0) {
        vacant.setVolatile(1);
        if (!vacant.compareAndSet(1, 0)) {
          return;
        }
      }
      boolean isStopped = stopped;
      boolean isClosed = !isStopped && vacates && closed;
      if (isStopped || (isClosed && !hasQueuedTasks())) {
        done = true;
      } else {
        start(null);
      }
      if (isStopped || isClosed) {
        FeatureHooks.noteWorkerExit();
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

  abstract boolean hasQueuedTasks();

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
    FeatureHooks.requireShutdowns();
    if (modelsShutdowns()) {
      // The JDK shuts down and stops in one write. This is that write, for all who ask.
      stopped = true;
      shutdown();
    } else {
      // Saved traces have this order.
      shutdown();
      stopped = true;
    }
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
    return hasStopped() || current().shutDown;
  }

  @Override
  public boolean isTerminated() {
    // As in the JDK, a task stays in the queue for ever if the only worker has been rejected.
    return closed && areDone(current().newest) && !(modelsVacancies() && hasQueuedTasks());
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    Permits.beginWait();
    Timeouts.start(nanos);
    while (!isTerminated()) {
      if (nanos > 0) {
        StandInThread.throwIfInterrupted();
      }
      if (!Timeouts.isForever(nanos) && !Timeouts.isPending()) {
        return (Permits.parksWithin(nanos) && isTerminated()) || Permits.timeOut(nanos);
      }
      Permits.park();
    }
    return true;
  }

  /** A rejection's message asks for this, and the JDK's own would count the workers. */
  @Override
  public String toString() {
    return "java.util.concurrent.ThreadPoolExecutor@" + Integer.toHexString(hashCode());
  }

  /** The JDK's worker may have seen the task, and then waits for it with nobody to wake it. */
  final void beforeRemovalByScenario() {
    FeatureHooks.requireShutdowns();
    if (modelsShutdowns() && !stopped && current().shutDown && hasQueuedTasks()) {
      throw Shortcuts.giveUpOnPools();
    }
  }

  private boolean hasStopped() {
    return modelsShutdowns() && stopped;
  }

  private static boolean modelsShutdowns() {
    return FeatureHooks.modelsShutdowns() && !StandInThread.currentThread().shutdowns;
  }

  private State current() {
    return Objects.requireNonNull(state.getVolatile());
  }

  private boolean accept(Runnable task) {
    if (hasStopped()) {
      return false;
    }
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
        before,
        new State(
            added != null ? added : before.newest,
            before.submitters + 1,
            before.contended || before.submitters > 0,
            false)));
    if (added == null && modelsVacancies()) {
      added = takeVacancy(before.newest);
    }
    boolean handedOver = added == null && handOver(task, before.newest);
    if (added == null && !handedOver && getCorePoolSize() < getMaximumPoolSize()) {
      added = addWorker();
    }
    boolean started = added != null && added.start(task);
    State after = leave(1, false);
    if (added != null
        && started
        && (after.contended || added.hasOwnFactory)
        && (after.shutDown || hasStopped())) {
      FeatureHooks.requireVacancies();
    }
    return handedOver || started;
  }

  private static boolean modelsVacancies() {
    return FeatureHooks.modelsVacancies() && !StandInThread.currentThread().vacancies;
  }

  private static @Nullable Worker takeVacancy(@Nullable Worker worker) {
    return worker == null || worker.vacant.compareAndSet(1, 0) ? worker : takeVacancy(worker.older);
  }

  private Worker addWorker() {
    while (true) {
      State before = current();
      var added = new Worker(before.newest);
      if (state.compareAndSet(
          before, new State(added, before.submitters, before.contended, before.shutDown))) {
        return added;
      }
    }
  }

  private State leave(int submitters, boolean shutsDown) {
    State before;
    State after;
    do {
      before = current();
      after =
          new State(
              before.newest,
              before.submitters - submitters,
              before.contended,
              before.shutDown || shutsDown);
    } while (!state.compareAndSet(before, after));
    if (after.shutDown && after.submitters == 0) {
      closed = true;
    }
    return after;
  }

  private static boolean areDone(@Nullable Worker worker) {
    return worker == null || (worker.done && areDone(worker.older));
  }
}
