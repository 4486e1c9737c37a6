package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import java.util.Arrays;
import java.util.Objects;

/** The events that have no location: start, join, fence and choice. */
final class ThreadOperations {
  private static final int MAX_THREADS = 256;
  private static final int START = Shape.of(EventKind.START, Mode.PLAIN);
  private static final int JOIN = Shape.of(EventKind.JOIN, Mode.PLAIN);
  private static final int CHOICE = Shape.of(EventKind.CHOICE, Mode.PLAIN);

  private final Execution execution;

  /** How many threads have been started and not yet joined by anyone. */
  int unjoined;

  ThreadOperations(Execution execution) {
    this.execution = execution;
  }

  /** Does what {@code Threads.copies} does. */
  void runCopies(int count, Runnable task, LinkedSite site) throws Throwable {
    if (count < 0) {
      throw new IllegalArgumentException("the count is negative: " + count);
    }
    Runnable[] tasks = new Runnable[Math.min(count, MAX_THREADS + 1)];
    Arrays.fill(tasks, task);
    execution.copies.aboutToStart();
    runAll(tasks, true, site);
  }

  /** Does what {@code Threads.run} does. */
  @SuppressWarnings("ReferenceEquality") // A throwable cannot suppress itself.
  void runAll(Runnable[] tasks, boolean identical, LinkedSite site) throws Throwable {
    for (int i = 0; i < tasks.length; i++) {
      if (tasks[i] == null) {
        throw new NullPointerException("task " + i + " is null");
      }
    }
    Strand[] group = new Strand[tasks.length];
    for (int i = 0; i < group.length; i++) {
      boolean hasTwin = identical && i > 0;
      group[i] = start(tasks[i], hasTwin ? START | Shape.COPY : START, site);
      group[i].inGroup = true;
      group[i].copies = identical ? group.length : 0;
      group[i].twin = hasTwin ? group[i - 1] : null;
      execution.events.setAsideIfUnneeded();
    }
    // A trace may join one thread while the others still run.
    if (!execution.script.hasMoreFor(execution.current)) {
      execution.scheduler.awaitEnd(group);
    }
    if (!execution.epilogue.beginsWithJoinOf(group)) {
      for (Strand member : group) {
        join(member, site);
      }
    }
    Throwable first = null;
    for (Strand member : group) {
      Throwable failure = member.failure;
      member.inGroup = false;
      if (first == null) {
        first = failure;
      } else if (failure != null && failure != first) {
        first.addSuppressed(failure);
      }
    }
    if (first != null) {
      throw first;
    }
  }

  Strand start(Runnable task, LinkedSite site) {
    return start(task, START, site);
  }

  private Strand start(Runnable task, int shape, LinkedSite site) {
    execution.statics.requireEvents();
    execution.endSetup();
    if (execution.scheduler.strandLimit() > MAX_THREADS) {
      throw execution.reachLimit(
          "one execution starts more than " + MAX_THREADS + " threads, at " + Places.of(site));
    }
    int event = execution.events.other(site, shape, 0);
    unjoined++;
    execution.current.changedOldState();
    return execution.scheduler.start(execution.graph.otherThread(event), task, event);
  }

  void join(Strand other, LinkedSite site) {
    execution.statics.requireEvents();
    if (Objects.requireNonNull(other).state != Strand.State.DONE) {
      execution.scheduler.awaitEnd(other);
    }
    execution.events.other(site, JOIN, other.id);
    unjoined -= other.wasJoined ? 0 : 1;
    other.wasJoined = true;
    execution.events.setAsideIfUnneeded();
  }

  void fence(LinkedSite site) {
    if (!execution.alone && execution.earlyInitializer == null) {
      execution.events.other(site, site.shape, 0);
      execution.events.setAsideIfUnneeded();
    }
  }

  /** Returns each number below {@code options} in some execution. */
  int choose(int options, LinkedSite site) {
    execution.statics.requireEvents();
    int event = execution.events.other(site, CHOICE, options);
    execution.events.setAsideIfUnneeded();
    return execution.graph.chosen(event);
  }
}
