package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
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
 * thread; or on the JDK's code, if workers can time out or a subclass sees the pool's end. The
 * engine's {@code QuietShutdowns} watches for the rest.
 */
public abstract class ShortcutPool {
  private static final int TIDYING = 1;
  private static final int TERMINATED = 2;

  final ThreadPoolExecutor owner;
  final Owners.Pool hooks;
  final Size size;

  /** Whether a subclass has code to run at the end, which one thread must then be chosen for. */
  private final boolean runsTerminated;

  /** Stands for the JDK's main lock, where code that the scenario can see runs under it. */
  final Object mainLock = new Object();

  /** Counts the workers where they can time out, so that they need not look at the whole state. */
  private final IntCell alive = new IntCell();

  private final IntCell termination = new IntCell();
  private final RefCell<State> state = new RefCell<>(new State(null, 0, 0, false, false, false));

  /** Whether it is shut down, and every task that it has accepted has been handed over. */
  volatile boolean closed;

  volatile boolean stopped;

  /** What the pool's constructor was told. */
  record Size(int core, int maximum, long keepAlive) {}

  /**
   * It is {@code contended} once two threads have been submitting at the same time.
   *
   * @param made the number of workers that there have been
   */
  record State(
      @Nullable Worker newest,
      int made,
      int submitters,
      boolean contended,
      boolean shutDown,
      boolean coreTimesOut) {
    State with(Worker added) {
      return new State(added, made + 1, submitters, contended, shutDown, coreTimesOut);
    }

    State withSubmitters(int more, boolean shutsDown) {
      boolean meet = contended || (more > 0 && submitters > 0);
      return new State(newest, made, submitters + more, meet, shutDown || shutsDown, coreTimesOut);
    }
  }

  /** A place in the pool, which a new thread takes over if a task kills the old one. */
  final class Worker {
    final @Nullable Worker older;
    private final boolean coreTimesOut;
    final RefCell<@Nullable Object> mailbox = new RefCell<>();
    private final IntCell vacant = new IntCell();
    private volatile @Nullable Thread thread;
    private volatile boolean done;

    /** Whether the scenario can tell when the thread is made. Only its maker looks at this. */
    private boolean hasOwnFactory;

    /** Only the worker's own thread looks at this. */
    private boolean retired;

    private Worker(State before) {
      older = before.newest;
      coreTimesOut = before.coreTimesOut;
    }

    /** The number of workers if the wait for a task that it is about to begin is timed, or 0. */
    int countIfTimed() {
      int count = shrinks() && !Timeouts.isForever(size.keepAlive) ? alive.getVolatile() : 0;
      return coreTimesOut || count > size.core ? count : 0;
    }

    /** Is called with that number once the queue was empty, and says whether the worker ends. */
    boolean retire(int workers) {
      for (int count = workers; !alive.compareAndSet(count, count - 1); ) {
        count = countIfTimed();
        if (count == 0 || (count == 1 && hasQueuedTasks())) {
          return false;
        }
      }
      retired = true;
      return true;
    }

    private boolean shrinks() {
      return coreTimesOut || countsWorkers();
    }

    /** A first task is rejected after all if the pool is shut down while its thread is made. */
    private boolean start(@Nullable Runnable first) {
      try {
        ThreadFactory factory = owner.getThreadFactory();
        Thread made = Objects.requireNonNull(factory.newThread(() -> work(first)));
        if (first != null && !modelsVacancies()) {
          hasOwnFactory = factory.getClass().getNestHost() != Executors.class;
        }
        if (first != null && modelsVacancies() && isShutdown()) {
          if (shrinks()) {
            throw Shortcuts.giveUpOnPools();
          }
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

    /** The same, for a worker that the JDK makes without a task, unless it has been stopped. */
    private void startIdle() {
      start(null);
      // Only a factory can tell whether its thread was started.
      if (owner.getThreadFactory().getClass().getNestHost() != Executors.class && hasStopped()) {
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
          run(task);
        }
      } catch (Throwable thrown) {
        // A failed assertion ends the execution, whatever handler there is.
        if (!(thrown instanceof AssertionError)) {
          if (shrinks() || runsTerminated || !keepsVacancies()) {
            throw Shortcuts.giveUpOnPools();
          }
          FeatureHooks.requireVacancies();
        }
        replace();
        throw thrown;
      }
      if (retired && (coreTimesOut || size.core == 0) && isNeededAgain()) {
        retired = false;
        startIdle();
        return;
      }
      done = true;
      FeatureHooks.noteWorkerExit();
      tryTerminate();
    }

    private void run(Runnable task) {
      hooks.virtualBeforeExecute(Thread.currentThread(), task);
      try {
        task.run();
        hooks.virtualAfterExecute(task, null);
      } catch (Throwable thrown) {
        hooks.virtualAfterExecute(task, thrown);
        throw thrown;
      }
    }

    /** The last worker is replaced if a task has come while it timed out. */
    private boolean isNeededAgain() {
      return hasQueuedTasks() && alive.getVolatile() == 0 && !stopped && reserve(size.maximum);
    }

    /** A task that is submitted meanwhile may take the place, ahead of those in the queue. */
    private void replace() {
      boolean vacates = modelsVacancies();
      if (vacates && hooks.ownGetCorePoolSize() > 0) {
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

  ShortcutPool(ThreadPoolExecutor owner, Size size) {
    this.owner = owner;
    this.size = size;
    hooks = (Owners.Pool) owner;
    runsTerminated = Intrinsics.overrides(owner, "terminated()V");
  }

  /** The event tells a replay to do without shortcuts too. */
  public static void noteOwnCode(Object owner) {
    if (FeatureHooks.modelsPools()) {
      var unused = StandInThread.currentThread().pools;
    }
  }

  public void giveUp() {
    throw Shortcuts.giveUpOnPools();
  }

  /** Whether the number of workers can fall, and matter, though core workers never time out. */
  abstract boolean countsWorkers();

  /** Whether a submission may take the place of a worker that a task has killed. */
  boolean keepsVacancies() {
    return true;
  }

  abstract boolean removeFromQueue(Runnable task);

  /** Gives a task to the workers that there are, and says whether they took it. */
  abstract boolean handOver(Runnable task, @Nullable Worker newest);

  /** Waits for a worker's next task, or returns null if it should end. */
  abstract @Nullable Runnable nextTask(Worker worker);

  /** Whether any worker may time out, and a new one can always be made. */
  boolean growsFreely() {
    return false;
  }

  /** Whether each use of its queue shows in an event, or gives this shortcut up. */
  boolean hasWatchedQueue() {
    return false;
  }

  /** How many tasks may each get a new thread, if the pool has never been used; or else 0. */
  final int newThreadsIfUnused() {
    State now = current();
    boolean unused = now.made == 0 && now.submitters == 0 && !now.shutDown && !stopped;
    if (!unused || !hasWatchedQueue() || hasQueuedTasks()) {
      return 0;
    }
    return growsFreely() ? Integer.MAX_VALUE : size.core;
  }

  abstract boolean queuesTasks();

  abstract boolean hasQueuedTasks();

  abstract List<Runnable> drain();

  public void execute(Runnable task) {
    Objects.requireNonNull(task);
    if (!accept(task)) {
      hooks.ownReject(task);
    }
  }

  public void shutdown() {
    if (runsTerminated) {
      synchronized (mainLock) {
        count(0, true);
      }
      tryTerminate();
    } else {
      count(0, true);
    }
  }

  public List<Runnable> shutdownNow() {
    if (!runsTerminated) {
      return stop();
    }
    List<Runnable> tasks;
    synchronized (mainLock) {
      tasks = stop();
    }
    tryTerminate();
    return tasks;
  }

  final List<Runnable> stop() {
    FeatureHooks.requireShutdowns();
    if (modelsShutdowns()) {
      // The JDK shuts down and stops in one write. This is that write, for all who ask.
      stopped = true;
      count(0, true);
    } else {
      // Saved traces have this order.
      count(0, true);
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

  public boolean isShutdown() {
    return hasStopped() || current().shutDown;
  }

  public boolean isStopped() {
    return hasStopped();
  }

  public boolean isTerminating() {
    return isShutdown() && !isTerminated();
  }

  public boolean isTerminated() {
    return runsTerminated ? termination.getVolatile() == TERMINATED : hasRunOut();
  }

  public void tryTerminate() {
    if (runsTerminated && hasRunOut()) {
      synchronized (mainLock) {
        if (termination.compareAndSet(0, TIDYING)) {
          try {
            hooks.virtualTerminated();
          } finally {
            termination.setVolatile(TERMINATED);
          }
        }
      }
    }
  }

  public boolean remove(Runnable task) {
    FeatureHooks.noteTakingForPool(true);
    boolean removed = removeFromQueue(task);
    FeatureHooks.noteTakingForPool(false);
    tryTerminate();
    return removed;
  }

  public boolean prestartCoreThread() {
    while (true) {
      State before = current();
      if (!shrinks(before) && before.made >= size.core) {
        return false;
      } else if (before.shutDown || (keepsVacancies() && modelsVacancies())) {
        throw Shortcuts.giveUpOnPools();
      } else if (shrinks(before) && !reserve(size.core)) {
        return false;
      }
      var added = new Worker(before);
      if (state.compareAndSet(before, before.with(added))) {
        added.startIdle();
        return true;
      } else if (shrinks(before)) {
        throw Shortcuts.giveUpOnPools();
      }
    }
  }

  public int prestartAllCoreThreads() {
    int started = 0;
    while (prestartCoreThread()) {
      started++;
    }
    return started;
  }

  public void ensurePrestart() {
    prestartCoreThread();
  }

  public boolean allowsCoreThreadTimeOut() {
    return current().coreTimesOut;
  }

  /** Workers that there are already would have to be interrupted. */
  public void allowCoreThreadTimeOut(boolean allowed) {
    State before = current();
    var after = new State(null, 0, 0, false, before.shutDown, allowed);
    if (allowed != before.coreTimesOut
        && (size.keepAlive <= 0
            || !keepsVacancies()
            || before.newest != null
            || before.submitters > 0
            || !state.compareAndSet(before, after))) {
      throw Shortcuts.giveUpOnPools();
    }
  }

  boolean hasRunOut() {
    // As in the JDK, a task stays in the queue for ever if the only worker has been rejected.
    return closed && areDone(current().newest) && !(modelsVacancies() && hasQueuedTasks());
  }

  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    Permits.beginWait();
    Timeouts.start(nanos);
    while (!isTerminatedUnderLock()) {
      if (nanos > 0) {
        StandInThread.throwIfInterrupted();
      }
      if (!Timeouts.isForever(nanos) && !Timeouts.isPending()) {
        return (Permits.parksWithin(nanos) && isTerminatedUnderLock()) || Permits.timeOut(nanos);
      }
      Permits.park();
    }
    return true;
  }

  /** The JDK's wait cannot time out while a subclass's {@code terminated} runs. */
  private boolean isTerminatedUnderLock() {
    if (!runsTerminated) {
      return isTerminated();
    }
    synchronized (mainLock) {
      return isTerminated();
    }
  }

  /** A rejection's message asks for this, and the JDK's own would count the workers. */
  @Override
  public String toString() {
    return Shortcuts.identify(owner);
  }

  /** The JDK's worker may have seen the task, and then waits for it with nobody to wake it. */
  void beforeRemovalByScenario() {
    FeatureHooks.requireShutdowns();
    if (modelsShutdowns() && !stopped && current().shutDown && hasQueuedTasks()) {
      throw Shortcuts.giveUpOnPools();
    }
  }

  @SuppressWarnings("ReferenceEquality")
  final boolean isCalledByWorker() {
    Worker worker = current().newest;
    while (worker != null && worker.thread != Thread.currentThread()) {
      worker = worker.older;
    }
    return worker != null;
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
      // Saved traces have these reads of the pool's own fields.
      added =
          before.made < hooks.ownGetCorePoolSize() && !shrinks(before) ? new Worker(before) : null;
    } while (!state.compareAndSet(
        before, (added == null ? before : before.with(added)).withSubmitters(1, false)));
    if (shrinks(before) && size.core > 0 && reserve(size.core)) {
      added = addWorker();
    }
    if (added == null && modelsVacancies()) {
      added = takeVacancy(before.newest);
    }
    boolean handedOver = added == null && handOver(task, before.newest);
    if (added == null
        && !handedOver
        && (shrinks(before)
            ? reserve(size.maximum)
            : hooks.ownGetCorePoolSize() < hooks.ownGetMaximumPoolSize() && growsFreely())) {
      added = addWorker();
    }
    if (handedOver && needsWorkerForQueue(before) && reserve(size.maximum)) {
      addWorker().startIdle();
    }
    boolean started = added != null && added.start(task);
    State after = count(-1, false);
    if (added != null
        && started
        && (after.contended || added.hasOwnFactory)
        && (after.shutDown || hasStopped())) {
      FeatureHooks.requireVacancies();
    }
    if (runsTerminated && after.shutDown) {
      // In the JDK a submitter that is rejected late may be the one that ends the pool.
      throw Shortcuts.giveUpOnPools();
    }
    return handedOver || started;
  }

  private boolean needsWorkerForQueue(State before) {
    return (before.coreTimesOut || size.core == 0) && queuesTasks() && alive.getVolatile() == 0;
  }

  private static boolean modelsVacancies() {
    return FeatureHooks.modelsVacancies() && !StandInThread.currentThread().vacancies;
  }

  private static @Nullable Worker takeVacancy(@Nullable Worker worker) {
    return worker == null || worker.vacant.compareAndSet(1, 0) ? worker : takeVacancy(worker.older);
  }

  private boolean shrinks(State known) {
    return known.coreTimesOut || countsWorkers();
  }

  private boolean reserve(int limit) {
    while (true) {
      int count = alive.getVolatile();
      if (count >= limit || alive.compareAndSet(count, count + 1)) {
        return count < limit;
      }
    }
  }

  private Worker addWorker() {
    while (true) {
      State before = current();
      var added = new Worker(before);
      if (state.compareAndSet(before, before.with(added))) {
        return added;
      }
    }
  }

  /** Adds to the number of threads that keep the pool from closing. */
  final State count(int submitters, boolean shutsDown) {
    State before;
    State after;
    do {
      before = current();
      after = before.withSubmitters(submitters, shutsDown);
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
