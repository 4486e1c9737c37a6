package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.runtime.jvm.Debugger;
import dev.jmmcheck.internal.runtime.link.CallChain;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.SourceLine;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the engine on a carrier while the caller's thread keeps the time, so that a check ends even
 * if the scenario never comes back from foreign code.
 */
public final class Supervisor {
  private static final long POLL_MILLIS = 50;
  private static final long GRACE_POLLS = 40;
  private static final long BLOCKED_POLLS = 100;

  private final @Nullable Duration asked;
  private volatile @Nullable Duration timeout;
  private final List<Execution> executions = new CopyOnWriteArrayList<>();
  private volatile @Nullable String stopReason;
  private volatile boolean progressed;
  private volatile long start;
  private volatile boolean outOfTime;

  public Supervisor(@Nullable Duration timeout) {
    asked = timeout;
    this.timeout = timeout;
  }

  /** Why the engine should stop at once, or null. */
  public @Nullable String stopReason() {
    if (!progressed) {
      progressed = true;
    }
    return stopReason;
  }

  /** Does work that must not be cut short, such as describing a failure that has been found. */
  public <T extends @Nullable Object> T untimed(Supplier<T> work) {
    Duration limit = timeout;
    setTimeout(null);
    try {
      return work.get();
    } finally {
      setTimeout(limit);
    }
  }

  /** Does work after the time is up, with a time limit of its own. */
  public <T extends @Nullable Object> T withExtraTime(Duration extra, Supplier<T> work) {
    setTimeout(Duration.ofNanos(System.nanoTime() - start).plus(extra));
    return work.get();
  }

  /** Whether it is the time limit that stops the engine. */
  public boolean isOutOfTime() {
    return outOfTime;
  }

  private synchronized void setTimeout(@Nullable Duration limit) {
    timeout = limit;
    stopReason = null;
  }

  public boolean isStopping() {
    return stopReason != null;
  }

  void watch(Execution execution) {
    executions.add(execution);
  }

  /**
   * Runs the work and returns its findings.
   *
   * @param giveUp gives the findings so far, with a reason, if the work does not stop when told
   * @param onPoll is told the time so far, several times a second
   */
  public <T> T run(Supplier<T> work, Function<String, T> giveUp, Consumer<Duration> onPoll) {
    var task = new FutureTask<>(work::get);
    start = System.nanoTime();
    boolean interrupted = Thread.interrupted();
    decideOnStop(interrupted);
    new Carrier(task).start();
    try {
      int pollsSinceStop = 0;
      for (int blockedPolls = 0; pollsSinceStop < GRACE_POLLS; ) {
        try {
          return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (ExecutionException e) {
          throw unchecked(e);
        } catch (TimeoutException e) {
          pollsSinceStop = stopReason == null ? 0 : pollsSinceStop + 1;
          blockedPolls = countBlocked(blockedPolls);
          onPoll.accept(Duration.ofNanos(System.nanoTime() - start));
        }
        decideOnStop(interrupted);
      }
      return giveUp.apply(String.valueOf(stopReason));
    } finally {
      if (!task.isDone()) {
        abortExecutions();
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void abortExecutions() {
    if (stopReason == null) {
      stopReason = "the check was given up";
    }
    for (Execution execution : executions) {
      if (execution.termination.isRunning()) {
        execution.scheduler.abort(new Refusal(String.valueOf(stopReason)));
      }
    }
  }

  private synchronized void decideOnStop(boolean interrupted) {
    Duration limit = timeout;
    if (interrupted) {
      stopReason = "the check was interrupted";
    } else if (limit != null && Duration.ofNanos(System.nanoTime() - start).compareTo(limit) >= 0) {
      String seconds =
          BigDecimal.valueOf(Objects.requireNonNullElse(asked, limit).toMillis(), 3)
              .stripTrailingZeros()
              .toPlainString();
      stopReason = "the time limit of " + seconds + " s was reached (--timeout)";
      outOfTime = true;
    }
  }

  /** Only one thread of a scenario runs at a time, so none will ever wake one that really waits. */
  private int countBlocked(int polls) {
    boolean moved = progressed;
    progressed = false;
    for (Execution execution : executions) {
      Thread thread = execution.scheduler.runningThread();
      Thread.State state = thread.getState();
      if (!moved
          && execution.termination.isRunning()
          && (state == Thread.State.WAITING || state == Thread.State.BLOCKED)) {
        if (polls < BLOCKED_POLLS) {
          return polls + 1;
        }
        if (Debugger.isEnabled()) {
          // The thread that would wake it may stand at a breakpoint.
          return 0;
        }
        stopReason = "a thread is blocked";
        StackTraceElement[] frames = thread.getStackTrace();
        List<SourceLine> lines = SourceLines.ofUser(frames);
        throw new Refusal(
            (lines.isEmpty() ? "" : lines.get(0) + ": ")
                + "a call cannot be checked: it blocks inside code that is not rewritten; wait on a lock, a latch or a future instead"
                + CallChain.of(frames));
      }
    }
    return 0;
  }

  private static RuntimeException unchecked(ExecutionException e) {
    if (e.getCause() instanceof ExceptionInInitializerError failed
        && failed.getCause() instanceof Refusal refusal) {
      return refusal;
    }
    if (e.getCause() instanceof Error error) {
      throw error;
    }
    return e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
  }
}
