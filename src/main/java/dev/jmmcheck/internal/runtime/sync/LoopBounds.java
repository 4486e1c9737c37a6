package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.trace.Assumption;
import java.util.stream.IntStream;

/**
 * Finds the loops that have no end of their own, and stops a thread that has gone round one often
 * enough. The other threads run on, since their writes may let it leave the loop sooner in another
 * execution.
 *
 * <p>A loop is taken to be endless if it brings an execution to a limit, or if it keeps reading one
 * location. That is only a guess, but a search that stops no thread is exhaustive, and any other
 * says that it has a bound.
 */
public final class LoopBounds {
  /** A loop that reads one location this often, each time in a race with a write, seems endless. */
  private static final int MAX_RACES = 24;

  /** So does one that reads one location, or sleeps, this often. */
  private static final int MAX_POLLS = 480;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Termination termination;
  private final Assumptions assumptions;
  private int bound = Integer.MAX_VALUE;

  public LoopBounds(
      Linker linker, RunState run, RunPhase phase, Scheduler scheduler, Assumptions assumptions) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    termination = scheduler.termination();
    this.assumptions = assumptions;
  }

  /** Until this is called no loop is bounded. */
  public void setBound(int iterations) {
    bound = iterations;
  }

  /** Is called at the head of a loop, after an iteration that was no failed try. */
  void afterIteration(ScenarioThread self, int site, int iterations, int tick, int iterationStart) {
    if (phase.listener() != null && dependsOnGraph(self, site, iterations, iterationStart)) {
      phase.noteUnrecordable();
    }
    if (iterations <= bound && iterations % MAX_RACES != 0) {
      return;
    }
    LinkedSite loop = linker.site(site);
    if (phase.isAside() || phase.earlyInitializer() != null) {
      return;
    }
    if (loop.endless && iterations > bound) {
      cut(self, loop);
    } else if (iterations <= MAX_POLLS
        && iterations % MAX_RACES == 0
        && mayBeEndless(loop)
        && (keepsPolling(self, iterationStart)
            || (iterations == MAX_POLLS
                && self.threadState != null
                && self.threadState.sleepTick >= tick))) {
      throw termination.restart(() -> loop.endless = true);
    }
  }

  /** Ends a run that has reached a limit on its length, unless a bound on a loop would avoid it. */
  public Abandon reachLimit(String reason) {
    ScenarioThread self = run.current();
    int site = self.loops.longest(self.tick);
    LinkedSite loop = site < 0 ? null : linker.site(site);
    return loop != null
            && mayBeEndless(loop)
            && !phase.isAlone()
            && phase.earlyInitializer() == null
        ? termination.restart(() -> loop.endless = true)
        : termination.reachLimit(reason);
  }

  /** Whether the bound, or the writes of other threads, may decide how the loop goes on. */
  private boolean dependsOnGraph(ScenarioThread self, int site, int iterations, int start) {
    LinkedSite loop = linker.site(site);
    return loop.endless
        || (iterations % MAX_RACES == 0
            && self.position > start
            && !loop.site.operation().equals(Site.COUNTED_LOOP));
  }

  private boolean mayBeEndless(LinkedSite loop) {
    return bound < Integer.MAX_VALUE
        && !loop.endless
        && run.script().isSearch()
        && !loop.site.operation().equals(Site.COUNTED_LOOP);
  }

  private void cut(ScenarioThread self, LinkedSite loop) {
    assumptions.note(Assumption.LOOP_BOUND, loop);
    self.stopAtBound();
    scheduler.suspend(State.WAITING);
  }

  private boolean keepsPolling(ScenarioThread self, int iterationStart) {
    Graph graph = run.graph();
    return IntStream.range(iterationStart, self.position)
        .map(position -> graph.eventAt(self.id, position))
        .filter(graph::isRead)
        .map(graph::locationOf)
        .distinct()
        .anyMatch(location -> isPolled(graph, self, location));
  }

  private static boolean isPolled(Graph graph, ScenarioThread self, int location) {
    int reads = 0;
    int races = 0;
    int lastSource = Graph.NONE;
    for (int position = 0; position < self.position; position++) {
      int event = graph.eventAt(self.id, position);
      if (graph.isRead(event) && graph.locationOf(event) == location) {
        int source = graph.source(event);
        boolean news =
            source != lastSource && source != Graph.NONE && graph.thread(source) != self.id;
        Location writes = graph.location(location);
        boolean stale =
            graph.place(source) < writes.writeCount()
                && writes.writeAt(graph.place(source) + 1) < event;
        reads++;
        races += news || stale ? 1 : 0;
        lastSource = source;
      }
    }
    return races >= MAX_RACES || reads >= MAX_POLLS;
  }
}
