package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.history.HistoryChecker;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.reduction.DeadEnds;
import dev.jmmcheck.internal.runtime.reduction.ThreadPerTask;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.trace.Violation;
import java.util.List;
import java.util.stream.IntStream;

/** Stops a thread that cannot go on, and checks that it may wait there. */
public final class Blocking {
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Termination termination;
  private final HistoryChecker checker;
  private final DeadEnds deadEnds;
  private final ThreadPerTask threadPerTask;
  private final EndlessRetries endlessRetries;

  /** Throws a model out of a wait that nothing can end. */
  private static final class ModelWaits extends Error {
    private static final long serialVersionUID = 1L;

    ModelWaits() {
      super("the model waits", null, false, false);
    }
  }

  public Blocking(
      RunState run,
      RunPhase phase,
      Scheduler scheduler,
      Termination termination,
      HistoryChecker checker,
      DeadEnds deadEnds,
      ThreadPerTask threadPerTask,
      EndlessRetries endlessRetries) {
    this.endlessRetries = endlessRetries;
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    this.termination = termination;
    this.checker = checker;
    this.deadEnds = deadEnds;
    this.threadPerTask = threadPerTask;
  }

  /** Whether the current thread is in a call that has to be lock-free. */
  boolean mustNotWait() {
    return checker.mustNotWait(run.current().id);
  }

  /** Whether a wait of the current thread can in itself call for a verdict or a refinement. */
  public boolean judgesWaits() {
    return mustNotWait() || threadPerTask.waitMayStarve() || endlessRetries.boundsAnyLoop();
  }

  /**
   * Stops the thread as a lock or a join would, after a try that began at this position. Returns
   * only if a guard has expired, and the caller must then try again.
   */
  void block(int tryStart) {
    beforeWaiting();
    judgeWait(run.current(), tryStart);
    Guards.beforeWaiting(run.current(), Integer.MAX_VALUE);
    stop(run.current(), tryStart, true);
  }

  /** Drops the execution, unless the search lets the thread read something else. */
  public Abandon failAssumption() {
    beforeWaiting();
    ScenarioThread self = run.current();
    self.assumed = true;
    stop(self, self.position, true);
    throw new IllegalStateException("a failed assumption was taken for a standstill");
  }

  /** Is called after a round of a loop that has changed memory but no local. */
  void afterRound(ScenarioThread self, int roundStart, LinkedSite loop) {
    if (phase.listener() != null && endlessRetries.draws(self, roundStart)) {
      phase.noteUnrecordable();
    }
    if (!phase.isAside() && endlessRetries.isBeyondBound(self, roundStart, loop)) {
      throw failAssumption();
    }
  }

  /** Is called where a thread would wait. A model is thrown out of the wait instead. */
  void beforeWaiting() {
    if (phase.isAside()) {
      checker.noteWait();
      throw new ModelWaits();
    }
  }

  /** The same, after a failed try of a loop that began at this position. */
  void beforeWaitingInLoop(int tryStart) {
    beforeWaiting();
    threadPerTask.noteFailedTry(tryStart);
  }

  /** Whether a model is on its way out of a wait, in which it may have given up its monitors. */
  public boolean isUnwinding() {
    return phase.isAside() && checker.hasWaited();
  }

  /** Fails if a thread's last try, from this position on, breaks a demand for lock-freedom. */
  void judgeWait(ScenarioThread self, int tryStart) {
    endlessRetries.noteFailedTry(self, tryStart);
    if (checker.forbidsWait(self.id, tryStart)) {
      List<Integer> reads =
          IntStream.range(tryStart, self.position)
              .map(position -> run.graph().eventAt(self.id, position))
              .filter(run.graph()::isRead)
              .boxed()
              .toList();
      termination.fail(new Failure(Violation.Kind.NOT_LOCK_FREE, List.of(self.id), reads, null));
    }
  }

  /** Stops the thread after a failed try of a loop. A sample has it go round again. */
  void waitInLoop(ScenarioThread self, int tryStart, boolean blocks) {
    if (!triesAgainInGraph(self)) {
      RunListener listener = phase.listener();
      if (listener != null && deadEnds.dependsOnGraphAlone(self, tryStart)) {
        listener.waits(self.position - tryStart);
      }
      self.mayRetry = run.script().retriesInRun();
      stop(self, tryStart, blocks);
      self.mayRetry = false;
    }
  }

  /** The same in a cycle. The run is no dead end, since {@code Detours} has to see its rest. */
  void waitInCycle(ScenarioThread self, int tryStart, int loop) {
    if (!triesAgainInGraph(self)) {
      self.mayRetry = run.script().retriesInRun();
      self.tryStart = tryStart;
      self.blocks = false;
      self.cycleLoop = loop;
      scheduler.suspend(State.WAITING);
      self.cycleLoop = Graph.NONE;
      self.mayRetry = false;
    }
  }

  /** Whether the graph, which is then a sample's, goes on with no guard's expiry in between. */
  private boolean triesAgainInGraph(ScenarioThread self) {
    Graph graph = run.graph();
    return self.position < graph.eventCount(self.id)
        && IntStream.rangeClosed(self.lastEvent + 1, graph.eventAt(self.id, self.position))
            .noneMatch(event -> (graph.shape(event) & Shape.STANDSTILL) != 0);
  }

  /**
   * Stops the thread after a failed try, until the search gives one of its reads another write.
   * Returns only if a guard has expired, or a sample lets it try again.
   */
  private void stop(ScenarioThread self, int tryStart, boolean blocks) {
    self.tryStart = tryStart;
    self.blocks = blocks;
    if (deadEnds.isReachedBy(self, tryStart)) {
      throw termination.end(Ending.BLOCKED);
    }
    scheduler.suspend(State.WAITING);
  }
}
