package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.GuardHooks;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Makes one poll of Awaitility's wait until its condition holds, under a guard.
 *
 * <p><b>Skips:</b> the polls that fail and change nothing, with their hand-overs between threads.
 *
 * <p><b>Sound because:</b> such a poll is a failed try of Awaitility's loop.
 *
 * <p><b>Guard:</b> a poll that changes something or reads the clock returns to that loop.
 */
public final class AwaitilityPolls {
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final Duration maxWait;
  private final boolean guards;
  private final int standstillsBefore = GuardHooks.standstills();
  private boolean timedOut;

  private AwaitilityPolls(Duration maxWait) {
    this.maxWait = maxWait;
    guards = maxWait.compareTo(SECOND) >= 0 && GuardHooks.hasGuards();
  }

  /** Begins one of Awaitility's waits. */
  public static AwaitilityPolls begin(Duration maxWait) {
    return new AwaitilityPolls(maxWait);
  }

  /** Whether to evaluate the condition again. If not, the poll's timed call has been left. */
  public static boolean repeats(boolean isFinal, Duration maxWait) {
    if (!isFinal && GuardHooks.isUnchangedInCall() && !StandInThread.isCurrentInterrupted()) {
      Timeouts.start(TimeUnit.NANOSECONDS.convert(maxWait));
      if (Timeouts.isPending() || Timeouts.isForever(TimeUnit.NANOSECONDS.convert(maxWait))) {
        return true;
      }
    } else if (GuardHooks.isInGuard()) {
      // A poll that succeeds stands for those that failed, and the guard has to see how late it is.
      Timeouts.start(TimeUnit.NANOSECONDS.convert(maxWait));
    }
    GuardHooks.leave();
    return false;
  }

  /** How long to wait for a poll: a guard stays one, however little is left of it. */
  public static Duration waitFor(Duration left, AwaitilityPolls polls) {
    return polls.guards && left.compareTo(SECOND) < 0 ? SECOND : left;
  }

  /** The time that has passed after a failed poll. It is up only once no thread could go on. */
  public static Duration elapsedInLoop(Duration elapsed, AwaitilityPolls polls) {
    if (!polls.guards || elapsed.compareTo(polls.maxWait) < 0) {
      return elapsed;
    }
    if (GuardHooks.standstills() > polls.standstillsBefore) {
      polls.timedOut = true;
      return elapsed;
    }
    GuardHooks.enterOverdue();
    Timeouts.start(1);
    while (Timeouts.isPending()) {
      // One more poll follows the standstill.
    }
    GuardHooks.leave();
    return polls.maxWait.minusNanos(1);
  }

  /** The time that has passed in all. A poll that has succeeded is taken to be in time. */
  public static Duration elapsedInAll(Duration elapsed, AwaitilityPolls polls) {
    return polls.guards && !polls.timedOut && elapsed.compareTo(polls.maxWait) >= 0
        ? polls.maxWait.minusNanos(1)
        : elapsed;
  }
}
