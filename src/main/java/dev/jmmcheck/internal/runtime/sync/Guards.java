package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.reduction.ThreadPerTask;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.TimedWaits;
import dev.jmmcheck.internal.runtime.threads.TimedWaits.Call;
import dev.jmmcheck.internal.runtime.threads.TimedWaits.Timer;
import dev.jmmcheck.internal.scenario.TestCode;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.TraceEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A <em>guard</em> is a wait of a second or more that the test itself makes. It costs what an
 * untimed wait does, since it expires only at a <em>standstill</em>, when no thread can go on. The
 * guard with the earliest deadline then adds a {@link Shape#STANDSTILL} event and becomes an
 * ordinary timed wait, as do those that end at about the same time, and every waiting thread tries
 * again. So the execution goes on, and what follows an expiry is explored in full.
 *
 * <p>A thread that sleeps or waits past a guard's deadline cannot run either. Once an execution
 * shows one, the search starts again, and such a wait then also has the choice of being
 * <em>held</em> until a guard has expired.
 *
 * <p>A guard in a loop that changes nothing would expire for ever. It stops doing so once its
 * thread has gone round the whole loop while no thread has changed anything.
 */
@SuppressWarnings("ReferenceEquality") // There is one object for each thread.
public final class Guards {
  private static final long SHORTEST = 1_000_000_000;

  /** The JDK's reads of the clock take some microseconds off a time-out. */
  private static final long SLACK = 1_000_000;

  /** Guards whose deadlines are this close may expire in either order, or together. */
  private static final long TIE = 100_000_000;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Heap heap;
  private final Memory memory;
  private final Time time;
  private final ThreadOperations operations;
  private final Assumptions assumptions;
  private final ThreadPerTask threadPerTask;
  private final DaemonTimers daemons;
  private final PeriodicTasks periods;
  private final SlowTries slowTries;
  private final @Nullable TestCode testCode;

  /** Is tracked once waits may be held. A trace shows that by the reads of it. */
  private final LinkedField holds;

  private boolean used;
  private int standstills;
  private long earliestDeadline = Long.MAX_VALUE;
  private @Nullable ScenarioThread expiring;

  /** Takes no test code if time-outs are strict. */
  public Guards(
      Linker linker,
      RunState run,
      RunPhase phase,
      Scheduler scheduler,
      Heap heap,
      Memory memory,
      Time time,
      ThreadOperations operations,
      Assumptions assumptions,
      ThreadPerTask threadPerTask,
      @Nullable TestCode testCode) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    this.heap = heap;
    this.memory = memory;
    this.time = time;
    this.operations = operations;
    this.assumptions = assumptions;
    this.threadPerTask = threadPerTask;
    this.testCode = testCode;
    daemons = new DaemonTimers(linker, run, scheduler.termination(), heap, memory, assumptions);
    periods = new PeriodicTasks(linker, run, scheduler.termination(), heap, memory, assumptions);
    slowTries = new SlowTries(run, scheduler.termination());
    holds = linker.newField(LinkedField.Kind.FIELD, ValueType.BOOLEAN, "java.lang.System.timers");
  }

  public void reset() {
    used = false;
    standstills = 0;
    earliestDeadline = Long.MAX_VALUE;
    expiring = null;
  }

  /**
   * Is asked by code that does something else with guards, so a trace must say that it had them.
   */
  public boolean areAllowed() {
    used |= testCode != null;
    return testCode != null;
  }

  public int standstills() {
    return standstills;
  }

  /** Whether this run has waited with a guard. */
  public boolean wereUsed() {
    return used;
  }

  /** Precedes a timed call that a user's class makes. */
  public void enterCall(long nanos, Class<?> caller, int site) {
    // A loop that waits again for what is left of a second has lost the time of its clock reads.
    boolean guards =
        nanos > SHORTEST - SLACK
            && nanos <= Time.LONGEST_TIME_OUT
            && !phase.isAside()
            && testCode != null
            && testCode.includes(
                TestCode.waitsForCaller(caller) ? SourceLines.callerOutside("scala.") : caller);
    enter(site, guards ? time.now() + nanos : -1);
  }

  /** The same for a call that ends at a time of the clock. */
  public void enterCallUntil(long end, Class<?> caller, int site) {
    long left = end - time.now();
    // The end was taken from the clock in whole milliseconds.
    enterCall(left > SHORTEST - 2 * SLACK ? Math.max(left, SHORTEST) : 0, caller, site);
  }

  /** Begins a guard whose time is already over, so it only waits until no thread can go on. */
  public void enterOverdueCall() {
    enter(-1, time.now());
  }

  /** Whether the innermost timed call of the thread is a guard that has not expired. */
  public boolean isInGuard() {
    Call call = run.current().threadState().waits.call;
    return call != null && call.isPending();
  }

  /** The guard that the thread is in, if any, for which another thread will wait. */
  public @Nullable Call handOver() {
    if (!isInGuard()) {
      return null;
    }
    used = true;
    if (assumptions.wants(Assumption.TIME_OUTS)) {
      noteAtLineOfTest();
    }
    return run.current().threadState().waits.call;
  }

  public void takeOver(Call guard) {
    enter(guard.site, guard.deadline);
  }

  private void enter(int site, long deadline) {
    TimedWaits waits = run.current().threadState().waits;
    waits.call = new Call(waits.call, site, run.current().nextTick(), deadline);
    if (deadline >= 0) {
      earliestDeadline = Math.min(earliestDeadline, deadline);
      checkSkippedTime();
    }
  }

  /** The clocks lack the time of failed tries, and that which tasks spend in a pool's queue. */
  private void checkSkippedTime() {
    if (earliestDeadline != Long.MAX_VALUE) {
      long toSpare = earliestDeadline - SLACK - time.latest();
      threadPerTask.noteTimeToSpare(toSpare);
      slowTries.noteTimeToSpare(toSpare);
    }
  }

  /** Whether the thread has neither changed anything nor read the clock in that call. */
  public boolean isUnchangedInCall() {
    ScenarioThread self = run.current();
    int tick = Objects.requireNonNull(self.threadState().waits.call).tick;
    return !self.changes.anySince(tick) && self.threadState().clockTick <= tick;
  }

  /** Follows that call, however it has ended. */
  public void leaveCall() {
    TimedWaits waits = run.current().threadState().waits;
    Call call = Objects.requireNonNull(waits.call);
    waits.call = call.outer;
    waits.timer = Timer.FREE;
    if (call.hasWaited && call.isPending() && mayHold() && time.now() >= call.deadline - SLACK) {
      throw scheduler.termination().restart(holds::track);
    }
  }

  /** Says that the thread's next timed wait is a worker's for the next run of a periodic task. */
  public void expectPeriod() {
    run.current().threadState().waits.expectsPeriod = true;
  }

  /** Begins a timed wait, or else a sleep, which is never a guard. */
  public void startTimer(long nanos, boolean sleeps) {
    TimedWaits waits = run.current().threadState().waits;
    waits.isPeriod = waits.expectsPeriod && nanos > 0;
    waits.expectsPeriod = false;
    waits.timer = Timer.FREE;
    waits.ofDaemon = null;
    if (nanos <= 0 || nanos > Time.LONGEST_TIME_OUT) {
      return;
    }
    waits.end = time.now() + nanos;
    Call call = waits.call;
    if (call != null && call.isPending() && !sleeps && waits.end >= call.deadline - SLACK) {
      time.requireOwnThread();
      used = true;
      call.hasWaited = true;
      waits.timer = Timer.GUARD;
      if (!phase.isAlone() && assumptions.wants(Assumption.TIME_OUTS)) {
        noteAtLineOfTest();
      }
    } else if (testCode != null && isPostponed(waits, nanos)) {
      used = true;
      waits.ofDaemon = new Call(null, -1, run.current().tick, waits.end);
      waits.timer = Timer.GUARD;
    } else {
      chooseWhetherHeld(waits);
    }
  }

  /** Whether the wait that the thread has begun may not time out yet. */
  public boolean isPending() {
    ScenarioThread self = run.current();
    if (self.threadState == null) {
      return false;
    }
    TimedWaits waits = self.threadState.waits;
    if (waits.timer == Timer.RELEASED) {
      chooseWhetherHeld(waits);
      // The choice is no part of the wait's failed try.
      self.changedOldState();
    }
    if (waits.timer != Timer.GUARD && waits.timer != Timer.HELD) {
      return false;
    }
    self.noteRead();
    waits.pendingTick = self.tick;
    return true;
  }

  /** Lets the rest of that wait's time pass. */
  public void passTime(long nanos) {
    TimedWaits waits = run.current().threadState().waits;
    long rest = waits.timer == Timer.DUE ? waits.end - time.now() : nanos;
    time.pass(rest);
    threadPerTask.noteTimePassed(rest);
    slowTries.noteTimePassed(rest);
    checkSkippedTime();
    waits.timer = Timer.FREE;
    waits.ofDaemon = null;
    waits.longWaitsExpired += isLong(nanos) ? 1 : 0;
    waits.periodsExpired += waits.isPeriod ? 1 : 0;
    waits.isPeriod = false;
  }

  /** The same for a wait that then says that it has timed out. */
  public void timeOut(long nanos) {
    passTime(nanos);
    if (nanos > 0 && !phase.isAside()) {
      run.script().timedOut(run.current(), nanos, linker.engineSite("wait"));
    }
  }

  /** Whether a failed try of this loop has taken so long that a guard might tell. */
  boolean couldTellOfTry(ScenarioThread self, int tick, LinkedSite loop) {
    return testCode != null && loop.site.origin() == Origin.USER && slowTries.keeps(self, tick);
  }

  static boolean isInGuard(ScenarioThread thread) {
    Call call = thread.threadState == null ? null : thread.threadState.waits.guard();
    return call != null && call.isPending();
  }

  /**
   * Whether a failed try that began at this tick has lasted through a standstill, so that what it
   * read before may have changed since.
   */
  static boolean outlastsStandstill(ScenarioThread self, int tick) {
    if (self.threadState == null || tick > self.threadState.waits.standstillTick) {
      return false;
    }
    self.threadState.waits.repeats |= tick > self.threadState.waits.quietTick;
    return true;
  }

  /** Is called before a thread stops after a failed try that began at this tick. */
  static void beforeWaiting(ScenarioThread self, int tick) {
    if (self.threadState != null && self.threadState.waits.pendingTick < tick) {
      self.threadState.waits.pendingTick = -1;
    }
  }

  /** The thread whose guard would expire if this is a standstill. */
  public @Nullable ScenarioThread firstToExpire() {
    ScenarioThread first = null;
    for (int id = 0; used && id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      if (waitsAs(thread, Timer.GUARD)
          && !expiresInVain(thread)
          && (first == null || deadlineOf(thread) < deadlineOf(first))) {
        first = thread;
      }
    }
    return first;
  }

  /** Whether a thread waits with a guard whose expiry only leads round a loop to it again. */
  public boolean expiresInVain(ScenarioThread thread) {
    TimedWaits waits = thread.threadState == null ? null : thread.threadState.waits;
    return waits != null
        && waits.repeats
        && waitsAs(thread, Timer.GUARD)
        && waits.expiredSites.contains(Objects.requireNonNull(waits.guard()).site)
        && !anyChangeSinceStandstill();
  }

  /** Whether a held wait ends before any guard. The choice not to hold it covers what follows. */
  public boolean heldWaitEndsFirst() {
    ScenarioThread first = holds.tracked ? firstToExpire() : null;
    for (int id = 0; holds.tracked && id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      if (waitsAs(thread, Timer.HELD)
          && (first == null || thread.threadState().waits.end < deadlineOf(first) - SLACK)) {
        return true;
      }
    }
    return false;
  }

  /** The refinement to make instead of letting a guard expire, if any. */
  public @Nullable Runnable refinementOfStandstill() {
    ScenarioThread first = mayHold() ? firstToExpire() : null;
    return first != null && time.latest() >= deadlineOf(first) - SLACK ? holds::track : null;
  }

  /** Wakes a thread, whose first step is then {@link #afterWaiting}. */
  public void expire(ScenarioThread first) {
    expiring = first;
    scheduler.wake(first);
  }

  /** Is called by a thread that has been woken. */
  void afterWaiting(ScenarioThread self) {
    if (self != expiring) {
      return;
    }
    expiring = null;
    long deadline = deadlineOf(self);
    boolean changed = anyChangeSinceStandstill();
    List<ScenarioThread> threads = new ArrayList<>();
    for (int id = 0; id < run.threadLimit(); id++) {
      if (run.thread(id).state != State.UNUSED) {
        threads.add(run.thread(id));
      }
    }
    operations.standstill(linker.engineSite(TraceEvent.GUARD_EXPIRES));
    standstills++;
    time.moveAllTo(deadline);
    for (ScenarioThread thread : threads) {
      passStandstill(thread, deadline, changed);
      scheduler.wake(thread);
    }
    scheduler.setAsideIfUnneeded();
  }

  private void passStandstill(ScenarioThread thread, long deadline, boolean changed) {
    TimedWaits waits = thread.threadState().waits;
    waits.standstillTick = thread.nextTick();
    waits.periodsAtStandstill = waits.periodsExpired;
    thread.nextTick();
    if (changed) {
      waits.quietTick = waits.standstillTick;
      waits.repeats = false;
      waits.expiredSites.clear();
    }
    if (thread == run.current()
        || (waitsAs(thread, Timer.GUARD) && deadlineOf(thread) <= deadline + TIE)) {
      Call call = Objects.requireNonNull(waits.guard());
      call.hasExpired = true;
      waits.expiredSites.add(call.site);
      waits.timer = Timer.DUE;
    } else if (waitsAs(thread, Timer.HELD)) {
      waits.timer = Timer.RELEASED;
    }
  }

  /** Awaitility's own thread has no such line, and the thread that waits for it makes the note. */
  private void noteAtLineOfTest() {
    SourceLines.ofUser(new Throwable().getStackTrace()).stream()
        .filter(line -> !TestCode.isAwaitility(line.className()))
        .findFirst()
        .ifPresent(line -> assumptions.note(Assumption.TIME_OUTS, line));
  }

  private boolean isPostponed(TimedWaits waits, long nanos) {
    return (isLong(nanos) && daemons.postponesExpiry())
        || (waits.isPeriod && periods.postponesRun());
  }

  private void chooseWhetherHeld(TimedWaits waits) {
    boolean held = false;
    if (holds.tracked && waits.end >= SHORTEST - SLACK && !phase.isAlone()) {
      time.requireOwnThread();
      memory.touch(
          heap.shadowOfOlder(System.class, -1).hiddenState(holds),
          linker.engineSite("read"),
          false);
      held = operations.choose(2, "wait outlasts a guard") == 1;
    }
    waits.timer = held ? Timer.HELD : waits.timer == Timer.RELEASED ? Timer.DUE : Timer.FREE;
  }

  private boolean isLong(long nanos) {
    return nanos >= SHORTEST - SLACK && !phase.isAside();
  }

  private boolean mayHold() {
    return !holds.tracked && run.script().isSearch();
  }

  private boolean anyChangeSinceStandstill() {
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      int tick = thread.state == State.UNUSED ? 0 : thread.threadState().waits.standstillTick;
      if (tick < 0 || (tick > 0 && thread.changes.anySince(tick))) {
        return true;
      }
    }
    return false;
  }

  private static boolean waitsAs(ScenarioThread thread, Timer timer) {
    return thread.state == State.WAITING
        && thread.threadState != null
        && thread.threadState.waits.timer == timer
        && thread.threadState.waits.pendingTick >= 0;
  }

  private static long deadlineOf(ScenarioThread thread) {
    return Objects.requireNonNull(thread.threadState().waits.guard()).deadline;
  }
}
