package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Feature;
import dev.jmmcheck.internal.runtime.reduction.OnDemandFeatures;
import dev.jmmcheck.internal.runtime.reduction.SymmetricCopies;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Ties threads to their stand-ins. */
@SuppressWarnings("ReferenceEquality") // A thread has one stand-in.
public final class ThreadObjects {
  /** Sets apart the numbers that different threads give out. */
  private static final long NUMBERS_PER_THREAD = 1_000;

  private final Linker linker;
  private final RunState run;
  private final Scheduler scheduler;
  private final SymmetricCopies copies;
  private final EarlyInitialization early;
  private final OnDemandFeatures features;
  private final ThreadOperations threadOperations;
  private final boolean spuriousWakeups;

  public ThreadObjects(
      Linker linker,
      RunState run,
      Scheduler scheduler,
      SymmetricCopies copies,
      EarlyInitialization early,
      OnDemandFeatures features,
      ThreadOperations threadOperations,
      boolean spuriousWakeups) {
    this.linker = linker;
    this.run = run;
    this.scheduler = scheduler;
    this.copies = copies;
    this.early = early;
    this.features = features;
    this.threadOperations = threadOperations;
    this.spuriousWakeups = spuriousWakeups;
  }

  /** Starts a thread that has a stand-in. */
  public void start(Runnable task, Object threadObject, String name, boolean daemon) {
    ScenarioThread started =
        threadOperations.start(task, threadObject, daemon, linker.engineSite("start"));
    if (threadOf(threadObject) != null) {
      // Two starts have raced, which the thread's monitor prevents.
      features.requireInSearch(Feature.THREAD_MONITORS);
    }
    started.threadObject = threadObject;
    started.name = name;
    started.daemon = daemon;
    scheduler.setAsideIfUnneeded();
  }

  /** Lets the current thread go on as one of a pool's workers. */
  public void become(Object threadObject, String name) {
    run.current().threadObject = threadObject;
    run.current().name = name;
  }

  public Object current(LongFunction<Object> maker) {
    early.requireOrder();
    ScenarioThread self = run.current();
    run.groups.noteIdentityOf(self);
    if (self.threadObject == null) {
      copies.revealIdentityOf(self);
      self.threadObject = self.makeAsOld(() -> maker.apply(placeOf(self)));
    }
    return self.threadObject;
  }

  /** A number that depends only on who asks and on how many it has asked for. */
  public long nextNumber() {
    ScenarioThread self = run.current();
    return placeOf(self) * NUMBERS_PER_THREAD + self.threadState().threadsMade++;
  }

  /** The same, counted apart, for a thread that is given no name. */
  public long nextNameNumber() {
    ScenarioThread self = run.current();
    return placeOf(self) * NUMBERS_PER_THREAD + self.threadState().unnamedThreadsMade++;
  }

  /**
   * The thread of a stand-in, if its start is among the causes of the current thread's next step.
   */
  public @Nullable ScenarioThread startedAs(Object threadObject) {
    ScenarioThread thread = threadOf(threadObject);
    if (thread == null || run.current().lastEvent == Graph.NONE) {
      return null;
    }
    Graph graph = run.graph();
    int start = thread.startEvent;
    int known = graph.causeCount(run.current().lastEvent, graph.thread(start));
    return known > graph.position(start) ? thread : null;
  }

  public boolean exploresSpuriousWakeups() {
    return spuriousWakeups;
  }

  /** Each thread may wake up spuriously once, at any of its waits. */
  public boolean wakesSpuriously() {
    ScenarioThread self = run.current();
    if (!spuriousWakeups
        || self.threadState().wokeSpuriously
        || threadOperations.choose(2, "wakes up spuriously") == 0) {
      return false;
    }
    self.threadState().wokeSpuriously = true;
    self.changedOldState();
    return true;
  }

  private @Nullable ScenarioThread threadOf(Object threadObject) {
    for (int id = 1; id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      if (thread.state != ScenarioThread.State.UNUSED && thread.threadObject == threadObject) {
        return thread;
      }
    }
    return null;
  }

  static long placeOf(ScenarioThread thread) {
    return thread.parent == null
        ? 0
        : placeOf(thread.parent) * NUMBERS_PER_THREAD + thread.rank + 1;
  }
}
