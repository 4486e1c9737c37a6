package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.rewrite.site.BackOff;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.Feature;
import dev.jmmcheck.internal.runtime.reduction.OnDemandFeatures;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.trace.Assumption;
import java.util.HashSet;
import java.util.Set;

/**
 * Lets an iteration that has changed only its <em>delays</em> count as one that has changed no
 * local. {@code Delays} finds them: counters and random numbers that only say how to pause.
 *
 * <p><b>Skips:</b> the further tries of a loop that backs off, which becomes a wait.
 *
 * <p><b>Sound because:</b> a pause orders nothing, and every schedule is explored anyway. The note
 * {@code clock} covers the time that longer waits take.
 *
 * <p><b>Guard:</b> a sleep or a park shows in the clock, an interrupt and the permit. Where the
 * scenario uses one of these, a try that has only spun does not stand for one that would sleep. And
 * a loop whose later pauses may throw has to get through {@link #TRIAL} tries that change nothing,
 * and then gives the note {@code back-off}.
 */
public final class BackOffs {
  /** A number that doubles overflows sooner. */
  private static final int TRIAL = 100;

  /** These may change something, such as a generator that is made on its first use. */
  private static final int FIRST_TRIES = 2;

  /** A trial also ends here, long before a pause is taken to last for ever. */
  private static final long LONGEST_TRIAL = Time.LONGEST_TIME_OUT / 366;

  private final RunState run;
  private final Termination termination;
  private final OnDemandFeatures features;
  private final Time time;
  private final Linker linker;
  private final Assumptions assumptions;
  private final boolean enabled;
  private final Set<Integer> tried = new HashSet<>();
  private boolean skipsParks;
  private boolean unparks;

  public BackOffs(
      RunState run,
      Termination termination,
      OnDemandFeatures features,
      Time time,
      Linker linker,
      Assumptions assumptions,
      boolean enabled) {
    this.run = run;
    this.termination = termination;
    this.features = features;
    this.time = time;
    this.linker = linker;
    this.assumptions = assumptions;
    this.enabled = enabled;
  }

  /** Is called before a thread is given its permit. */
  public void noteUnpark() {
    if (skipsParks && !unparks && run.script().isSearch()) {
      throw termination.restart(() -> unparks = true);
    }
  }

  /**
   * Whether the iteration that began at this tick stands for all later ones.
   *
   * @param effects the flags of {@link BackOff} for the delays that have changed
   */
  boolean areAlike(ScenarioThread self, int site, int tick, int effects) {
    if (self.lastReadTick < tick) {
      return false;
    } else if (run.script().isReplay()) {
      return true;
    } else if (!enabled || isOnTrial(site, effects)) {
      return false;
    }
    if ((effects & BackOff.MAY_THROW) != 0) {
      assumptions.note(Assumption.BACK_OFF, linker.site(site));
    }
    ThreadState state = self.threadState;
    boolean tookTime = state != null && state.sleepTick >= tick;
    boolean sleeps = (effects & BackOff.SLEEPS) != 0;
    boolean parks = (effects & BackOff.PARKS) != 0;
    boolean mayLackPark = parks && (sleeps || !tookTime);
    if (mayLackPark && !skipsParks && run.script().isSearch()) {
      throw termination.restart(() -> skipsParks = true);
    }
    return !(mayLackPark && unparks)
        && (tookTime
            || !(sleeps || parks)
            || !(features.isModelled(Feature.INTERRUPTS) || time.hasBeenRead(self)));
  }

  /**
   * Is called after such an iteration. Says whether the loop is on trial, and so needs no bound.
   */
  boolean continuesTrial(ScenarioThread self, int site, int tick, int effects, int iterations) {
    if (!enabled || !isOnTrial(site, effects) || !run.script().isSearch()) {
      return false;
    }
    ThreadState state = self.threadState();
    state.trialTries = state.trialTick == tick ? state.trialTries + 1 : 1;
    state.trialTick = self.tick;
    if (iterations - state.trialTries > FIRST_TRIES) {
      return false;
    } else if (iterations >= TRIAL || time.now() > LONGEST_TRIAL) {
      throw termination.restart(() -> tried.add(site));
    }
    return true;
  }

  private boolean isOnTrial(int site, int effects) {
    return (effects & BackOff.MAY_THROW) != 0 && !tried.contains(site);
  }
}
