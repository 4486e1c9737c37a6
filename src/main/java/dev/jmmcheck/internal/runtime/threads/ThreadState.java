package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.rewrite.site.Attempt;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What stand-ins keep for one thread in one execution. Most threads never need it. */
public final class ThreadState {
  /** What runs when the thread has ended normally. */
  public @Nullable Runnable atEnd;

  public int threadsMade;
  public int unnamedThreadsMade;
  public boolean wokeSpuriously;

  /** See {@code Time}. */
  public final List<Moment> moments = new ArrayList<>();

  /** By the site of each loop that reads the clock. */
  public final Map<Integer, Leaps> leaps = new HashMap<>();

  /** The latest at each site. */
  public final Map<Integer, Comparison> comparisons = new HashMap<>();

  public long lastClockRead;
  public boolean mayAwaitNewDeadline;
  public int clockTick;
  public int sleepTick;
  public int firstReadEpoch = Integer.MAX_VALUE;

  /** See {@code Guards}. */
  public final TimedWaits waits = new TimedWaits();

  /** By the site of each loop that draws numbers; see {@code EndlessRetries}. */
  public final Map<Integer, Round> lastRounds = new HashMap<>();

  public int spoiledRounds;

  /** The diagnostic context that a replay shows with the thread's log lines. */
  public Map<String, String> logContext = Map.of();

  /** See {@code FutureWaits}. */
  public @Nullable Object lastTaskRun;

  /** See {@code Draws}. */
  public int drawnOptions = 1;

  public boolean drawsDelay;
  public long numbersDrawn;
  public long localNumbersDrawn;

  /** The tick of a draw under way that is only a delay, and of the last that gave a number. */
  public int delayDrawTick = -1;

  public int lastDelayTick = -1;

  /** The flags of {@code BackOff} for all such draws. */
  public int delayEffects;

  /**
   * How many tries in a row a back-off on trial has made without a change, and when the last ended.
   */
  public int trialTries;

  public int trialTick;

  /** See {@code AssumptionHooks}. */
  public int hashRequests;

  public int identityHashesBefore;
  public @Nullable Object mapWithLockedBin;
  public int binPosition;
  public int clockTickBeforeQuery;
  public boolean guardsWait;

  /** When it last read a weak reference, and the loop of a failed try that did so. */
  public int collectorTick;

  public @Nullable SourceLine waitForCollector;

  /** The monitor that a timed-out wait has last left and entered again, and the tick then. */
  public @Nullable Object polledMonitor;

  public int polledTick;

  /** See {@code Attempts}. */
  public @Nullable PendingAttempt attempt;

  public int lastLockPosition;

  private @Nullable IdentityHashMap<Object, @Nullable Object> foreignLocals;
  private final List<Hold> holds = new ArrayList<>();

  /** A thread's time from an epoch on; see {@link ScenarioThread#epoch}. */
  public record Moment(int epoch, long nanos) {}

  /** A round of a loop, between two positions. */
  public record Round(int start, int end, int spoiledInARow) {}

  /** A call that may yet turn out to have changed nothing, and the thread's changes before it. */
  public record PendingAttempt(
      Attempt kind, Object receiver, Changes before, int tick, int clockTick) {}

  /** A lock of {@code java.util.concurrent}, and the tick at which the thread took it. */
  private record Hold(Object lock, int tick) {}

  /** Forgets that a call has read the clock, and says whether it had. */
  public boolean forgetClockReadsOf(PendingAttempt call) {
    boolean read = clockTick != call.clockTick;
    clockTick = call.clockTick;
    return read;
  }

  public void take(Object lock, int tick) {
    holds.add(new Hold(lock, tick));
  }

  /** Whether the thread is known to hold the lock. */
  @SuppressWarnings("ReferenceEquality")
  public boolean holds(Object lock) {
    return holds.stream().anyMatch(hold -> hold.lock == lock);
  }

  /** Like a change to an object, an unlock counts only for the loops that began after its lock. */
  @SuppressWarnings("ReferenceEquality")
  public void giveBack(Object lock, ScenarioThread self) {
    for (int i = holds.size() - 1; i >= 0; i--) {
      if (holds.get(i).lock == lock) {
        self.changes.add(holds.remove(i).tick, self.tick);
        return;
      }
    }
  }

  /** One entry for each hold, in the order in which they were taken. */
  public List<Object> heldLocks() {
    return holds.stream().map(Hold::lock).toList();
  }

  /** Whether, from this tick on, the thread has done nothing that bears on how a try is judged. */
  public boolean isUntouchedSince(int tick) {
    return clockTick < tick
        && sleepTick < tick
        && lastDelayTick < tick
        && collectorTick < tick
        && polledTick < tick
        && waits.pauseTick < tick
        && waits.standstillTick < tick
        && !holdsLockTakenSince(tick);
  }

  public boolean holdsLockTakenSince(int tick) {
    return !holds.isEmpty() && holds.get(holds.size() - 1).tick >= tick;
  }

  /** The values of the real {@code ThreadLocal}s that interpreted code has used. */
  public IdentityHashMap<Object, @Nullable Object> foreignLocals() {
    if (foreignLocals == null) {
      foreignLocals = new IdentityHashMap<>();
    }
    return foreignLocals;
  }
}
