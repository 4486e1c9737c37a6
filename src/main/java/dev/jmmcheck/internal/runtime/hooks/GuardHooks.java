package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.TimedWaits.Call;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Surround the timed calls of the user's classes. The call itself rejects a null. */
public final class GuardHooks {
  private GuardHooks() {}

  public static void enter(long timeout, @Nullable TimeUnit unit, Class<?> caller, int site) {
    Hooks.execution().guards.enterCall(unit == null ? 0 : unit.toNanos(timeout), caller, site);
  }

  public static void enter(@Nullable Duration timeout, Class<?> caller, int site) {
    enterNanos(timeout == null ? 0 : TimeUnit.NANOSECONDS.convert(timeout), caller, site);
  }

  public static void enterMillis(long timeout, Class<?> caller, int site) {
    enter(timeout, TimeUnit.MILLISECONDS, caller, site);
  }

  public static void enterNanos(long timeout, Class<?> caller, int site) {
    enter(timeout, TimeUnit.NANOSECONDS, caller, site);
  }

  /** Takes the time of the clock, in nanoseconds, at which the call ends. */
  public static void enterUntil(long end, Class<?> caller, int site) {
    Hooks.execution().guards.enterCallUntil(end, caller, site);
  }

  /** Begins a guard that takes no time. */
  public static void enterOverdue() {
    Hooks.execution().guards.enterOverdueCall();
  }

  /** Whether the thread's timed call is a guard. */
  public static boolean isInGuard() {
    return Hooks.execution().guards.isInGuard();
  }

  /** The guard that the thread is in, for another to {@link #takeOver}; null if it is in none. */
  public static @Nullable Object handOver() {
    return Hooks.execution().guards.handOver();
  }

  /** Begins a timed call with that guard's deadline. */
  public static void takeOver(Object guard) {
    Hooks.execution().guards.takeOver((Call) guard);
  }

  /** Precedes a worker's timed wait for the next run of a periodic task. */
  public static void expectPeriod() {
    Hooks.execution().guards.expectPeriod();
  }

  /** Whether time-outs are not strict. */
  public static boolean hasGuards() {
    return Hooks.execution().guards.areAllowed();
  }

  /** Whether the thread has neither changed anything nor read the clock in its timed call. */
  public static boolean isUnchangedInCall() {
    return Hooks.execution().guards.isUnchangedInCall();
  }

  /** How many standstills this run has had. */
  public static int standstills() {
    return Hooks.execution().guards.standstills();
  }

  public static void leave() {
    Execution execution = Hooks.execution();
    if (execution.termination.isRunning()) {
      execution.guards.leaveCall();
    }
  }
}
