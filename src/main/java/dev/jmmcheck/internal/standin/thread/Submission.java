package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.memory.IntCell;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A task in its submitter's queue of the common pool, once the {@link Workers} are modelled. */
public final class Submission {
  private final Runnable task;
  private final @Nullable Submission earlier;

  /** Workers take the oldest task of another's queue, but the newest of their own. */
  private final boolean inOrder = !Workers.isCurrent();

  private final IntCell taken = new IntCell();

  /** Adds a task to the current thread's queue. */
  public Submission(Runnable task) {
    StandInThread submitter = StandInThread.currentThread();
    this.task = task;
    earlier = submitter.lastSubmission;
    submitter.lastSubmission = this;
  }

  /** Runs stages from the current thread's queue while it would otherwise wait. */
  public static void runStagesUntil(BooleanSupplier done) {
    while (true) {
      Submission oldest = null;
      for (Submission next = StandInThread.currentThread().lastSubmission;
          next != null;
          next = next.earlier) {
        oldest = next.isTaken() ? oldest : next;
      }
      if (oldest == null
          || !(oldest.task instanceof CompletableFuture.AsynchronousCompletionTask)
          || done.getAsBoolean()) {
        return;
      }
      oldest.runUnlessTaken();
    }
  }

  /** Runs a task if it is still in the current thread's queue, and no newer one is. */
  @SuppressWarnings("ReferenceEquality")
  public static void runIfNewest(Runnable task) {
    Submission newest = StandInThread.currentThread().lastSubmission;
    // A worker also finds a task further down its own queue.
    while (newest != null && newest.task != task && (!newest.inOrder || newest.isTaken())) {
      newest = newest.earlier;
    }
    if (newest != null && newest.task == task) {
      newest.runUnlessTaken();
    }
  }

  /** Is what the task's own thread does. */
  public void runOnWorker() {
    // The submitter's look was no event if no thread had been started.
    var unused = Workers.areModelled();
    while (inOrder && earlier != null && !earlier.isTaken()) {
      // The engine suspends the thread at the head of the loop.
    }
    StandInWorkerThread worker = Workers.take();
    try {
      runUnlessTaken();
      FeatureHooks.endTask();
    } finally {
      Workers.giveBack(worker);
    }
  }

  private boolean isTaken() {
    return taken.getAcquire() == 1;
  }

  private void runUnlessTaken() {
    if (taken.weakCompareAndSetRelease(0, 1)) {
      task.run();
    }
  }
}
