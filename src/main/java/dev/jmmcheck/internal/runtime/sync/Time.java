package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.threads.Comparison;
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
 * clock, changes nothing, is not counted and has not just lost a race. It leaps to the deadline if
 * {@link Deadlines} finds that, and otherwise by growing steps.
 *
 * <p>After the longest step every deadline has passed, unless another thread has set one since. So
 * if a standstill has a loop that has since heard of another's reading of the clock, the search
 * starts again with <em>renewals</em>: such a loop then takes that step again.
 */
public final class Time {
  private static final long MICROSECOND = 1_000;
  private static final long MILLISECOND = 1_000_000;
  private static final long SECOND = 1_000_000_000;

  /** A longer one never expires. */
  public static final long LONGEST_TIME_OUT = 366L * 24 * 60 * 60 * SECOND;

  /** More than the longest time-out that can expire. */
  private static final long LAST_LEAP = 32_000_000 * SECOND;

  /**
   * After this many iterations a loop gets leaps anyway, unless it is counted and makes no events.
   */
  private static final int PATIENCE = 1_500;

  private static final int MAX_DEADLINES = 16;
  private static final int MAX_RENEWALS = 16;

  private final RunState run;
  private final Heap heap;
  private final Memory memory;
  private final LinkedSite renewal;

  /** Is tracked once there are renewals. A trace shows that by the reads of it. */
  private final LinkedField renews;

  private final Epilogue epilogue;
  private final EarlyInitialization early;

  /** The time of the last standstill, which every thread has reached. */
  private long floor;

  public Time(
      Linker linker,
      RunState run,
      Heap heap,
      Memory memory,
      Epilogue epilogue,
      EarlyInitialization early) {
    this.heap = heap;
    this.memory = memory;
    renewal = linker.engineSite("read");
    renews = linker.newField(LinkedField.Kind.FIELD, ValueType.BOOLEAN, "java.lang.System.clock");
    this.run = run;
    this.epilogue = epilogue;
    this.early = early;
  }

  public void reset() {
    floor = 0;
  }

  public long read() {
    ScenarioThread self = run.current();
    self.threadState().clockTick = self.nextTick();
    long now = advance(MICROSECOND);
    self.threadState().lastClockRead = now;
    return now;
  }

  /** Is shown a comparison of two longs, which may be that of the time with a deadline. */
  public void compared(long difference, int site) {
    ScenarioThread self = run.current();
    ThreadState state = self.threadState;
    if (state != null && state.clockTick > 0) {
      state.comparisons.put(site, new Comparison(difference, state.lastClockRead, self.tick));
    }
  }

  /** The refinement to make instead of reporting that no thread can go on, if any. */
  public @Nullable Runnable refinementOfStandstill() {
    for (int id = 0; id < run.threadLimit() && !renews.tracked && run.script().isSearch(); id++) {
      ThreadState state = stateOf(id);
      if (state != null
          && state.mayAwaitNewDeadline
          && run.thread(id).state == ScenarioThread.State.WAITING) {
        return renews::track;
      }
    }
    return null;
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
    return self.threadState != null
        && self.threadState.sleepTick >= tick
        && !run.script().isPastItsPart(self)
        && hasBeenRead(self);
  }

  /** Whether the user's code has read the clock before the thread's next step. */
  boolean hasBeenRead(ScenarioThread self) {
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
    if (loop.site.origin() != Origin.USER && Guards.isInGuard(self)) {
      return false;
    }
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
    if ((!overdue && counted && !repeats) || LostRaces.since(run.graph(), self, tryStart)) {
      return false;
    }
    // The JDK's loops let their time pass by waiting, and compare where it is not seen.
    boolean seeksDeadline = makesEvents && repeats && loop.site.origin() == Origin.USER;
    if (seeksDeadline && leaps.deadlines < MAX_DEADLINES) {
      long deadline = Deadlines.next(leaps, self.threadState().comparisons, tick);
      if (deadline != Deadlines.NONE) {
        leaps.deadlines++;
        return leapBy(deadline - advance(0), self, leaps);
      }
    }
    if (leaps.last == LAST_LEAP && !renew(self, leaps)) {
      return false;
    }
    leaps.last =
        Math.min(
            seeksDeadline ? nextStep(leaps.last) : nextStep(leaps.last, makesEvents, repeats),
            LAST_LEAP);
    return leapBy(leaps.last, self, leaps);
  }

  private boolean leapBy(long nanos, ScenarioThread self, Leaps leaps) {
    leaps.timeOfOthers = timeOfOthers(self);
    advance(nanos);
    return true;
  }

  private boolean renew(ScenarioThread self, Leaps leaps) {
    boolean heard = timeOfOthers(self) != leaps.timeOfOthers;
    self.threadState().mayAwaitNewDeadline = heard;
    if (!heard || !renews.tracked || leaps.renewals++ >= MAX_RENEWALS) {
      return false;
    }
    memory.touch(heap.shadowOfOlder(System.class, -1).hiddenState(renews), renewal, false);
    return true;
  }

  /** A sum that changes when the thread hears that another's clock has moved. */
  private long timeOfOthers(ScenarioThread self) {
    long sum = 0;
    for (int id = 0; id < run.threadLimit(); id++) {
      ThreadState other = id == self.id ? null : stateOf(id);
      sum += other == null ? 0 : timeAt(other.moments, knownEpoch(self, id));
    }
    return sum;
  }

  /** The first step is the least that shows in milliseconds. */
  private static long nextStep(long last) {
    if (last < MILLISECOND) {
      return MILLISECOND;
    }
    return last <= SECOND ? last * 1_000 : LAST_LEAP;
  }

  /** Each iteration with events adds executions, so only the others can afford small steps. */
  private static long nextStep(long last, boolean makesEvents, boolean repeats) {
    if (makesEvents && repeats) {
      return last < SECOND ? SECOND : LAST_LEAP;
    }
    return Math.max(last, MICROSECOND) * (makesEvents ? 10 : 2);
  }

  /** Says that the running code may wait, and so depends on its thread. */
  void requireOwnThread() {
    early.requireEvents();
  }

  void moveAllTo(long nanos) {
    floor = Math.max(floor, nanos);
  }

  /** The latest time of any thread. */
  long latest() {
    long latest = 0;
    for (int id = 0; id < run.threadLimit(); id++) {
      ThreadState state = stateOf(id);
      latest = Math.max(latest, state == null ? 0 : timeAt(state.moments, Integer.MAX_VALUE));
    }
    return latest;
  }

  /** The current thread's time. Unlike {@link #read}, this leaves no mark. */
  long now() {
    ScenarioThread self = run.current();
    long now = floor;
    for (int id = 0; id < run.threadLimit(); id++) {
      ThreadState other = stateOf(id);
      if (other != null) {
        now = Math.max(now, timeAt(other.moments, knownEpoch(self, id)));
      }
    }
    return now;
  }

  private long advance(long nanos) {
    early.requireOrder();
    epilogue.requireNotBegun();
    ScenarioThread self = run.current();
    long now = now() + Math.max(nanos, 0);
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
