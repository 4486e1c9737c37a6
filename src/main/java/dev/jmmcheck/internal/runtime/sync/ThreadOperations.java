package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.runtime.events.Events;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.reduction.SameTasks;
import dev.jmmcheck.internal.runtime.reduction.SymmetricCopies;
import dev.jmmcheck.internal.runtime.reduction.ThreadPerTask;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.TaskGroup;
import dev.jmmcheck.internal.runtime.threads.TaskGroup.Launch;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The events that have no location: start, join, fence and choice. */
public final class ThreadOperations {
  private static final int MAX_THREADS = 256;
  private static final int START = Shape.of(EventKind.START, Mode.PLAIN);
  private static final int JOIN = Shape.of(EventKind.JOIN, Mode.PLAIN);
  private static final int CHOICE = Shape.of(EventKind.CHOICE, Mode.PLAIN);

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Termination termination;
  private final Epilogue epilogue;
  private final SymmetricCopies copies;
  private final SameTasks sameTasks;
  private final EarlyInitialization early;
  private final ThreadPerTask threadPerTask;
  private final Events events;

  /** How many threads have been started and not yet joined by anyone. */
  private int unjoined;

  private boolean counted;
  private boolean hasUnlistedThread;

  public ThreadOperations(
      Linker linker,
      RunState run,
      RunPhase phase,
      Scheduler scheduler,
      Termination termination,
      Epilogue epilogue,
      SymmetricCopies copies,
      SameTasks sameTasks,
      EarlyInitialization early,
      ThreadPerTask threadPerTask,
      Events events) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    this.termination = termination;
    this.epilogue = epilogue;
    this.copies = copies;
    this.sameTasks = sameTasks;
    this.early = early;
    this.threadPerTask = threadPerTask;
    this.events = events;
  }

  public void reset() {
    unjoined = 0;
    counted = false;
    hasUnlistedThread = false;
  }

  /** Notes that the scenario counts its threads while some run. */
  public void noteCount() {
    counted = true;
    requireCountable();
  }

  /** Notes a thread that is not in the list from which that count is taken. */
  public void noteUnlistedThread() {
    hasUnlistedThread = true;
    requireCountable();
  }

  private void requireCountable() {
    if (counted && hasUnlistedThread) {
      throw termination.refuse(
          linker.engineSite("activeCount"),
          "Thread.activeCount and enumerate cannot be checked: they do not see the threads of"
              + " Threads.run or of a ForkJoinPool; start threads of your own");
    }
  }

  /** Does what {@code Threads.copies} does. */
  public void runCopies(int count, @Nullable Runnable task, LinkedSite site) throws Throwable {
    if (count < 0) {
      throw new IllegalArgumentException("the count is negative: " + count);
    }
    @Nullable Runnable[] tasks = new Runnable[Math.min(count, MAX_THREADS + 1)];
    Arrays.fill(tasks, task);
    copies.aboutToStart();
    runAll(tasks, true, site);
  }

  /** Does what {@code Threads.run} does. */
  @SuppressWarnings("ReferenceEquality") // A throwable cannot suppress itself.
  public void runAll(@Nullable Runnable[] tasks, boolean identical, LinkedSite site)
      throws Throwable {
    for (int i = 0; i < tasks.length; i++) {
      if (tasks[i] == null) {
        throw new NullPointerException("task " + i + " is null");
      }
    }
    noteUnlistedThread();
    ScenarioThread[] group = new ScenarioThread[tasks.length];
    for (int i = 0; i < group.length; i++) {
      Runnable task = Objects.requireNonNull(tasks[i]);
      group[i] =
          identical
              ? startAsCopyOf(i > 0 ? group[i - 1] : null, task, site)
              : start(task, sameTasks.launchOfTask(task), site);
      group[i].inGroup = true;
      group[i].copies = identical ? group.length : 0;
      scheduler.setAsideIfUnneeded();
    }
    if (group.length > 0) {
      tellOfWait(group[0], group[group.length - 1]);
    }
    // A trace may join one thread while the others still run.
    if (!run.script().hasMoreFor(run.current())) {
      scheduler.awaitEnd(group);
    }
    if (!epilogue.beginsWithJoinOf(group, unjoined)) {
      for (ScenarioThread member : group) {
        join(member, site);
      }
    }
    Throwable first = null;
    for (ScenarioThread member : group) {
      Throwable failure = member.failure;
      member.inGroup = false;
      if (first == null) {
        first = failure;
      } else if (failure != null && failure != first) {
        // Which of the failures is thrown depends on which copy is which.
        copies.revealIdentityOf(member);
        first.addSuppressed(failure);
      }
    }
    if (first != null) {
      throw first;
    }
  }

  /** Starts the thread of a stand-in. */
  ScenarioThread start(Runnable task, Object threadObject, boolean daemon, LinkedSite site) {
    return start(task, sameTasks.launchOfThread(threadObject, daemon), site);
  }

  /** Starts a thread, which may be a copy of an earlier one if it has a launch to compare. */
  ScenarioThread start(Runnable task, @Nullable Launch launch, LinkedSite site) {
    if (launch == null) {
      return startAsCopyOf(null, task, site);
    }
    // What tells the members of a group apart shows only in a real run.
    phase.noteUnrecordable();
    TaskGroup group = sameTasks.groupFor(launch);
    ScenarioThread started = startAsCopyOf(sameTasks.twinIn(group), task, site);
    run.groups.add(started, group, launch);
    return started;
  }

  /** Whether every other thread has ended, and has been joined. */
  public boolean isOnlyThread() {
    return phase.isAlone() || (unjoined == 0 && run.current().id == 0);
  }

  private ScenarioThread startAsCopyOf(
      @Nullable ScenarioThread twin, Runnable task, LinkedSite site) {
    early.requireEvents();
    epilogue.endSetup();
    if (run.threadLimit() > MAX_THREADS) {
      throw termination.reachLimit(
          "one execution starts more than " + MAX_THREADS + " threads, at " + SourceLines.of(site));
    }
    int event =
        twin == null
            ? events.other(site, START, 0)
            : events.other(site, START | Shape.COPY, 0, startsSince(twin));
    unjoined++;
    run.current().changedOldState();
    ScenarioThread started = run.startThread(run.graph().otherThread(event), task, event);
    started.twin = twin;
    return started;
  }

  private int startsSince(ScenarioThread twin) {
    return run.current().position - 1 - run.graph().position(twin.startEvent);
  }

  public void join(ScenarioThread other, LinkedSite site) {
    early.requireEvents();
    threadPerTask.noteWait();
    tellOfWait(Objects.requireNonNull(other), other);
    if (other.state != ScenarioThread.State.DONE) {
      scheduler.awaitEnd(other);
    }
    run.groups.noteJoinOf(other);
    events.other(site, JOIN, other.id);
    unjoined -= other.wasJoined ? 0 : 1;
    other.wasJoined = true;
    scheduler.setAsideIfUnneeded();
  }

  private void tellOfWait(ScenarioThread first, ScenarioThread last) {
    RunListener listener = phase.listener();
    if (listener != null) {
      listener.awaits(first.id, last.id);
    }
  }

  public void fence(LinkedSite site) {
    if (!phase.isAlone() && phase.earlyInitializer() == null) {
      events.other(site, site.shape, 0);
      scheduler.setAsideIfUnneeded();
    }
  }

  /** Marks the point at which time has passed because no thread could go on. */
  void standstill(LinkedSite site) {
    epilogue.endSetup();
    events.other(site, CHOICE | Shape.STANDSTILL, 1);
  }

  /** Makes a choice for a stand-in. */
  public int choose(int options, String operation) {
    if (phase.isAside()) {
      // A model runs alone: its timed waits time out, and nothing wakes it.
      return 0;
    }
    early.requireEvents();
    epilogue.endSetup();
    return choose(options, linker.engineSite(operation));
  }

  /** Returns each number below {@code options} in some execution. */
  public int choose(int options, LinkedSite site) {
    early.requireEvents();
    int event = events.other(site, CHOICE, options);
    scheduler.setAsideIfUnneeded();
    return run.graph().chosen(event);
  }
}
