package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.threads.Leaps;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.runtime.threads.ThreadState.Moment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The scenario's clock, in nanoseconds. Each thread has its own, which moves only when the thread
 * reads it, sleeps or times out, and which catches up with every thread that it has heard from. So
 * time depends on the graph alone, and never runs backwards along happens-before.
 *
 * <p>It <em>leaps</em> only for a loop that may be waiting for a deadline: one that reads the
 * clock, changes nothing, is not counted and has not just lost a race.
 */
public final class Time {
  private static final long MICROSECOND = 1_000;
  private static final long SECOND = 1_000_000_000;

  /** A longer one never expires. */
  public static final long LONGEST_TIME_OUT = 366L * 24 * 60 * 60 * SECOND;

  /** More than the longest time-out that can expire. */
  private static final long LAST_LEAP = 32_000_000 * SECOND;

  /**
   * After this many iterations a loop gets leaps anyway, unless it is counted and makes no events.
   */
  private static final int PATIENCE = 1_500;

  private final RunState run;
  private final Epilogue epilogue;
  private final EarlyInitialization early;

  public Time(RunState run, Epilogue epilogue, EarlyInitialization early) {
    this.run = run;
    this.epilogue = epilogue;
    this.early = early;
  }

  public long read() {
    ScenarioThread self = run.current();
    self.threadState().clockTick = self.nextTick();
    return advance(MICROSECOND);
  }

  /** Says that the user's own code reads the clock, and so could tell how long a wait has taken. */
  public void noteReader() {
    ScenarioThread self = run.current();
    ThreadState state = self.threadState();
    state.firstReadEpoch = Math.min(state.firstReadEpoch, self.epoch());
  }

  /** This alone is no change, so a loop that polls and sleeps is a wait. */
  public void pass(long nanos) {
    ScenarioThread self = run.current();
    self.threadState().sleepTick = self.tick;
    advance(nanos);
  }

  /** Whether the try that began at this tick has slept, after the user's code read the clock. */
  boolean hasPassedVisibly(ScenarioThread self, int tick) {
    if (self.threadState == null
        || self.threadState.sleepTick < tick
        || run.script().isPastItsPart(self)) {
      return false;
    }
    for (int id = 0; id < run.threadLimit(); id++) {
      ThreadState other = stateOf(id);
      if (other != null && other.firstReadEpoch <= knownEpoch(self, id)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Is called after an iteration that has read the clock, and says whether the clock has leapt. If
   * not, either the loop needs no time to pass or every deadline has.
   *
   * @param repeats whether the loop's locals are as they were
   */
  boolean leap(ScenarioThread self, LinkedSite loop, int tick, int tryStart, boolean repeats) {
    Leaps leaps = self.threadState().leaps.computeIfAbsent(loop.id, unused -> new Leaps(tick));
    boolean busy = self.changes.anySince(leaps.tick);
    boolean makesEvents = self.position > tryStart;
    boolean counted = loop.site.operation().equals(Site.COUNTED_LOOP);
    boolean overdue = ++leaps.rounds > PATIENCE && (makesEvents || !counted);
    leaps.tick = self.tick + 1;
    if (!overdue && busy) {
      leaps.last = 0;
      if (self.changes.anySince(tick)) {
        return false;
      }
    }
    if (leaps.last == LAST_LEAP
        || (!overdue && counted && !repeats)
        || LostRaces.since(run.graph(), self, tryStart)) {
      return false;
    }
    leaps.last = nextLeap(leaps.last, makesEvents, repeats);
    advance(leaps.last);
    return true;
  }

  /** Each iteration with events adds executions, so only the others can afford small leaps. */
  private static long nextLeap(long last, boolean makesEvents, boolean repeats) {
    if (makesEvents && repeats) {
      return last < SECOND ? SECOND : LAST_LEAP;
    }
    return Math.min(Math.max(last, MICROSECOND) * (makesEvents ? 10 : 2), LAST_LEAP);
  }

  private long advance(long nanos) {
    early.requireOrder();
    epilogue.requireNotBegun();
    ScenarioThread self = run.current();
    long now = 0;
    for (int id = 0; id < run.threadLimit(); id++) {
      ThreadState other = stateOf(id);
      if (other != null) {
        now = Math.max(now, timeAt(other.moments, knownEpoch(self, id)));
      }
    }
    now += Math.max(nanos, 0);
    // A try that has moved the clock cannot be taken back.
    self.noteLastingEffect();
    List<Moment> moments = self.threadState().moments;
    if (!moments.isEmpty() && moments.get(moments.size() - 1).epoch() == self.epoch()) {
      moments.remove(moments.size() - 1);
    }
    moments.add(new Moment(self.epoch(), now));
    return now;
  }

  private @Nullable ThreadState stateOf(int id) {
    ScenarioThread thread = run.thread(id);
    return thread.state == ScenarioThread.State.UNUSED ? null : thread.threadState;
  }

  /** The last epoch of a thread that is among the causes of another's next step. */
  private int knownEpoch(ScenarioThread self, int id) {
    return id == self.id ? self.epoch() : run.graph().causeCount(self.lastEvent, id);
  }

  private static long timeAt(List<Moment> moments, int epoch) {
    for (int i = moments.size() - 1; i >= 0; i--) {
      if (moments.get(i).epoch() <= epoch) {
        return moments.get(i).nanos();
      }
    }
    return 0;
  }
}
