package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.runtime.threads.ThreadState.Moment;
import java.util.List;

/**
 * The scenario's clock, in nanoseconds. Each thread has its own, which moves only when the thread
 * reads it, sleeps or times out, and which catches up with every thread that it has heard from. So
 * time depends on the graph alone, and never runs backwards along happens-before.
 */
public final class Time {
  private static final long FIRST_STEP = 1_000;
  private static final long LAST_STEP = 1_000_000_000_000_000L;

  /** A second, and then more than the longest time-out that can expire. */
  private static final long[] SKIPS = {1_000_000_000L, 32_000_000_000_000_000L};

  private final RunState run;
  private final Epilogue epilogue;
  private final EarlyInitialization early;

  public Time(RunState run, Epilogue epilogue, EarlyInitialization early) {
    this.run = run;
    this.epilogue = epilogue;
    this.early = early;
  }

  /** Time speeds up while a thread does nothing but watch it, so that any deadline comes soon. */
  public long read() {
    ScenarioThread self = run.current();
    ThreadState state = self.threadState();
    boolean watching = state.clockTick > 0 && !self.changes.anySince(state.clockTick);
    state.clockStep = watching ? Math.min(10 * state.clockStep, LAST_STEP) : FIRST_STEP;

    state.clockTick = self.nextTick();
    return pass(state.clockStep);
  }

  /** An iteration that only read the clock is a wait once every deadline has passed. */
  boolean skipAhead(ThreadState state, int sinceTick) {
    ScenarioThread self = run.current();
    if (self.changes.anySince(state.skipTick)) {
      state.idleRounds = 0;
    }
    state.skipTick = self.tick + 1;
    if (state.clockTick <= sinceTick || state.idleRounds == SKIPS.length) {
      return false;
    }
    pass(SKIPS[state.idleRounds++]);
    return true;
  }

  /** This alone is no change, so a loop that polls and sleeps is a wait. */
  public long pass(long nanos) {
    early.requireOrder();
    epilogue.requireNotBegun();
    ScenarioThread self = run.current();
    long now = 0;
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread other = run.thread(id);
      if (other.state != ScenarioThread.State.UNUSED && other.threadState != null) {
        int known = id == self.id ? self.epoch() : run.graph().causeCount(self.lastEvent, id);
        now = Math.max(now, timeAt(other.threadState.moments, known));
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

  private static long timeAt(List<Moment> moments, int epoch) {
    for (int i = moments.size() - 1; i >= 0; i--) {
      if (moments.get(i).epoch() <= epoch) {
        return moments.get(i).nanos();
      }
    }
    return 0;
  }
}
