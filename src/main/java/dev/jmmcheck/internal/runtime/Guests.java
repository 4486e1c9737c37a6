package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.Strand.State;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import org.jspecify.annotations.Nullable;

/**
 * Finds threads that can run as a plain call on the stack of any that is held up, which saves two
 * switches: those that the graph knows to their end, and whose sources have all been run.
 */
final class Guests {
  private final Execution execution;
  private final Followers followers;
  private boolean trusted = true;

  Guests(Execution execution, Followers followers) {
    this.execution = execution;
    this.followers = followers;
  }

  @Nullable Strand find() {
    if (trusted && execution.script.isSearch() && execution.events.isFollowing()) {
      // Those with the latest events are the likeliest to be what the earlier ones wait for.
      for (int i = followers.count() - 1; i >= followers.first(); i--) {
        Strand strand = execution.scheduler.strand(followers.thread(i));
        if (strand.state == State.NEW && runsStraightThrough(strand.id)) {
          return strand;
        }
      }
    }
    return null;
  }

  /** Is called if a guest is held up after all, since its host could then never go on. */
  Abandon distrust() {
    return execution.restart(() -> trusted = false);
  }

  private boolean runsStraightThrough(int thread) {
    Graph graph = execution.graph;
    if (!graph.endsThread(graph.lastEvent(thread))) {
      return false;
    }
    for (int position = graph.eventCount(thread) - 1; position >= 0; position--) {
      int event = graph.eventAt(thread, position);
      int source = graph.isRead(event) ? graph.source(event) : Graph.NONE;
      if (graph.kind(event) == EventKind.JOIN
          || (source != Graph.NONE
              && graph.thread(source) != thread
              && !execution.scheduler.hasRun(graph, source))) {
        return false;
      }
    }
    return true;
  }
}
