package dev.jmmcheck.internal.runtime;

import java.lang.invoke.VarHandle;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What stand-ins ask of the engine because Java cannot express it. */
public final class Intrinsics {
  private Intrinsics() {}

  /**
   * Starts a thread.
   *
   * @param threadObject what {@link #threadObject} gives on the new thread
   * @return a token for {@link #join}
   */
  public static Object start(
      Runnable task, Object threadObject, @Nullable String name, boolean daemon) {
    Execution execution = Hooks.execution();
    Strand started = execution.threads.start(task, execution.linker.engineSite("start"));
    started.threadObject = threadObject;
    started.name = name;
    started.daemon = daemon;
    execution.events.setAsideIfUnneeded();
    return started;
  }

  /** Waits until a thread has ended, which then happens before the caller's next step. */
  public static void join(Object token) {
    Execution execution = Hooks.execution();
    execution.threads.join((Strand) token, execution.linker.engineSite("join"));
  }

  /** The stand-in of the current thread, or null if it has none yet. */
  public static @Nullable Object threadObject() {
    Execution execution = Hooks.execution();
    execution.statics.requireOrder();
    return execution.current.threadObject;
  }

  public static void setThreadObject(Object threadObject) {
    Hooks.execution().current.threadObject = threadObject;
  }

  /** Returns each number below {@code options} in some execution. A fair run takes 0 in the end. */
  public static int choose(int options, String operation) {
    Execution execution = Hooks.execution();
    return execution.threads.choose(options, execution.linker.engineSite(operation));
  }

  /** Says that the caller is about to get a value by which its thread differs from any other. */
  public static void dependOnThreadIdentity() {
    Execution execution = Hooks.execution();
    execution.copies.revealIdentityOf(execution.current);
  }

  /** Drops the executions in which the condition is false. */
  public static void assume(boolean condition) {
    if (!condition) {
      throw Hooks.execution().waits.failAssumption();
    }
  }

  /** How often the current thread has entered an object's monitor without leaving it. */
  public static int monitorHolds(Object object) {
    return Hooks.execution().monitors.holds(object);
  }

  /**
   * Leaves a monitor that many times. The caller must enter it again before any loop goes round.
   */
  public static void unlock(Object object, int holds) {
    Execution execution = Hooks.execution();
    execution.monitors.unlock(object, execution.linker.engineSite("unlock"), holds);
  }

  public static void lock(Object object, int holds) {
    Execution execution = Hooks.execution();
    execution.monitors.lock(object, execution.linker.engineSite("lock"), holds);
  }

  /**
   * The one VarHandle of a field, or of an array type's elements if there is no name. Only a handle
   * that has passed through here can be used.
   */
  public static VarHandle handle(
      Class<?> holder, @Nullable String name, Supplier<VarHandle> maker) {
    return Hooks.execution().addresses.handle(holder, name, maker);
  }

  /** The offset by which Unsafe reaches a field. The base of a static field is its class. */
  public static long offsetOf(Class<?> holder, String name) {
    return Hooks.execution().addresses.offsetOf(holder, name);
  }

  /** Ends the check with a message, after the line of the user's call. */
  public static Error refuse(String message) {
    Execution execution = Hooks.execution();
    return execution.refuse(execution.linker.engineSite("refuse"), message);
  }
}
