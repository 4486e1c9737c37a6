package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.classes.Substitutes;
import dev.jmmcheck.internal.runtime.heap.Labels;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.link.Throwables;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.trace.Assumption;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.CountedCompleter;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What stand-ins ask of the engine because Java cannot express it. */
public final class Intrinsics {
  private Intrinsics() {}

  /**
   * Starts a thread.
   *
   * @param threadObject what {@link #threadObject} gives on the new thread
   */
  public static void start(Runnable task, Object threadObject, String name, boolean daemon) {
    Hooks.recordable().threadObjects.start(task, threadObject, name, daemon);
  }

  /** Whether the thread has surely been started, as {@link #join} needs. */
  public static boolean knowsStartOf(Object threadObject) {
    Execution execution = Hooks.recordable();
    // In a recording only the main thread starts others, so its answer depends on no other thread.
    if (execution.run.current().id != 0) {
      execution.phase.noteUnrecordable();
    }
    return execution.threadObjects.startedAs(threadObject) != null;
  }

  /** Loops until a thread has ended, which then happens before the caller's next step. */
  public static void join(Object threadObject) {
    Execution execution = Hooks.recordable();
    ScenarioThread joined = Objects.requireNonNull(execution.threadObjects.startedAs(threadObject));
    execution.threadOperations.join(joined, execution.linker.engineSite("join"));
  }

  /**
   * The stand-in of the current thread.
   *
   * @param maker makes it if there is none yet, from a number that no other thread has
   */
  public static Object threadObject(LongFunction<Object> maker) {
    return Hooks.recordable().threadObjects.current(maker);
  }

  /** Makes another object the stand-in of the current thread. */
  public static void become(Object threadObject, String name) {
    Hooks.execution().threadObjects.become(threadObject, name);
  }

  public static String threadName() {
    ScenarioThread self = Hooks.recordable().run.current();
    // A thread's number in the graph depends on the order of the search.
    return self.parent == null ? "main" : "thread-" + (self.rank + 1);
  }

  public static int jdkVersion() {
    return Runtime.version().feature();
  }

  public static StackTraceElement[] stackTrace() {
    var own = new StackTraceElement("java.lang.Thread", "getStackTrace", "Thread.java", -1);
    return Stream.concat(
            Stream.of(own),
            Stream.of(SourceLines.withoutEngine(new Throwable().getStackTrace()))
                .dropWhile(frame -> Names.isStandIn(frame.getClassName())))
        .toArray(StackTraceElement[]::new);
  }

  public static boolean isDaemon() {
    return Hooks.recordable().run.current().daemon;
  }

  public static long nextThreadNumber() {
    return Hooks.recordable().threadObjects.nextNumber();
  }

  public static long nextThreadNameNumber() {
    return Hooks.recordable().threadObjects.nextNameNumber();
  }

  /** Has the current thread run something when it ends normally. */
  public static void atEnd(Runnable action) {
    Hooks.recordable().run.current().threadState().atEnd = action;
  }

  /** Gives an object the name by which reports call it. */
  public static void label(Object object, String name) {
    Labels labels = Hooks.recordable().phase.labels();
    if (labels != null) {
      labels.noteName(object, name);
    }
  }

  /** Has reports call a shortcut by the name of the object that it works for. */
  public static void labelAs(Object shortcut, Object owner) {
    Labels labels = Hooks.execution().phase.labels();
    if (labels != null) {
      labels.noteOwner(shortcut, owner);
    }
  }

  /** Whether an object is of one of the JDK's copied classes, and of no subclass of the user's. */
  public static boolean isOfJdkClass(Object object) {
    return Names.origin(object.getClass().getName()) == Origin.JDK;
  }

  /** Whether a subclass of the user's declares the method of this name and descriptor. */
  public static boolean overrides(Object object, String method) {
    ClassInfo type = Hooks.execution().linker.program.outline(object.getClass());
    return type == null || Names.origin(type.resolveMethod(method).name) != Origin.JDK;
  }

  /** A point in the current thread's run, for {@link #hasChangedSince}. */
  public static int nextTick() {
    return Hooks.execution().run.current().nextTick();
  }

  /** Whether the current thread has since changed an object that there was then. */
  public static boolean hasChangedSince(int tick) {
    return Hooks.execution().run.current().changes.anySince(tick);
  }

  /** Returns false only if an interruptible caller has to look for an interrupt again. */
  public static boolean lock(Object mutex, boolean interruptible) {
    return Hooks.execution().locks.lock(mutex, interruptible);
  }

  public static boolean tryLock(Object mutex) {
    return Hooks.execution().locks.tryLock(mutex);
  }

  public static boolean isLocked(Object mutex) {
    return Hooks.execution().locks.isLocked(mutex);
  }

  public static void unlock(Object mutex) {
    Hooks.execution().locks.unlock(mutex);
  }

  /** Whether the wait that the current thread is about to begin ends for no reason. */
  public static boolean wakesSpuriously() {
    return Hooks.execution().threadObjects.wakesSpuriously();
  }

  public static long readClock() {
    return Hooks.execution().time.read();
  }

  public static void passTime(long nanos) {
    Hooks.execution().guards.passTime(nanos);
  }

  /** The same for a wait that times out, which a report then shows. */
  public static void timeOut(long nanos) {
    Hooks.execution().guards.timeOut(nanos);
  }

  /** Begins a timed wait or a sleep. */
  public static void startTimer(long nanos, boolean sleeps) {
    Hooks.execution().guards.startTimer(nanos, sleeps);
  }

  /** Whether that wait may not time out yet. */
  public static boolean isTimerPending() {
    return Hooks.execution().guards.isPending();
  }

  /** Returns each number below {@code options} in some execution. A fair run takes 0 in the end. */
  public static int choose(int options, String operation) {
    return Hooks.execution().threadOperations.choose(options, operation);
  }

  /** Notes, with the line of the user's call, that no other number of processors is explored. */
  public static void noteProcessors() {
    AssumptionHooks.note(Assumption.PROCESSORS);
  }

  /** The same for the timing of the clock, which the user's code is about to read. */
  public static void noteClock() {
    AssumptionHooks.readClock();
  }

  /** The same for a value that comes from outside the heap. */
  public static void noteOutsideState() {
    AssumptionHooks.note(Assumption.OUTSIDE_STATE);
  }

  /** The same for a shutdown hook, which is never run. */
  public static void noteShutdownHook() {
    AssumptionHooks.note(Assumption.SHUTDOWN_HOOK);
  }

  /** The same for the sequence of random numbers. */
  public static void noteRandom() {
    AssumptionHooks.note(Assumption.RANDOM);
  }

  /** Returns each number below {@code options} in some execution, or -1 if they are too many. */
  public static int draw(long options) {
    return Hooks.execution().draws.draw(options);
  }

  /** A random number from a fixed sequence, with the note that says so. */
  public static long randomBits() {
    noteRandom();
    return Hooks.execution().draws.nextBits();
  }

  /** How many numbers the thread has drawn from {@code ThreadLocalRandom} before this one. */
  public static long countLocalDraw() {
    return Hooks.execution().draws.countLocalDraw();
  }

  /** Makes an object whose constructor writes to nothing else. */
  public static Object makeWithoutChanges(Supplier<Object> maker) {
    return Hooks.execution().run.current().makeWithoutChanges(maker);
  }

  /** Precedes the gift of a thread's permit. */
  public static void noteUnpark() {
    Hooks.execution().backOffs.noteUnpark();
  }

  public static void requestCollection() {
    Hooks.execution().weakReferences.requestCollection();
  }

  /** Drops the executions in which the condition is false. */
  public static void assume(boolean condition) {
    if (!condition) {
      throw Hooks.execution().blocking.failAssumption();
    }
  }

  /** How often the current thread has entered an object's monitor without leaving it. */
  public static int monitorHolds(Object object) {
    return Hooks.execution().monitors.holds(object);
  }

  /** Leaves a monitor and enters it again, as a wait does that nobody ends. */
  public static void leaveMonitorBriefly(Object monitor) {
    Hooks.execution().waitSets.leaveBriefly(monitor);
  }

  /** Joins the wait set of an object or a condition, and leaves the monitor. */
  public static void enterWaitSet(Object monitor, Object set, Object waiter) {
    Hooks.execution().waitSets.enter(monitor, set, waiter);
  }

  /**
   * Enters the monitor again, and says whether the waiter had still not been taken from the set.
   */
  public static boolean returnFromWaitSet(Object monitor, Object set, Object waiter, int holds) {
    return Hooks.execution().waitSets.comeBack(monitor, set, waiter, holds);
  }

  public static int waitSetSize(Object set) {
    return Hooks.execution().waitSets.waitersOf(set).size();
  }

  public static Object takeFromWaitSet(Object set, int index) {
    return Hooks.execution().waitSets.waitersOf(set).remove(index);
  }

  /**
   * The one VarHandle of a field, or of an array type's elements if there is no name. Only a handle
   * that has come from here can be used.
   */
  public static VarHandle handle(Class<?> holder, @Nullable String name, VarHandle made) {
    return Hooks.execution().addresses.handle(holder, name, made);
  }

  /** The handle of the same variable that does, or does not, demand the exact types of a call. */
  public static VarHandle variantOf(VarHandle handle, boolean exact) {
    return Hooks.execution().addresses.variantOf(handle, exact);
  }

  /** The class whose code has called the stand-in. */
  public static Class<?> caller() {
    return SourceLines.callerOfStandIn();
  }

  public static StackWalker.StackFrame[] framesOf(StackWalker walker) {
    return SourceLines.framesOfThread(walker);
  }

  /** The offset by which Unsafe reaches a field. The base of a static field is its class. */
  public static long offsetOf(Class<?> holder, String name) {
    return Hooks.execution().addresses.offsetOf(holder, name);
  }

  public static int arrayBaseOffset(Class<?> arrayType) {
    return (int) RawMemory.JVM.arrayBaseOffset(arrayType);
  }

  public static int arrayIndexScale(Class<?> arrayType) {
    return RawMemory.JVM.arrayIndexScale(arrayType);
  }

  public static Class<?> forName(String name, boolean initialize, @Nullable ClassLoader loader)
      throws ClassNotFoundException {
    return Hooks.execution().classesByName.forName(name, initialize, loader);
  }

  /** Takes an object that the JDK has just made as the current thread's, and returns it. */
  public static Object adopt(Object made) {
    return Hooks.execution().classesByName.adopt(made);
  }

  /** An object whose fields have their default values. */
  public static Object allocateInstance(Class<?> type) throws InstantiationException {
    return Hooks.execution().classesByName.allocate(type);
  }

  /** The name of a class, or of the one that it is a substitute for. */
  public static String originalName(Class<?> type) {
    return type.isHidden() ? type.getName() : Names.original(type.getName());
  }

  /** The class of an object or, for a shortcut, of the one that it takes the place of. */
  public static Class<?> apparentClassOf(Object object) throws ClassNotFoundException {
    Class<?> type = object.getClass();
    String replaced = Substitutes.replacedByShortcut(type.getName());
    return replaced == null ? type : Class.forName(replaced, false, type.getClassLoader());
  }

  /** Calls a method without parameters of a {@code ForkJoinTask} that interpreted code has made. */
  public static @Nullable Object callRealTask(Object task, String method) {
    try {
      return Hooks.execution().foreign.realTasks.call(task, method);
    } catch (Throwable thrown) {
      throw rethrow(thrown);
    }
  }

  public static boolean isRealCompleter(Object task) {
    return task instanceof CountedCompleter<?>;
  }

  /** Throws any throwable, though it is not declared. */
  public static Error rethrow(Throwable thrown) {
    return Throwables.rethrow(thrown);
  }

  /** Ends the check with a message, after the line of the user's call. */
  public static Error refuse(String message) {
    Execution execution = Hooks.execution();
    return execution.termination.refuse(execution.linker.engineSite("refuse"), message);
  }
}
