package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.threads.PostponedTry;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;

/**
 * Takes a try that has just failed out of the graph, and makes it again once one of its locations
 * has been written.
 *
 * <p><b>Skips:</b> the blocked run that would end with the failed try, and the revisit out of it.
 *
 * <p><b>Sound because:</b> the search accepts events in any order, so the try may as well not have
 * been made yet. When no other thread can run, it is made once more and stays in the graph.
 *
 * <p><b>Guard:</b> a later run of the same graph will not make the try, so it must have left no
 * mark. {@link #mayPostpone} requires that it consists of the newest events, all reads, and that it
 * has made no object, passed no other loop and written nothing.
 */
public final class WaitingInPlace {
  private final RunState run;
  private final Heap heap;
  private final Locations locations;
  private final boolean enabled;

  public WaitingInPlace(RunState run, Heap heap, Locations locations, boolean enabled) {
    this.run = run;
    this.heap = heap;
    this.locations = locations;
    this.enabled = enabled;
  }

  /** Whether the failed try that began at this tick and position can be taken back. */
  public boolean mayPostpone(ScenarioThread self, int tick, int tryStart) {
    PostponedTry earlier = self.postponed;
    return enabled
        && run.script().isSearch()
        && self.tick == tick
        && self.lastLastingTick < tick
        && self.lastRepeatedWriteTick < tick
        && !(earlier != null && earlier.isLast && earlier.isRepeatedAt(tryStart))
        && isOfNewestReads(self, tryStart);
  }

  /** Takes the try back, as if the thread had not run since it stood at that position. */
  public void retract(ScenarioThread self, int tryStart) {
    Graph graph = run.graph();
    int first = graph.eventAt(self.id, tryStart);
    self.postponed = new PostponedTry(graph, locations, self, first);
    self.rewind(
        tryStart, graph.previous(first), (graph.shape(first) & Shape.AFTER_OTHER_ACCESS) != 0);
    run.exploration().retract(first);
    locations.forgetFrom(graph.locationCount());
    heap.forgetNamesAbove(graph.objectCount());
  }

  private boolean isOfNewestReads(ScenarioThread self, int tryStart) {
    Graph graph = run.graph();
    int first = graph.size() - (self.position - tryStart);
    boolean possible = first >= run.givenEvents() && first < graph.size();
    for (int event = first; possible && event < graph.size(); event++) {
      possible = graph.thread(event) == self.id && graph.isRead(event);
    }
    return possible;
  }
}
