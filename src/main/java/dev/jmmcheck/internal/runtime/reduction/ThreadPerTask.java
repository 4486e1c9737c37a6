package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Gives each task of the common pool a new thread, at once.
 *
 * <p><b>Skips:</b> the executions that differ in which worker runs a task, and in when a worker is
 * free for it.
 *
 * <p><b>Sound because:</b> a task that starts late looks like a slow one, unless it never starts.
 * That takes more tasks than workers, and tasks that wait: by themselves and unknown to the pool,
 * or for a lock whose holder waits. And one worker looks like another to a task that neither asks
 * for its thread nor finds anything left on it.
 *
 * <p><b>Guard:</b> each of these starts the search again with {@link Feature#COMMON_WORKERS}. So
 * does a join in a task that has submitted others, since a worker may run those meanwhile.
 */
public final class ThreadPerTask {
  private final RunState run;
  private final Termination termination;
  private final OnDemandFeatures features;
  private final BitSet tasks = new BitSet();
  private final BitSet submitters = new BitSet();
  private final BitSet managed = new BitSet();
  private int submissions;

  /** Lasts from run to run, because a run may end at a wait before it has all its tasks. */
  private boolean tasksOutnumberWorkers;

  public ThreadPerTask(RunState run, Termination termination, OnDemandFeatures features) {
    this.run = run;
    this.termination = termination;
    this.features = features;
  }

  public void reset() {
    tasks.clear();
    submitters.clear();
    managed.clear();
    submissions = 0;
  }

  public void noteSubmission(int workers) {
    submitters.set(run.current().id);
    if (++submissions > workers && !tasksOutnumberWorkers && run.script().isSearch()) {
      throw termination.restart(() -> tasksOutnumberWorkers = true);
    }
  }

  public void beginTask() {
    tasks.set(run.current().id);
  }

  /** A lock that a task leaves locked is its worker's, and only the JDK's own code knows that. */
  public void endTask() {
    ScenarioThread self = run.current();
    if (self.monitorsHeld > 0
        || (self.threadState != null && self.threadState.holdsLockTakenSince(0))) {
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
        && Waiting.isStuckIfOthersStop(run.graph(), run.current().id, tryStart)) {
      features.requireInSearch(Feature.COMMON_WORKERS);
    }
  }

  /** The refinement to make now that no thread can go on, if any. */
  public @Nullable Runnable refinementOfStandstill() {
    boolean mayStarve =
        tasksOutnumberWorkers
            && tasks.stream()
                .anyMatch(id -> run.thread(id).state != State.DONE && !managed.get(id));
    return mayStarve ? features.refinementFor(Feature.COMMON_WORKERS) : null;
  }

  private boolean waitMayStarve() {
    ScenarioThread self = run.current();
    return tasksOutnumberWorkers
        && (self.monitorsHeld > 0 || (tasks.get(self.id) && !managed.get(self.id)));
  }
}
