package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Gives each task of a fork/join pool a new thread, at once.
 *
 * <p><b>Skips:</b> the executions that differ in which worker runs a task, and in when a worker is
 * free for it; and those in which a thread that joins a task runs it, or another, itself.
 *
 * <p><b>Sound because:</b> a task that starts late looks like a slow one, unless it never starts.
 * That takes more tasks than workers, and tasks that wait: by themselves and unknown to the pool,
 * or for a lock whose holder waits. And one worker looks like another to a task that neither asks
 * for its thread nor finds anything left on it. A task that a joiner runs looks like one that
 * starts late, unless the joiner has locks, locals or an interrupt, or the task waits and so holds
 * it up.
 *
 * <p><b>Guard:</b> each of these starts the search again with {@link Feature#COMMON_WORKERS}. So
 * does a join in a task that has submitted others, since a worker may run those meanwhile. A pool
 * of the user's cannot run more tasks at once than it has workers, so a failure or an outcome of an
 * execution with more tasks is not believed, and does the same. So do tasks that outnumber the
 * workers and sleep, if one after the other they could outlast a time-out of the test.
 */
public final class ThreadPerTask {
  private final RunState run;
  private final Termination termination;
  private final OnDemandFeatures features;
  private final BitSet tasks = new BitSet();
  private final BitSet submitters = new BitSet();
  private final BitSet managed = new BitSet();
  private final BitSet joinsTask = new BitSet();
  private int submissions;

  /** How long the tasks have slept and waited in all, and so may have kept others in the queue. */
  private long nanosOfTasks;

  /** Lasts from run to run, because a run may end at a wait before it has all its tasks. */
  private boolean tasksOutnumberWorkers;

  /** Whether a joiner might run tasks. It lasts for the same reason. */
  private boolean joinersHelp;

  /** Whether some run has more tasks than a pool of the user's could run at once. */
  private boolean mayBeImpossible;

  public ThreadPerTask(RunState run, Termination termination, OnDemandFeatures features) {
    this.run = run;
    this.termination = termination;
    this.features = features;
  }

  public void reset() {
    tasks.clear();
    submitters.clear();
    managed.clear();
    joinsTask.clear();
    submissions = 0;
    nanosOfTasks = 0;
  }

  /**
   * Is told of each task.
   *
   * @param areAll whether the pool has no more workers on any machine
   */
  public void noteSubmission(int workers, boolean areAll) {
    submitters.set(run.current().id);
    if (++submissions > workers && !tasksOutnumberWorkers && run.script().isSearch()) {
      throw termination.restart(() -> tasksOutnumberWorkers = true);
    }
    if (areAll && submissions > workers && !mayBeImpossible && run.script().isSearch()) {
      throw termination.restart(() -> mayBeImpossible = true);
    }
  }

  public void noteOutcome() {
    if (mayBeImpossible) {
      features.requireInSearch(Feature.COMMON_WORKERS);
    }
  }

  /** The current thread might run queued tasks at this point. */
  public void noteHelping() {
    if (holdsLock(run.current())) {
      features.requireInSearch(Feature.COMMON_WORKERS);
    } else if (!joinersHelp && run.script().isSearch()) {
      throw termination.restart(() -> joinersHelp = true);
    }
  }

  /** A wait for a task that the thread has forked holds up no joiner, which needs that task too. */
  public void noteTaskJoin(boolean begins) {
    joinsTask.set(run.current().id, begins);
  }

  /** The current thread has slept, or waited until its time was over. */
  public void noteTimePassed(long nanos) {
    if (nanos > 0 && tasks.get(run.current().id)) {
      nanosOfTasks += Math.min(nanos, Long.MAX_VALUE - nanosOfTasks);
    }
  }

  /** Is told how much later the threads could be before a test's time-out expired. */
  public void noteTimeToSpare(long nanos) {
    if (tasksOutnumberWorkers && nanosOfTasks > 0 && nanosOfTasks >= nanos) {
      features.requireInSearch(Feature.COMMON_WORKERS);
    }
  }

  public void beginTask() {
    tasks.set(run.current().id);
  }

  /** A lock that a task leaves locked is its worker's, and only the JDK's own code knows that. */
  public void endTask() {
    if (holdsLock(run.current())) {
      features.requireInSearch(Feature.COMMON_WORKERS);
      features.requireInSearch(Feature.QUEUES);
    }
  }

  /** The scenario asks which thread it is on. */
  public void noteIdentityUse() {
    if (tasks.get(run.current().id)) {
      features.requireInSearch(Feature.COMMON_WORKERS);
    }
  }

  /** The current thread has to wait for a {@code CompletableFuture}. */
  public void noteJoin() {
    if (submitters.get(run.current().id)) {
      noteIdentityUse();
    }
  }

  /** The pool adds a worker rather than let all of its workers wait in this way. */
  public void noteManagedBlock(boolean begins) {
    managed.set(run.current().id, begins);
  }

  /** The current thread joins another. */
  public void noteWait() {
    if (waitMayStarve()) {
      features.requireInSearch(Feature.COMMON_WORKERS);
    }
  }

  /** A try that has only lost a race is no wait. */
  public void noteFailedTry(int tryStart) {
    if (waitMayStarve()
        && run.script().isSearch()
        && Waiting.isStuckIfOthersStop(
            run.graph(), run.current().id, tryStart, run.current().position)) {
      features.requireInSearch(Feature.COMMON_WORKERS);
    }
  }

  /** The refinement to make now that no thread can go on, if any. */
  public @Nullable Runnable refinementOfStandstill() {
    boolean mayStarve =
        !tasks.isEmpty()
            && tasks.stream()
                .anyMatch(id -> run.thread(id).state != State.DONE && holdsUpOthers(id));
    return mayStarve ? features.refinementFor(Feature.COMMON_WORKERS) : null;
  }

  /** The refinement to make instead of reporting a failure, if any. */
  public @Nullable Runnable refinementOfFailure() {
    return mayBeImpossible ? features.refinementAdding(Feature.COMMON_WORKERS) : null;
  }

  /** Whether the current thread, by waiting, could keep a task from getting a worker. */
  public boolean waitMayStarve() {
    ScenarioThread self = run.current();
    return ((tasksOutnumberWorkers || joinersHelp) && self.monitorsHeld > 0)
        || (tasks.get(self.id) && holdsUpOthers(self.id));
  }

  private boolean holdsUpOthers(int waitingTask) {
    return (tasksOutnumberWorkers && !managed.get(waitingTask))
        || (joinersHelp && !joinsTask.get(waitingTask));
  }

  private static boolean holdsLock(ScenarioThread thread) {
    return thread.monitorsHeld > 0
        || (thread.threadState != null && thread.threadState.holdsLockTakenSince(0));
  }
}
