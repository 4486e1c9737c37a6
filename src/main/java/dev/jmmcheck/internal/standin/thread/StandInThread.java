package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.IntCell;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes the place of {@code java.lang.Thread}. A call of a method that it lacks is refused. */
public class StandInThread implements Runnable {
  private final @Nullable Runnable task;
  final StandInThreadGroup group;
  private final long id;
  private final boolean adopted;
  private final IntCell permit = new IntCell();

  private String name;
  private boolean daemon;
  private int priority = Thread.NORM_PRIORITY;
  private boolean started;
  private @Nullable UncaughtExceptionHandler handler;
  private @Nullable ClassLoader contextClassLoader;

  // Most scenarios never ask for these two, and then they are not touched and cost no executions.
  private volatile boolean interrupted;
  private volatile boolean ended;

  // These are only ever read. The event tells a replay that a feature is modelled.
  public volatile boolean queues;
  public volatile boolean waiters;
  public volatile boolean conditions;
  public volatile boolean delays;
  public volatile boolean pools;
  public volatile boolean vacancies;
  public volatile boolean stages;
  public volatile boolean handsOff;
  public volatile boolean shutdowns;
  volatile boolean workers;
  volatile boolean quiesces;
  volatile boolean steals;
  volatile boolean permits;
  volatile boolean cancels;
  private volatile boolean notifies;
  private volatile boolean changes;
  private volatile boolean counts;

  // The JDK's name and handler are volatile. These are in use once the scenario sets either.
  private volatile @Nullable String changedName;
  private volatile @Nullable UncaughtExceptionHandler changedHandler;

  // This is in use only where an unpark, or a look at the thread, may come before its start.
  private volatile boolean running;

  private boolean virtual;
  private boolean shutdownHook;

  /**
   * Whether its name is only for reports, as that of a virtual thread is unless it is given one.
   */
  private boolean nameless;

  StandInThreadLocal.@Nullable Entry locals;
  boolean wasLeftPermit;

  // Its part in fork/join pools: its queues, its innermost task, and the worker that it is adding.
  @Nullable TaskPool workerOf;
  @Nullable Submission lastSubmission;
  @Nullable Submission runningSubmission;
  int addedWorker;

  /** The JDK's striped counters reach this field by its name. */
  int threadLocalRandomProbe;

  /** Takes the place of the interface of this name in {@code Thread}. */
  public interface UncaughtExceptionHandler {
    void uncaughtException(StandInThread thread, Throwable thrown);
  }

  public StandInThread() {
    this(null, null, null, true);
  }

  public StandInThread(@Nullable Runnable task) {
    this(null, task, null, true);
  }

  public StandInThread(String name) {
    this(null, null, name, 0, true);
  }

  public StandInThread(@Nullable Runnable task, String name) {
    this(null, task, name, 0, true);
  }

  public StandInThread(@Nullable StandInThreadGroup group, @Nullable Runnable task) {
    this(group, task, null, true);
  }

  public StandInThread(@Nullable StandInThreadGroup group, String name) {
    this(group, null, name, 0, true);
  }

  public StandInThread(@Nullable StandInThreadGroup group, @Nullable Runnable task, String name) {
    this(group, task, name, 0, true);
  }

  public StandInThread(
      @Nullable StandInThreadGroup group, @Nullable Runnable task, String name, long stackSize) {
    this(group, task, name, stackSize, true);
  }

  public StandInThread(
      @Nullable StandInThreadGroup group,
      @Nullable Runnable task,
      String name,
      long stackSize,
      boolean inheritsLocals) {
    this(group, task, Objects.requireNonNull(name, "'name' is null"), inheritsLocals);
  }

  public StandInThread(
      @Nullable StandInThreadGroup group,
      @Nullable Runnable task,
      @Nullable String name,
      boolean inheritsLocals) {
    StandInThread parent = currentThread();
    long number = Intrinsics.nextThreadNumber();
    this.task = task;
    this.group = group != null ? group : parent.group;
    this.name = name != null ? name : "Thread-" + Intrinsics.nextThreadNameNumber();
    id = 2 * number + 2;
    adopted = false;
    daemon = parent.daemon;
    priority = parent.priority;
    contextClassLoader = parent.contextClassLoader;
    locals = inheritsLocals ? StandInThreadLocal.inherited(parent.locals) : null;
    Intrinsics.label(this, this.name);
  }

  /** Stands for the main thread, or one that {@code Threads.run} has started. */
  private StandInThread(long place) {
    task = null;
    group = StandInThreadGroup.MAIN;
    name = Intrinsics.threadName();
    id = 2 * place + 1;
    adopted = true;
    daemon = Intrinsics.isDaemon();
    started = true;
    contextClassLoader = StandInThread.class.getClassLoader();
    Intrinsics.label(this, name);
    Intrinsics.atEnd(this::end);
  }

  /** Stands for a daemon thread that is never started, since other threads run as it. */
  StandInThread(String name, long number) {
    task = null;
    group = StandInThreadGroup.MAIN;
    this.name = name;
    id = 2 * number + 2;
    adopted = true;
    daemon = true;
    contextClassLoader = StandInThread.class.getClassLoader();
    Intrinsics.label(this, name);
  }

  public static StandInThread currentThread() {
    return (StandInThread) Intrinsics.threadObject(StandInThread::new);
  }

  public static ThreadBuilder.OfPlatform ofPlatform() {
    return new ThreadSettings.Platform();
  }

  public static ThreadBuilder.OfVirtual ofVirtual() {
    return new ThreadSettings.Virtual();
  }

  public static StandInThread startVirtualThread(Runnable task) {
    return ofVirtual().start(task);
  }

  @Override
  public void run() {
    if (task != null) {
      task.run();
    }
  }

  public void start() {
    if (!usesMonitor()) {
      startOnce();
      return;
    }
    synchronized (this) {
      startOnce();
      // The first look may have been no event, if no thread had been started.
      var unused = usesMonitor();
    }
  }

  private void startOnce() {
    if (started) {
      // What this thread has seen of the other start depends on the monitor.
      FeatureHooks.requireThreadMonitors();
      throw new IllegalThreadStateException();
    }
    started = true;
    if (FeatureHooks.modelsStarts()) {
      running = true;
    }
    if (modelsList() && !virtual) {
      if (this instanceof StandInWorkerThread || name.startsWith(Workers.NAME_PREFIX)) {
        // The JDK's workers stay for a while when they have no task.
        FeatureHooks.noteUnlistedThread();
      }
      LiveThreads.add(this);
    }
    Intrinsics.start(this::live, this, Objects.requireNonNullElse(changedName(), name), daemon);
  }

  public final void join() throws InterruptedException {
    if (joinsByWaiting()) {
      synchronized (this) {
        while (isAlive()) {
          waitForEnd(Timeouts.FOREVER);
        }
      }
      return;
    }
    if (!hasStarted()) {
      return;
    }
    // The JDK's joiner of a virtual thread parks.
    boolean parks = virtual && Permits.beginWait();
    if (parks || FeatureHooks.modelsInterrupts() || !Intrinsics.knowsStartOf(this)) {
      FeatureHooks.requireEnds();
    }
    if (!FeatureHooks.modelsEnds()) {
      Intrinsics.join(this);
      return;
    }
    while (!ended) {
      throwIfInterrupted();
      if (parks) {
        Permits.park();
      }
    }
  }

  public final void join(long millis) throws InterruptedException {
    join(millis, 0);
  }

  public final void join(long millis, int nanos) throws InterruptedException {
    joinWithin(Timeouts.orForever(millis, nanos));
  }

  public final boolean join(Duration timeout) throws InterruptedException {
    if (!hasStarted()) {
      throw new IllegalThreadStateException("Thread not started");
    }
    long nanos = TimeUnit.NANOSECONDS.convert(timeout);
    return nanos <= 0 ? !isAlive() : joinWithin(nanos);
  }

  public final boolean isAlive() {
    FeatureHooks.requireEnds();
    return hasStarted() && !ended;
  }

  public Thread.State getState() {
    if (!hasStarted()) {
      return Thread.State.NEW;
    } else if (isCurrent()) {
      return Thread.State.RUNNABLE;
    }
    if (isAlive()) {
      throw Intrinsics.refuse(
          "java.lang.Thread.getState cannot be checked: the state of a live thread is not modelled; have the thread tell its state through a latch or a volatile field");
    }
    return Thread.State.TERMINATED;
  }

  /** Code asks for its own to find its caller, and counts on the first frame being this method. */
  public StackTraceElement[] getStackTrace() {
    if (!isCurrent()) {
      throw Intrinsics.refuse(
          "java.lang.Thread.getStackTrace cannot be checked: the stack of another thread is not modelled");
    }
    return Intrinsics.stackTrace();
  }

  public void interrupt() {
    FeatureHooks.requireInterrupts();
    interrupted = true;
    permit.setVolatile(1);
  }

  public boolean isInterrupted() {
    return seesInterrupt();
  }

  public static boolean interrupted() {
    if (!isCurrentInterrupted()) {
      return false;
    }
    currentThread().interrupted = false;
    return true;
  }

  public static void sleep(long millis) throws InterruptedException {
    sleep(millis, 0);
  }

  public static void sleep(long millis, int nanos) throws InterruptedException {
    sleepNanos(Timeouts.of(millis, nanos));
  }

  public static void sleep(Duration duration) throws InterruptedException {
    if (!duration.isNegative()) {
      sleepNanos(TimeUnit.NANOSECONDS.convert(duration));
    }
  }

  /** Every schedule is explored anyway. */
  @SuppressWarnings("NamedLikeContextualKeyword")
  public static void yield() {}

  /** The engine recognises a spin without being told. */
  public static void onSpinWait() {}

  public static int activeCount() {
    return currentThread().group.activeCount();
  }

  public static int enumerate(StandInThread[] threads) {
    return currentThread().group.enumerate(threads);
  }

  /** Registers a shutdown hook or takes it back, and says whether that was a change. */
  public static boolean setShutdownHook(StandInThread hook, boolean registered) {
    // The scenario cannot take this monitor.
    synchronized (hook.permit) {
      boolean before = hook.shutdownHook;
      hook.shutdownHook = registered;
      return before != registered;
    }
  }

  public static boolean holdsLock(Object object) {
    return Intrinsics.monitorHolds(Objects.requireNonNull(object)) > 0;
  }

  public final String getName() {
    String changed = changedName();
    return changed != null ? changed : nameless ? "" : name;
  }

  public final void setName(String name) {
    Objects.requireNonNull(name, "name cannot be null");
    FeatureHooks.requireThreadChanges();
    if (!usesMonitor()) {
      rename(name);
      return;
    }
    synchronized (this) {
      rename(name);
    }
  }

  public long getId() {
    return id;
  }

  public final long threadId() {
    return id;
  }

  public final boolean isVirtual() {
    return virtual;
  }

  public final boolean isDaemon() {
    return daemon;
  }

  public final void setDaemon(boolean daemon) {
    if (virtual && !daemon) {
      throw new IllegalArgumentException("a virtual thread is always a daemon");
    }
    if (started && isAlive()) {
      throw new IllegalThreadStateException();
    }
    this.daemon = daemon;
  }

  public final int getPriority() {
    return priority;
  }

  public final void setPriority(int priority) {
    if (priority < Thread.MIN_PRIORITY || priority > Thread.MAX_PRIORITY) {
      throw new IllegalArgumentException();
    }
    this.priority = virtual ? Thread.NORM_PRIORITY : priority;
  }

  public final @Nullable StandInThreadGroup getThreadGroup() {
    return hasEnded() ? null : group;
  }

  public @Nullable ClassLoader getContextClassLoader() {
    return contextClassLoader;
  }

  public void setContextClassLoader(@Nullable ClassLoader loader) {
    contextClassLoader = loader;
  }

  public @Nullable UncaughtExceptionHandler getUncaughtExceptionHandler() {
    return hasEnded()
        ? null
        : Objects.requireNonNullElse(modelsChanges() ? changedHandler : handler, group);
  }

  public void setUncaughtExceptionHandler(@Nullable UncaughtExceptionHandler handler) {
    FeatureHooks.requireThreadChanges();
    if (modelsChanges()) {
      changedHandler = handler;
    } else {
      this.handler = handler;
    }
  }

  public static @Nullable UncaughtExceptionHandler getDefaultUncaughtExceptionHandler() {
    return StandInThreadGroup.DefaultHandler.handler;
  }

  public static void setDefaultUncaughtExceptionHandler(
      @Nullable UncaughtExceptionHandler handler) {
    StandInThreadGroup.DefaultHandler.handler = handler;
  }

  @Override
  public String toString() {
    String shown = getName();
    if (virtual) {
      return "VirtualThread[#" + id + (shown.isEmpty() ? "" : "," + shown) + "]";
    }
    String number = Intrinsics.jdkVersion() >= 19 ? "#" + id + "," : "";
    return "Thread[" + number + shown + "," + priority + "," + group.getName() + "]";
  }

  public static boolean isCurrentInterrupted() {
    return FeatureHooks.modelsInterrupts() && currentThread().interrupted;
  }

  public static void throwIfInterrupted() throws InterruptedException {
    if (interrupted()) {
      throw new InterruptedException();
    }
  }

  static void sleepNanos(long nanos) throws InterruptedException {
    Intrinsics.startTimer(nanos, true);
    do {
      throwIfInterrupted();
    } while (Timeouts.isForever(nanos) || Timeouts.isPending());
    Intrinsics.passTime(nanos);
  }

  @SuppressWarnings("ReferenceEquality") // A subclass may override equals.
  private boolean isCurrent() {
    return this == currentThread();
  }

  /** Reads the flag itself, since a subclass may override {@link #isInterrupted}. */
  final boolean seesInterrupt() {
    return FeatureHooks.modelsInterrupts() && interrupted;
  }

  /** Finding no permit is the time-out, so that needs no choice of its own. */
  final void park(long nanos) {
    boolean timed = !Timeouts.isForever(nanos);
    if (timed) {
      Timeouts.start(nanos);
    }
    while (!permit.compareAndSet(1, 0) && !seesInterrupt()) {
      if (timed && !Timeouts.isPending()) {
        Intrinsics.timeOut(nanos);
        return;
      }
    }
  }

  final void becomeVirtual(boolean named) {
    virtual = true;
    nameless = !named;
    if (nameless) {
      name = "VirtualThread-" + (id / 2 - 1);
      Intrinsics.label(this, name);
    }
    priority = Thread.NORM_PRIORITY;
  }

  final void markStarted() {
    started = true;
  }

  final void dropPermit() {
    var unused = permit.compareAndSet(1, 0);
  }

  final void givePermit() {
    permit.setOpaque(1);
  }

  /** The JVM keeps no permit for a thread that has not started. */
  final void unpark() {
    Intrinsics.noteUnpark();
    if (!adopted && !Intrinsics.knowsStartOf(this)) {
      FeatureHooks.requireStarts();
      if (!running) {
        return;
      }
    }
    permit.setVolatile(1);
  }

  private boolean joinWithin(long nanos) throws InterruptedException {
    if (Timeouts.isForever(nanos)) {
      join();
    } else if (joinsByWaiting()) {
      synchronized (this) {
        // A notify that is meant for another thread sends this one round again.
        while (isAlive() && waitForEnd(nanos) == WaitSet.End.SIGNALLED) {}
        return !isAlive();
      }
    } else {
      Timeouts.start(nanos);
      while (isAlive()) {
        throwIfInterrupted();
        if (!Timeouts.isPending()) {
          return Timeouts.expire(nanos);
        }
      }
    }
    return true;
  }

  /** The plain field would not do for a thread that has not heard of the start. */
  private boolean hasStarted() {
    if (adopted || Intrinsics.knowsStartOf(this)) {
      return true;
    }
    FeatureHooks.requireStartsInSearch();
    return FeatureHooks.modelsStarts() ? running : started;
  }

  private @Nullable String changedName() {
    return modelsChanges() ? changedName : null;
  }

  final boolean modelsList() {
    return FeatureHooks.modelsThreadList() && !counts;
  }

  private boolean modelsChanges() {
    return FeatureHooks.modelsThreadChanges() && !changes;
  }

  private void rename(String newName) {
    if (modelsChanges()) {
      changedName = newName;
      return;
    }
    // Saved traces have the plain writes.
    name = newName;
    if (nameless) {
      nameless = false;
    }
  }

  private WaitSet.End waitForEnd(long nanos) throws InterruptedException {
    throwIfInterrupted();
    return WaitSet.await(this, this, nanos);
  }

  private boolean joinsByWaiting() {
    return !virtual && usesMonitor();
  }

  /**
   * The JDK starts, renames, joins and ends a thread under its monitor. That shows only to a
   * scenario that takes the monitor too, or starts the thread twice.
   */
  private boolean usesMonitor() {
    return FeatureHooks.modelsThreadMonitors() && !notifies;
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean hasEnded() {
    return this != currentThread() && started && !isAlive();
  }

  private void live() {
    try {
      run();
    } catch (AssertionError failure) {
      // A handler that only logs must not turn a failed assertion into "verified".
      throw failure;
    } catch (Throwable thrown) {
      Objects.requireNonNull(getUncaughtExceptionHandler()).uncaughtException(this, thrown);
    }
    end();
  }

  final void end() {
    if (modelsList() && !virtual && !adopted) {
      LiveThreads.remove(this);
    }
    if (!joinsByWaiting()) {
      announceEnd();
      return;
    }
    synchronized (this) {
      announceEnd();
      notifyAll();
    }
  }

  private void announceEnd() {
    if (FeatureHooks.modelsEnds()) {
      ended = true;
    }
  }
}
