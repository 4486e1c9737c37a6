package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.runtime.Strand.State;
import dev.jmmcheck.internal.runtime.jvm.Abandon;

/**
 * Loops and waiting. A thread that comes back to the head of a loop with nothing changed would only
 * repeat itself, so it stops there. If a later write could let it through, the search revisits its
 * read, and that execution has the successful try alone.
 */
final class Waits {
  private static final long ITERATIONS_PER_EVENT = 10_000;
  private static final long MAX_ITERATIONS = 1_000_000_000;
  private static final int POLL_MASK = 0xFFF;

  private final Execution execution;
  private final long iterationLimit;
  private final boolean cutsRetries;
  private final boolean cutsDeadEnds;
  private final boolean waitsInPlace;
  private long iterations;

  Waits(Execution execution, Check check) {
    this.execution = execution;
    cutsRetries = check.uses(Reduction.RETRIES);
    cutsDeadEnds = check.uses(Reduction.DEAD_ENDS);
    waitsInPlace = check.uses(Reduction.WAITING_IN_PLACE) && cutsDeadEnds;
    int maxEvents = check.limits().maxEvents();
    iterationLimit = Math.min(MAX_ITERATIONS, Math.max(maxEvents, 10_000) * ITERATIONS_PER_EVENT);
  }

  void reset() {
    iterations = 0;
  }

  /**
   * Is called at the head of a loop.
   *
   * @param mark what this returned at the same head the last time in this call, or 0
   */
  long loop(long mark, boolean sameLocals, int site) {
    Strand self = execution.current;
    if ((++iterations & POLL_MASK) == 0) {
      poll(site);
    }
    if (sameLocals && mark != 0 && !self.changes.anySince((int) (mark >> 32))) {
      repeat(self, (int) (mark >> 32), (int) mark, execution.linker.site(site));
    }
    return (long) ++self.tick << 32 | self.position;
  }

  /** Stops the thread as a lock or a join would, after a try that began at this position. */
  Abandon block(int tryStart) {
    execution.histories.beforeWaiting();
    execution.histories.judgeWait(execution.current, tryStart);
    return stop(execution.current, tryStart, true);
  }

  /** Drops the execution, unless the search lets the thread read something else. */
  Abandon failAssumption() {
    execution.histories.beforeWaiting();
    Strand self = execution.current;
    self.assumed = true;
    return stop(self, self.position, true);
  }

  private void repeat(Strand self, int tick, int tryStart, LinkedSite site) {
    // An early initialiser's changes are not followed.
    if (execution.earlyInitializer != null
        || (self.threadState != null && goesOn(self.threadState, tick))) {
      return;
    }
    execution.waitSets.leaveIfPolling(self, tick);
    if (execution.script.hasMoreFor(self)) {
      return;
    }
    execution.histories.beforeWaiting();
    if (self.lastReadTick < tick) {
      throw execution.reachLimit(
          "the loop at " + Places.of(site) + " touches no shared memory and never ends");
    }
    if (execution.repeatedWrites.mayHaveShown(self, tick, tryStart)
        || (!cutsRetries && isOutdatedRetry(self, tryStart))) {
      return;
    }
    // Lock-freedom is about the very tries that are postponed or cut below.
    execution.histories.judgeWait(self, tryStart);
    if (execution.failedReads.keeps(self, tick, tryStart)) {
      return;
    }
    if (mayPostpone(self, tick, tryStart)) {
      execution.events.retract(self, tryStart);
      execution.locks.retract(self);
      execution.scheduler.suspend(State.POSTPONED);
      return;
    }
    throw stop(self, tryStart, site.waitsByBlocking);
  }

  private boolean goesOn(ThreadState state, int tick) {
    return state.holdsLockTakenSince(tick) || execution.time.skipAhead(state, tick);
  }

  private boolean isOutdatedRetry(Strand self, int tryStart) {
    for (int position = tryStart; position < self.position; position++) {
      if (execution.graph.chosen(execution.graph.eventAt(self.id, position)) != 0) {
        return false;
      }
    }
    return !Waiting.isStuckIfOthersStop(execution.graph, self.id, tryStart)
        && !repeatsTryBefore(self, tryStart);
  }

  /** Under a weak model, a try can read the same outdated values again and again. */
  private boolean repeatsTryBefore(Strand self, int tryStart) {
    Graph graph = execution.graph;
    int length = self.position - tryStart;
    boolean same = tryStart >= length;
    for (int position = tryStart; same && position < self.position; position++) {
      int event = graph.eventAt(self.id, position);
      int earlier = graph.eventAt(self.id, position - length);
      same =
          graph.site(event) == graph.site(earlier)
              && graph.shape(event) == graph.shape(earlier)
              && (!graph.isRead(event) || graph.source(event) == graph.source(earlier));
    }
    return same;
  }

  /**
   * The search takes events in any order, so a try that has just failed may as well not have been
   * made yet. It must have left no mark at all, not even at the head of another loop, since a later
   * run of this graph will not make it.
   */
  private boolean mayPostpone(Strand self, int tick, int tryStart) {
    PostponedTry earlier = self.postponed;
    return waitsInPlace
        && execution.script.isSearch()
        && self.tick == tick
        && self.lastBirthTick < tick
        && self.lastRepeatedWriteTick < tick
        && !(earlier != null && earlier.isLast && earlier.isRepeatedAt(tryStart))
        && execution.events.canRetract(self, tryStart);
  }

  private Abandon stop(Strand self, int tryStart, boolean blocks) {
    self.tryStart = tryStart;
    self.blocks = blocks;
    // Silent accesses after the last event may race with a write that is yet to come.
    if (cutsDeadEnds
        && self.position > tryStart
        && self.silentSlot == null
        && execution.exploration.isDeadEnd(self.lastEvent)) {
      return execution.end(Ending.BLOCKED);
    }
    execution.scheduler.suspend(State.WAITING);
    throw new IllegalStateException("a waiting thread was resumed");
  }

  private void poll(int site) {
    execution.checkForStop();
    if (iterations > iterationLimit) {
      execution.statics.requireEvents();
      throw execution.reachLimit(
          "one execution has more than %d loop iterations; %s was at %s"
              .formatted(
                  iterationLimit,
                  execution.current.displayName(),
                  Places.of(execution.linker.site(site))));
    }
  }
}
