package dev.jmmcheck.internal.runtime.sync;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.runtime.threads.ThreadState.Round;
import dev.jmmcheck.internal.trace.Assumption;
import java.util.HashSet;
import java.util.Set;

/**
 * Bounds the loops of queues that hand out cells by fetch-and-add. There one thread may spoil the
 * cell that another has drawn, and both draw again, so the executions have no end.
 *
 * <p>A round of a loop is <em>spoiled</em> if it draws a number, leaves the locals as they were,
 * and sees what another thread has written in answer to this round or the last. Once a loop has had
 * {@link #ENDLESS} such rounds in a row, the search starts again and drops the executions in which
 * a thread has more than {@link #BOUND} in such loops. That is an {@link Assumption}.
 *
 * <p>A loop that waits for the answers may need all its rounds, so a wait in it lifts the bound.
 * Any other can be run with no answer arriving, and those executions stay.
 */
public final class EndlessRetries {
  private static final int ENDLESS = 8;
  private static final int BOUND = 1;

  private final Linker linker;
  private final RunState run;
  private final Termination termination;
  private final Assumptions assumptions;
  private final Set<Integer> bounded = new HashSet<>();
  private final Set<Integer> waiting = new HashSet<>();

  public EndlessRetries(
      Linker linker, RunState run, Termination termination, Assumptions assumptions) {
    this.linker = linker;
    this.run = run;
    this.termination = termination;
    this.assumptions = assumptions;
  }

  /** Is called after a round that has changed memory but no local. */
  boolean isBeyondBound(ScenarioThread self, int roundStart, LinkedSite loop) {
    if (loop.site.origin() != Origin.USER
        || !run.script().isSearch()
        || !draws(self, roundStart)
        || waiting.contains(loop.id)) {
      return false;
    }
    ThreadState state = self.threadState();
    Round last = state.lastRounds.get(loop.id);
    if (last == null || last.end() != roundStart) {
      last = new Round(roundStart, roundStart, 0);
    }
    int spoiled = seesAnswer(self, roundStart, last.start()) ? last.spoiledInARow() + 1 : 0;
    state.lastRounds.put(loop.id, new Round(roundStart, self.position, spoiled));
    if (spoiled > 0 && bounded.contains(loop.id) && ++state.spoiledRounds > BOUND) {
      assumptions.note(Assumption.RETRY_BOUND, loop);
      return true;
    } else if (spoiled >= ENDLESS) {
      throw termination.restart(() -> bounded.add(loop.id));
    }
    return false;
  }

  boolean boundsAnyLoop() {
    return !bounded.isEmpty();
  }

  /** Is called after a failed try, which is no wait if it has only lost a race. */
  void noteFailedTry(ScenarioThread self, int tryStart) {
    if (bounded.isEmpty()
        || !run.script().isSearch()
        || !Waiting.isStuckIfOthersStop(run.graph(), self.id, tryStart, self.position)) {
      return;
    }
    for (int loop : bounded.stream().sorted().toList()) {
      if (SourceLines.isInMethodOf(linker.site(loop))) {
        throw termination.restart(
            () -> {
              bounded.remove(loop);
              waiting.add(loop);
            });
      }
    }
  }

  /** Whether the round has made a fetch-and-add, and no start, join or choice. */
  boolean draws(ScenarioThread self, int roundStart) {
    Graph graph = run.graph();
    boolean draws = false;
    for (int position = roundStart; position < self.position; position++) {
      int event = graph.eventAt(self.id, position);
      if (graph.locationOf(event) == Graph.NONE && graph.kind(event) != EventKind.FENCE) {
        return false;
      }
      draws |= adds(event);
    }
    return draws;
  }

  private boolean seesAnswer(ScenarioThread self, int roundStart, int since) {
    Graph graph = run.graph();
    for (int position = roundStart; position < self.position; position++) {
      int event = graph.eventAt(self.id, position);
      int source = graph.isRead(event) && !adds(event) ? graph.source(event) : NONE;
      if (source != NONE
          && graph.thread(source) != self.id
          && graph.causeCount(source, self.id) > since) {
        return true;
      }
    }
    return false;
  }

  private boolean adds(int event) {
    return run.graph().isRead(event) && Shape.update(run.graph().shape(event)) == Update.ADD;
  }
}
