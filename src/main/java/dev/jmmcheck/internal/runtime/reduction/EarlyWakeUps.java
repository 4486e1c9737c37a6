package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.threads.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Lets a thread that waits for a {@code CompletableFuture} go on as soon as there is a result. The
 * JDK wakes it only after the callbacks that were added later than its wait began.
 *
 * <p><b>Skips:</b> the executions that differ in the waiter's place among the callbacks.
 *
 * <p><b>Sound because:</b> a waiter that is woken late looks like one that is slow, unless it is
 * never woken. That takes a callback which cannot end until the waiter has gone on, or at all.
 *
 * <p><b>Guard:</b> if what a waiter does after its wake-up becomes a cause of another thread's
 * callback while that runs, or a callback never ends, the search starts again with {@link
 * Feature#FUTURE_WAITERS}.
 */
public final class EarlyWakeUps {
  private final RunState run;
  private final OnDemandFeatures features;
  private final List<WakeUp> wakeUps = new ArrayList<>();

  /** The stages that are being fired, each after the one in whose callback it is. */
  private final List<Firing> firings = new ArrayList<>();

  /** A thread and the position of its first event after a wait. */
  private record WakeUp(int thread, int position) {}

  private static final class Firing {
    final int thread;
    int openCallbacks;
    int lastEventBefore;

    Firing(int thread) {
      this.thread = thread;
    }
  }

  public EarlyWakeUps(RunState run, OnDemandFeatures features) {
    this.run = run;
    this.features = features;
  }

  public void reset() {
    wakeUps.clear();
    firings.clear();
  }

  public void noteWakeUp() {
    wakeUps.add(new WakeUp(run.current().id, run.current().position));
  }

  /** The current thread has taken a stage from the stack that the waiters would be on. */
  public void beginFiring() {
    firings.add(new Firing(run.current().id));
  }

  public void endFiring() {
    Firing firing = Objects.requireNonNull(innermost());
    firings.remove(firing);
    if (firing.openCallbacks > 0) { // A callback has thrown.
      check(firing);
    }
  }

  /** Whether the current thread is in a stage that it has taken from a stack. */
  boolean isFiring() {
    return innermost() != null;
  }

  public void beginCallback() {
    Firing firing = innermost();
    if (firing != null && firing.openCallbacks++ == 0) {
      firing.lastEventBefore = run.current().lastEvent;
    }
  }

  public void endCallback() {
    Firing firing = innermost();
    if (firing != null && --firing.openCallbacks == 0) {
      check(firing);
    }
  }

  /** The refinement to make now that no thread can go on, if any. */
  public @Nullable Runnable refinementOfStandstill() {
    for (Firing firing : firings) {
      if (wakeUps.stream().anyMatch(wakeUp -> wakeUp.thread != firing.thread)) {
        return features.refinementFor(Feature.FUTURE_WAITERS);
      }
    }
    return null;
  }

  private void check(Firing firing) {
    for (WakeUp wakeUp : wakeUps) {
      if (wakeUp.thread != firing.thread
          && causes(wakeUp, run.current().lastEvent)
          && !causes(wakeUp, firing.lastEventBefore)) {
        features.requireInSearch(Feature.FUTURE_WAITERS);
      }
    }
  }

  private boolean causes(WakeUp wakeUp, int event) {
    return event != Graph.NONE && run.graph().causeCount(event, wakeUp.thread) > wakeUp.position;
  }

  private @Nullable Firing innermost() {
    for (int i = firings.size() - 1; i >= 0; i--) {
      if (firings.get(i).thread == run.current().id) {
        return firings.get(i);
      }
    }
    return null;
  }
}
