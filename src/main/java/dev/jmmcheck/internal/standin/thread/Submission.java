package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A task in its submitter's queue of a {@link TaskPool}. It has a thread of the engine's. Once the
 * {@link Workers} are modelled, that thread tries to steal it, and loses if another has taken it.
 *
 * <p>The submissions of a pool form a tree: each lists those made while its task ran. So the pool
 * needs no count of its tasks, whose updates would be explored in every order.
 */
@SuppressWarnings("ReferenceEquality") // Tasks and pools are compared by identity.
final class Submission {
  private static final int RUNS_OR_IS_QUEUED = 0;
  private static final int AWAITS_QUIESCENCE = 1;
  private static final int FINISHED = 2;

  final Object task;
  final TaskPool pool;

  /** The submission before this one in the same queue. */
  final @Nullable Submission earlier;

  /** Whether the queue's owner knows that it has left the queue. */
  boolean isKnownTaken;

  private final IntCell taken = new IntCell();
  private final IntCell progress = new IntCell();
  private final RefCell<@Nullable Link> children = new RefCell<>();
  private final RefCell<@Nullable StandInThread> runner = new RefCell<>();

  /** The submission whose task its runner is in the middle of. */
  private @Nullable Submission enclosing;

  /** A list of submissions, from the newest. */
  static final class Link {
    final @Nullable Submission submission;
    final @Nullable Link older;

    Link(@Nullable Submission submission, @Nullable Link older) {
      this.submission = submission;
      this.older = older;
    }
  }

  Submission(Object task, TaskPool pool, @Nullable Submission earlier) {
    this.task = task;
    this.pool = pool;
    this.earlier = earlier;
  }

  /** The oldest task of a tree that is wanted and that a thief could take, if there is one. */
  static @Nullable Submission findQueued(@Nullable Link list, Predicate<Object> wanted) {
    if (list == null) {
      return null;
    }
    Submission found = findQueued(list.older, wanted);
    Submission next = list.submission;
    if (found != null || next == null) {
      return found;
    }
    return next.isTaken() ? next.findQueuedBelow(wanted) : wanted.test(next.task) ? next : null;
  }

  /** Whether each task of a tree has finished, or itself waits for that. */
  static boolean areQuiescent(@Nullable Link list) {
    for (Link link = list; link != null; link = link.older) {
      Submission next = link.submission;
      if (next != null
          && (next.progress.getAcquire() == RUNS_OR_IS_QUEUED
              || !areQuiescent(next.children.getVolatile()))) {
        return false;
      }
    }
    return true;
  }

  static void awaitFinish(@Nullable Link list) {
    for (Link link = list; link != null; link = link.older) {
      Submission next = link.submission;
      if (next != null) {
        while (next.progress.getAcquire() != FINISHED) {
          // The engine suspends the thread at the head of the loop.
        }
        awaitFinish(next.children.getVolatile());
      }
    }
  }

  /** Cancels the queued tasks of a tree, and interrupts the workers that have run the others. */
  static void stop(@Nullable Link list) {
    for (Link link = list; link != null; link = link.older) {
      Submission next = link.submission;
      if (next != null && !next.cancelUnlessTaken()) {
        StandInThread thread = next.runner.getVolatile();
        boolean spared = Intrinsics.jdkVersion() > 17 && thread == StandInThread.currentThread();
        if (thread != null && thread.workerOf == next.pool && !spared) {
          thread.interrupt();
        }
        stop(next.children.getVolatile());
      }
    }
  }

  /** Says whether the tasks that the current thread is in the middle of await quiescence. */
  static void setAwaitingQuiescence(TaskPool pool, boolean awaits) {
    for (Submission next = StandInThread.currentThread().runningSubmission;
        next != null;
        next = next.enclosing) {
      if (next.pool == pool) {
        next.progress.setRelease(awaits ? AWAITS_QUIESCENCE : RUNS_OR_IS_QUEUED);
      }
    }
  }

  @Nullable Submission findQueuedBelow(Predicate<Object> wanted) {
    return findQueued(children.getVolatile(), wanted);
  }

  /** Only the thread that runs the task gets here. */
  void addChild(Submission child) {
    children.setVolatile(new Link(child, children.getOpaque()));
  }

  /** Is what the task's own thread does while workers are not modelled. */
  void runOnOwnThread() {
    FeatureHooks.beginTask();
    StandInThread.currentThread().workerOf = pool;
    run();
    if (StandInThreadLocal.anyPresent()) {
      FeatureHooks.requireCommonWorkers();
    }
    FeatureHooks.endTask();
  }

  /** Is what it does otherwise. */
  void steal() {
    // The submitter's look was no event if no thread had been started.
    var unused = Workers.areModelled() && Workers.haveQueues();
    int place;
    do {
      if (isTaken()) {
        return;
      } else if (pool.isStopped()) {
        cancelUnlessTaken();
        return;
      }
      place = isOldest() ? pool.workers.tryActivate() : -1;
    } while (place < 0);
    // A thief that comes too late changes nothing, so the execution in which it sees that serves.
    Intrinsics.assume(take());
    StandInWorkerThread worker = pool.workers.become(place);
    try {
      runner.setVolatile(worker);
      if (pool.isStopped()) {
        cancel();
      } else {
        run();
      }
      OwnQueue.drain(pool);
      FeatureHooks.endTask();
    } finally {
      pool.workers.deactivate(place);
    }
  }

  /** Saved traces have these steps in its place, with no worker that empties its own queue. */
  void runAsInOlderTraces(boolean inOrder) {
    var unused = Workers.areModelled();
    while (inOrder && earlier != null && !earlier.isTaken()) {
      // The engine suspends the thread at the head of the loop.
    }
    int place;
    do {
      place = pool.workers.tryActivate();
    } while (place < 0);
    pool.workers.become(place);
    runUnlessTaken();
    pool.workers.deactivate(place);
  }

  boolean isTaken() {
    return taken.getAcquire() == 1;
  }

  boolean take() {
    return taken.weakCompareAndSetRelease(0, 1);
  }

  boolean runUnlessTaken() {
    boolean runs = take();
    if (runs) {
      run();
    }
    return runs;
  }

  void finish() {
    if (pool.tracksTasks()) {
      progress.setRelease(FINISHED);
    }
  }

  private void run() {
    StandInThread self = StandInThread.currentThread();
    enclosing = self.runningSubmission;
    self.runningSubmission = this;
    try {
      PoolTasks.execute(task);
    } finally {
      self.runningSubmission = enclosing;
    }
    finish();
  }

  private boolean cancelUnlessTaken() {
    boolean cancels = take();
    if (cancels) {
      cancel();
    }
    return cancels;
  }

  private void cancel() {
    PoolTasks.cancel(task, Intrinsics.jdkVersion() == 17);
    finish();
  }

  private boolean isOldest() {
    for (Submission next = earlier; next != null; next = next.earlier) {
      if (next.pool == pool && !next.isTaken()) {
        return false;
      }
    }
    return true;
  }
}
