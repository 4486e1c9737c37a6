package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.TimedWaits;

/**
 * A failed try is left out, and with it the time that it has slept. But {@code while (!stop)
 * sleep(30_000)} fails a test that sets the flag and joins for five seconds. So the search learns
 * how long such tries take, and once one could use up the time of a guard, it starts again and
 * explores each such loop with one failed try as well as with none.
 */
final class SlowTries {
  /** Guards do not tell apart times as close as this. */
  private static final long NEGLIGIBLE = 100_000_000;

  private final RunState run;
  private final Termination termination;

  /** These last from run to run, since a run that has a failed try may end before any guard. */
  private long longest;

  private boolean kept;

  SlowTries(RunState run, Termination termination) {
    this.run = run;
    this.termination = termination;
  }

  /** The current thread has slept, or waited until its time was over. */
  void noteTimePassed(long nanos) {
    if (nanos > NEGLIGIBLE) {
      TimedWaits waits = run.current().threadState().waits;
      waits.longestPause = Math.max(waits.longestPause, Math.min(nanos, Time.LONGEST_TIME_OUT));
      waits.pauseTick = run.current().tick;
    }
  }

  /** Is told how much later the threads could be before a guard expired. */
  void noteTimeToSpare(long nanos) {
    if (!kept && longest > 0 && longest >= nanos && run.script().isSearch()) {
      throw termination.restart(() -> kept = true);
    }
  }

  /** Whether the thread has to go on after the failed try that began at this tick. */
  boolean keeps(ScenarioThread self, int tick) {
    if (self.threadState == null || self.threadState.waits.pauseTick < tick) {
      return false;
    }
    long pause = self.threadState.waits.longestPause;
    if (!kept && pause > longest && run.script().isSearch()) {
      // The margin saves a new start for each pause that is a few clock reads longer.
      throw termination.restart(() -> longest = pause + pause / 8);
    }
    return kept && !run.script().isPastItsPart(self);
  }
}
