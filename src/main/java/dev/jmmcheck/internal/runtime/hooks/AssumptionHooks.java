package dev.jmmcheck.internal.runtime.hooks;

import static dev.jmmcheck.internal.runtime.jvm.RawMemory.JVM;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.sync.Time;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What {@code AssumptionMarker} has rewritten code call, so that a result names what it assumed.
 */
public final class AssumptionHooks {
  private static final long CAUSE = JVM.objectFieldOffset(Throwable.class, "cause");

  /** Causes can form a cycle. */
  private static final int MAX_CAUSES = 16;

  private AssumptionHooks() {}

  public static void readClock() {
    Hooks.execution().time.noteReader();
    note(Assumption.CLOCK);
  }

  /** Precedes a wait that tells the user's code how much of its time is left. */
  public static void readTimeLeft() {
    note(Assumption.CLOCK);
  }

  /** Takes the place of {@code lcmp} in a class that reads the clock. */
  public static int compareTimes(long first, long second, int site) {
    Hooks.execution().time.compared(first - second, site);
    return Long.compare(first, second);
  }

  public static void readThreadId() {
    note(Assumption.THREAD_ID);
  }

  public static void readWeakly() {
    Hooks.execution().weakReferences.noteRead();
    note(Assumption.WEAK_REFERENCE);
  }

  public static void keepReachable(@Nullable Object referent) {
    Hooks.execution().weakReferences.keepReachable(referent);
  }

  /** Precedes the user's request for a hash code, which may be made of identity hashes. */
  public static void beginHash() {
    ThreadState state = state();
    if (state.hashRequests++ == 0) {
      state.identityHashesBefore = identityHashesUsed();
    }
  }

  public static void endHash() {
    ThreadState state = state();
    state.hashRequests--;
    if (state.identityHashesBefore != identityHashesUsed()) {
      note(Assumption.IDENTITY_HASH);
    }
  }

  public static int identityHashesUsed() {
    return Hooks.execution().hashOrder.identityHashesUsed();
  }

  public static void iterate(@Nullable Object collection) {
    Hooks.recordable().hashOrder.iterate(collection);
  }

  public static void scan(Object map, @Nullable Object @Nullable [] table) {
    Hooks.execution().hashOrder.scan(map, table);
  }

  /**
   * Follows the hashing of a key at which a concurrent map is to change, and passes the hash on.
   */
  @SuppressWarnings("ReferenceEquality")
  public static int changeAt(int usedBefore, int hash, Object map) {
    Execution execution = Hooks.execution();
    ThreadState state = execution.run.current().threadState;
    boolean nested = state != null && state.mapWithLockedBin == map;
    execution.hashOrder.change(map, hash, identityHashesUsed() != usedBefore, nested);
    return hash;
  }

  /** Precedes the call of a function under the lock of a concurrent map's bin. */
  public static void enterBin(Object map) {
    ThreadState state = state();
    if (state.mapWithLockedBin == null) {
      state.mapWithLockedBin = map;
      state.binPosition = Hooks.execution().run.current().position;
    }
  }

  /** A function can wait for another thread only by a read or a lock. */
  @SuppressWarnings("ReferenceEquality")
  public static void leaveBin(Object map) {
    Execution execution = Hooks.execution();
    ScenarioThread self = execution.run.current();
    ThreadState state = self.threadState();
    if (state.mapWithLockedBin == map) {
      state.mapWithLockedBin = null;
    }
    Graph graph = execution.run.graph();
    for (int i = state.binPosition; i < self.position && execution.hashOrder.isMarked(map); i++) {
      int shape = graph.shape(graph.eventAt(self.id, i));
      if (Shape.kind(shape) != EventKind.WRITE && Shape.update(shape) != Update.ADD) {
        execution.hashOrder.mayHaveWaitedIn(map);
        return;
      }
    }
  }

  /** Precedes the user's question for the delay of a task, which may be answered by the clock. */
  public static void beginDelayQuery() {
    ThreadState state = state();
    state.clockTickBeforeQuery = state.clockTick;
  }

  public static void endDelayQuery() {
    ThreadState state = state();
    if (state.clockTickBeforeQuery != state.clockTick) {
      readClock();
    }
  }

  /** A task that is due before an older one would not be, had it been scheduled after a pause. */
  public static void compareScheduled(Object task, @Nullable Object other) {
    if (other != null
        && other.getClass() == task.getClass()
        && compare(task, other, "time") * compare(task, other, "sequenceNumber") < 0
        && Hooks.execution().assumptions.wants(Assumption.CLOCK)
        && !SourceLines.ofUser(new Throwable().getStackTrace()).isEmpty()) {
      note(Assumption.CLOCK);
    }
  }

  /** Precedes a random draw that says how long to sleep. */
  public static void beginDelay() {
    state().drawsDelay = true;
  }

  public static void endDelay() {
    state().drawsDelay = false;
  }

  /** Precedes a guarded wait, or a guarded call of a method that does nothing but wait. */
  public static void enterGuard() {
    state().guardsWait = true;
  }

  public static void leaveGuard() {
    state().guardsWait = false;
  }

  /** Ends the guard if a field's value would take the thread out of the loop after the wait. */
  public static void testExit(
      @Nullable Object holder, Class<?> owner, String name, boolean ifZero) {
    RunState run = Hooks.execution().run;
    if (run.script().hasMoreFor(run.current())) {
      // An earlier run has made the test, and now real memory may be ahead of the thread.
      return;
    }
    Linker linker = Hooks.execution().linker;
    FieldRef named = Objects.requireNonNull(linker.program.outline(owner)).findField(name);
    if (named == null
        || !named.owner().isRewritten()
        || mayBe(ifZero, holder, linker.field(named))) {
      leaveGuard();
    }
  }

  public static void waitNanosUnguarded(long nanos) {
    if (nanos > Time.LONGEST_TIME_OUT) {
      waitUnguarded();
    }
    leaveGuard();
  }

  public static void waitMillisUnguarded(long millis) {
    waitNanosUnguarded(millis == 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(millis));
  }

  public static void waitUnguarded() {
    noteWait(Hooks.execution().threadObjects.exploresSpuriousWakeups());
  }

  /** A timed await never wakes up spuriously, whatever the options. */
  public static void awaitTimedUnguarded() {
    noteWait(false);
  }

  /** Is shown what a future, a pool or a thread has caught, and may keep. */
  public static void caughtByLibrary(Object thrown) {
    Execution execution = Hooks.execution();
    Object cause = thrown;
    for (int i = 0; i < MAX_CAUSES && cause != null && !(cause instanceof AssertionError); i++) {
      // The scenario's own getCause is not run behind its back.
      cause =
          Program.hasDefined(cause.getClass())
              ? JVM.getReference(cause, CAUSE)
              : ((Throwable) cause).getCause();
    }
    if (cause instanceof AssertionError failure
        && execution.assumptions.wants(Assumption.SWALLOWED_ASSERTION)) {
      List<SourceLine> lines = SourceLines.ofUser(failure.getStackTrace());
      if (lines.isEmpty()) {
        note(Assumption.SWALLOWED_ASSERTION);
      } else {
        execution.assumptions.note(Assumption.SWALLOWED_ASSERTION, lines.get(0));
      }
    }
  }

  /** Notes an assumption at the line of the user's call. */
  static void note(Assumption assumption) {
    Execution execution = Hooks.execution();
    if (execution.assumptions.wants(assumption)) {
      execution.assumptions.note(assumption, execution.linker.engineSite("assume"));
    }
  }

  private static void noteWait(boolean explored) {
    ThreadState state = state();
    if (!explored && !state.guardsWait) {
      note(Assumption.SPURIOUS_WAKEUP);
    }
    state.guardsWait = false;
  }

  /** Looks at real memory, so that there is no event. */
  private static boolean mayBe(boolean zero, @Nullable Object holder, LinkedField field) {
    ClassState owner = field.staticOwner;
    if (owner != null && owner.phase == ClassState.Phase.UNUSED) {
      // Its statics are still those of the last run.
      return zero || owner.info.hasInitializer();
    }
    Object base = owner == null ? holder : owner.storageOf(field);
    return base == null
        || zero
            == (field.type == ValueType.REFERENCE
                ? JVM.getReference(base, field.offset) == null
                : JVM.getBits(base, field.offset, field.type) == 0);
  }

  private static int compare(Object first, Object second, String field) {
    long offset = JVM.objectFieldOffset(first.getClass(), field);
    return Long.signum(
        JVM.getBits(first, offset, ValueType.LONG) - JVM.getBits(second, offset, ValueType.LONG));
  }

  private static ThreadState state() {
    return Hooks.execution().run.current().threadState();
  }
}
