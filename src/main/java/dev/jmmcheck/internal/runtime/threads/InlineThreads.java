package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import org.jspecify.annotations.Nullable;

/**
 * Finds threads that can run as a plain call on the stack of any that is held up, which saves two
 * switches: those that the graph knows to their end, and whose sources have all been run.
 */
final class InlineThreads {
  private final RunState run;
  private final Termination termination;
  private final ThreadsToFollow toFollow;
  private boolean trusted = true;

  InlineThreads(RunState run, Termination termination, ThreadsToFollow toFollow) {
    this.run = run;
    this.termination = termination;
    this.toFollow = toFollow;
  }

  @Nullable ScenarioThread find() {
    if (trusted && run.script().isSearch() && run.isFollowing()) {
      // Those with the latest events are the likeliest to be what the earlier ones wait for.
      for (int i = toFollow.count() - 1; i >= toFollow.first(); i--) {
        ScenarioThread thread = run.thread(toFollow.thread(i));
        if (thread.state == State.NEW && runsStraightThrough(thread.id)) {
          return thread;
        }
      }
    }
    return null;
  }

  /**
   * Is called if such a thread must wait after all, since the one below it could then never go on.
   */
  Abandon distrust() {
    return termination.restart(() -> trusted = false);
  }

  private boolean runsStraightThrough(int thread) {
    Graph graph = run.graph();
    if (!graph.endsThread(graph.lastEvent(thread))) {
      return false;
    }
    for (int position = graph.eventCount(thread) - 1; position >= 0; position--) {
      int event = graph.eventAt(thread, position);
      int source = graph.isRead(event) ? graph.source(event) : Graph.NONE;
      if (graph.kind(event) == EventKind.JOIN
          || (source != Graph.NONE && graph.thread(source) != thread && !run.hasRun(source))) {
        return false;
      }
    }
    return true;
  }
}
