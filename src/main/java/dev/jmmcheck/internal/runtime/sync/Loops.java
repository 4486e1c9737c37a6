package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Feature;
import dev.jmmcheck.internal.runtime.reduction.OnDemandFeatures;
import dev.jmmcheck.internal.runtime.reduction.RepeatedWrites;
import dev.jmmcheck.internal.runtime.reduction.Retries;
import dev.jmmcheck.internal.runtime.reduction.TransientLocks;
import dev.jmmcheck.internal.runtime.reduction.WaitingInPlace;
import dev.jmmcheck.internal.runtime.sync.Cycles.Iteration;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;

/**
 * Recognises waits. A thread that comes back to the head of a loop with nothing changed would only
 * repeat itself, so it stops there. {@link Retries} says why no execution is lost.
 */
public final class Loops {
  private static final long ITERATIONS_PER_EVENT = 10_000;
  private static final long MAX_ITERATIONS = 1_000_000_000;
  private static final int POLL_MASK = 0xFFF;

  /** The threads of different recorded runs must stay below the limit together. */
  private static final long MAX_RECORDED_ITERATIONS = 100_000;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Termination termination;
  private final RepeatedWrites repeatedWrites;
  private final Retries retries;
  private final WaitingInPlace waitingInPlace;
  private final EarlyInitialization early;
  private final TransientLocks transientLocks;
  private final Blocking blocking;
  private final WaitSets waitSets;
  private final Time time;
  private final OnDemandFeatures features;
  private final Guards guards;
  private final LoopBounds bounds;
  private final BackOffs backOffs;
  private final Cycles cycles;
  private final long iterationLimit;

  private long iterations;

  public Loops(
      Linker linker,
      RunState run,
      RunPhase phase,
      Scheduler scheduler,
      Termination termination,
      RepeatedWrites repeatedWrites,
      Retries retries,
      WaitingInPlace waitingInPlace,
      EarlyInitialization early,
      TransientLocks transientLocks,
      Blocking blocking,
      WaitSets waitSets,
      Time time,
      OnDemandFeatures features,
      Guards guards,
      LoopBounds bounds,
      BackOffs backOffs,
      Cycles cycles,
      int maxEvents) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    this.termination = termination;
    this.repeatedWrites = repeatedWrites;
    this.retries = retries;
    this.waitingInPlace = waitingInPlace;
    this.early = early;
    this.transientLocks = transientLocks;
    this.blocking = blocking;
    this.waitSets = waitSets;
    this.time = time;
    this.features = features;
    this.guards = guards;
    this.bounds = bounds;
    this.cycles = cycles;
    this.backOffs = backOffs;
    iterationLimit = Math.min(MAX_ITERATIONS, Math.max(maxEvents, 10_000) * ITERATIONS_PER_EVENT);
  }

  public void reset() {
    iterations = 0;
  }

  /**
   * Is called at the head of a loop.
   *
   * @param mark what this returned at the same head the last time in this call, or 0
   */
  public long atHead(long mark, boolean sameLocals, int site) {
    return atHead(mark, sameLocals, true, 0, site);
  }

  /**
   * The same, where some locals are only delays.
   *
   * @param delayEffects the flags of {@code BackOff} for them
   */
  public long atHead(
      long mark, boolean sameOthers, boolean sameDelays, int delayEffects, int site) {
    ScenarioThread self = run.current();
    if ((++iterations & POLL_MASK) == 0) {
      poll(site);
    }
    int tick = (int) (mark >> 32);
    ThreadState state = self.threadState;
    boolean drewDelay = state != null && state.lastDelayTick >= tick;
    int effects =
        (sameDelays ? 0 : delayEffects) | (state != null && drewDelay ? state.delayEffects : 0);
    boolean backsOff = sameOthers && mark != 0 && (!sameDelays || drewDelay);
    boolean sameLocals = backsOff ? backOffs.areAlike(self, site, tick, effects) : sameOthers;
    // The clock must not depend on what the search has learnt, which a replay does not know.
    boolean goesOn = state != null && goesOn(self, mark, sameOthers && sameDelays, site);
    boolean unchanged = sameOthers && mark != 0 && !goesOn && !self.changes.anySince(tick);
    boolean failed = sameLocals && unchanged;
    if (backsOff || self.states != null || iterations > MAX_RECORDED_ITERATIONS) {
      phase.noteUnrecordable();
    }
    if (backsOff) {
      // The delays have moved on, so the try cannot be taken back.
      self.noteLastingEffect();
    }
    if (failed) {
      repeat(self, tick, (int) mark, linker.site(site));
      phase.noteUnrecordable();
    } else if (sameLocals && mark != 0 && self.position > (int) mark) {
      blocking.afterRound(self, (int) mark, linker.site(site));
    }
    int finished = self.loops.arrive(site, tick, self.nextTick());
    if (cycles.isInterested(sameLocals, finished)) {
      boolean waited = failed && !repeatedWrites.mayHaveShown(self, tick, (int) mark);
      cycles.atHead(self, new Iteration(site, tick, (int) mark, sameLocals, waited, finished));
    }
    if (failed && finished > 0) {
      // A failed try may have been taken out of the graph, so that a later run does not make it.
      self.loops.takeBackIteration();
    } else if (finished > 0
        && !(backsOff
            && unchanged
            && backOffs.continuesTrial(self, site, tick, effects, finished))) {
      bounds.afterIteration(self, site, finished, tick, (int) mark);
    }
    return (long) self.tick << 32 | self.position;
  }

  private void repeat(ScenarioThread self, int tick, int tryStart, LinkedSite site) {
    // An early initialiser's changes are not followed.
    if (phase.earlyInitializer() != null || Guards.outlastsStandstill(self, tick)) {
      return;
    }
    Runnable takeMonitorAgain = waitSets.leaveIfPolling(self, tick);
    if (!run.script().repeatsTryOf(self)) {
      waitIfUseless(self, tick, tryStart, site);
    }
    if (takeMonitorAgain != null) {
      takeMonitorAgain.run();
    }
  }

  /** Returns if the thread has to go round again. */
  private void waitIfUseless(ScenarioThread self, int tick, int tryStart, LinkedSite site) {
    if (phase.listener() != null && (!retries.isEnabled() || blocking.judgesWaits())) {
      phase.noteUnrecordable();
    }
    blocking.beforeWaitingInLoop(tryStart);
    if (self.lastReadTick < tick) {
      // It may be looking for an interrupt, which is no read until the scenario has made one.
      if (!phase.isAlone()) {
        features.requireInSearch(Feature.INTERRUPTS);
      }
      throw termination.reachLimit(
          "the loop at " + SourceLines.of(site) + " touches no shared memory and never ends");
    }
    if (repeatedWrites.mayHaveShown(self, tick, tryStart)
        || retries.retriesAnyway(self, tryStart)) {
      return;
    }
    // Lock-freedom is about the very tries that are postponed or cut below.
    blocking.judgeWait(self, tryStart);
    boolean tookTime = time.hasPassedVisibly(self, tick) || guards.couldTellOfTry(self, tick, site);
    if (retries.keeps(self, tick, tryStart, tookTime)) {
      return;
    }
    if (self.threadState != null && self.threadState.collectorTick >= tick) {
      self.threadState.waitForCollector = SourceLines.of(site);
    } else if (waitingInPlace.mayPostpone(self, tick, tryStart)) {
      waitingInPlace.retract(self, tryStart);
      transientLocks.retract(self);
      scheduler.suspend(State.POSTPONED);
      return;
    }
    Guards.beforeWaiting(self, tick);
    blocking.waitInLoop(self, tryStart, site.waitsByBlocking);
    guards.afterWaiting(self);
  }

  /** Whether an iteration has taken a lock or made the clock leap, so that it is no wait. */
  private boolean goesOn(ScenarioThread self, long mark, boolean sameLocals, int site) {
    ThreadState state = self.threadState();
    if (mark == 0) {
      if (!state.leaps.isEmpty()) {
        state.leaps.remove(site);
      }
      return false;
    }
    int tick = (int) (mark >> 32);
    return state.holdsLockTakenSince(tick)
        || (state.clockTick > tick
            && time.leap(self, linker.site(site), tick, (int) mark, sameLocals));
  }

  private void poll(int site) {
    termination.checkForStop();
    if (iterations > iterationLimit) {
      early.requireEvents();
      throw bounds.reachLimit(
          "one execution has more than %d loop iterations; %s was at %s"
              .formatted(
                  iterationLimit, run.current().displayName(), SourceLines.of(linker.site(site))));
    }
  }
}
