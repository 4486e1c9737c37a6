package dev.jmmcheck.internal.standin.thread;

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
  private final StandInThreadGroup group;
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

  // These are only ever read; see Shortcuts.
  public volatile boolean queues;
  public volatile boolean pools;

  // These two are in use only where an unpark may come before a start, or a thread is waited on.
  private volatile boolean running;
  private volatile boolean notifies;

  boolean virtual;
  StandInThreadLocal.@Nullable Entry locals;
  long randomDraws;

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
    this.name = name != null ? name : "Thread-" + number;
    id = 2 * number + 2;
    adopted = false;
    daemon = parent.daemon;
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
    if (started) {
      throw new IllegalThreadStateException();
    }
    started = true;
    if (Intrinsics.modelsStarts()) {
      running = true;
    }
    Intrinsics.start(this::live, this, name, daemon);
  }

  public final void join() throws InterruptedException {
    if (!started) {
      return;
    }
    if (joinsByWaiting()) {
      while (isAlive()) {
        ObjectCalls.wait(this);
      }
      return;
    }
    if (Intrinsics.modelsInterrupts() || !Intrinsics.knowsStartOf(this)) {
      Intrinsics.requireEnds();
    }
    if (!Intrinsics.modelsEnds()) {
      Intrinsics.join(this);
      return;
    }
    while (!ended) {
      throwIfInterrupted();
    }
  }

  public final void join(long millis) throws InterruptedException {
    join(millis, 0);
  }

  public final void join(long millis, int nanos) throws InterruptedException {
    joinWithin(Timeouts.orForever(millis, nanos));
  }

  public final boolean join(Duration timeout) throws InterruptedException {
    if (!started) {
      throw new IllegalThreadStateException("Thread not started");
    }
    return joinWithin(TimeUnit.NANOSECONDS.convert(timeout));
  }

  public final boolean isAlive() {
    Intrinsics.requireEnds();
    return started && !ended;
  }

  public Thread.State getState() {
    if (!started) {
      return Thread.State.NEW;
    }
    if (isAlive()) {
      throw Intrinsics.refuse(
          "java.lang.Thread.getState cannot be checked: the state of a live thread is not modelled");
    }
    return Thread.State.TERMINATED;
  }

  public void interrupt() {
    Intrinsics.requireInterrupts();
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
    sleepNanos(TimeUnit.NANOSECONDS.convert(duration));
  }

  /** Every schedule is explored anyway. */
  @SuppressWarnings("NamedLikeContextualKeyword")
  public static void yield() {}

  /** The engine recognises a spin without being told. */
  public static void onSpinWait() {}

  public static boolean holdsLock(Object object) {
    return Intrinsics.monitorHolds(Objects.requireNonNull(object)) > 0;
  }

  public final String getName() {
    return name;
  }

  public final void setName(String name) {
    this.name = Objects.requireNonNull(name, "name cannot be null");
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
    this.priority = priority;
  }

  public final StandInThreadGroup getThreadGroup() {
    return group;
  }

  public @Nullable ClassLoader getContextClassLoader() {
    return contextClassLoader;
  }

  public void setContextClassLoader(@Nullable ClassLoader loader) {
    contextClassLoader = loader;
  }

  public UncaughtExceptionHandler getUncaughtExceptionHandler() {
    return Objects.requireNonNullElse(handler, group);
  }

  public void setUncaughtExceptionHandler(@Nullable UncaughtExceptionHandler handler) {
    this.handler = handler;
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
    return "Thread[" + name + "," + priority + "," + group.getName() + "]";
  }

  public static boolean isCurrentInterrupted() {
    return Intrinsics.modelsInterrupts() && currentThread().interrupted;
  }

  public static void throwIfInterrupted() throws InterruptedException {
    if (interrupted()) {
      throw new InterruptedException();
    }
  }

  static void sleepNanos(long nanos) throws InterruptedException {
    do {
      throwIfInterrupted();
    } while (Timeouts.isForever(nanos));
    Intrinsics.passTime(nanos);
  }

  /** Reads the flag itself, since a subclass may override {@link #isInterrupted}. */
  final boolean seesInterrupt() {
    return Intrinsics.modelsInterrupts() && interrupted;
  }

  /** Finding no permit is the time-out, so that needs no choice of its own. */
  final void park(long nanos) {
    while (!permit.compareAndSet(1, 0) && !seesInterrupt()) {
      if (!Timeouts.isForever(nanos)) {
        Intrinsics.passTime(nanos);
        return;
      }
    }
  }

  /** The JVM keeps no permit for a thread that has not started. */
  final void unpark() {
    if (!adopted && !Intrinsics.knowsStartOf(this)) {
      Intrinsics.requireStarts();
      if (!running) {
        return;
      }
    }
    permit.setVolatile(1);
  }

  private boolean joinWithin(long nanos) throws InterruptedException {
    if (Timeouts.isForever(nanos)) {
      join();
    } else if (isAlive()) {
      if (joinsByWaiting()) {
        TimeUnitCalls.timedWait(TimeUnit.NANOSECONDS, this, nanos);
        return !isAlive();
      }
      sleepNanos(nanos);
      return false;
    }
    return true;
  }

  /** The JDK's join waits on the thread's monitor, which matters if the caller holds that. */
  private boolean joinsByWaiting() {
    return Intrinsics.monitorHolds(this) > 0 && !virtual;
  }

  private void live() {
    try {
      run();
    } catch (AssertionError failure) {
      // A handler that only logs must not turn a failed assertion into "verified".
      throw failure;
    } catch (Throwable thrown) {
      getUncaughtExceptionHandler().uncaughtException(this, thrown);
    }
    end();
  }

  private void end() {
    if (!Intrinsics.modelsLastNotify()) {
      announceEnd();
      return;
    }
    // The event tells a replay to take the monitor too.
    var unused = notifies;
    synchronized (this) {
      announceEnd();
      notifyAll();
    }
  }

  private void announceEnd() {
    if (Intrinsics.modelsEnds()) {
      ended = true;
    }
  }
}
