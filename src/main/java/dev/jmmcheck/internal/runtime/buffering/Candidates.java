package dev.jmmcheck.internal.runtime.buffering;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Restriction;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.model.Consistency;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The cycles that the searches have offered and that are yet to be tried, each once. */
final class Candidates {
  private final Consistency consistency;
  private final Restriction copier = new Restriction();
  private final Visited visited = new Visited();
  private final Deque<Candidate> waiting = new ArrayDeque<>();

  Candidates(Consistency consistency) {
    this.consistency = consistency;
  }

  /**
   * Keeps of a graph what the access needs, and the cycles that the read does not lead to.
   *
   * @param start what the search that offers it has begun with
   */
  void offer(JustifiedGraph start, Graph graph, int read, int access) {
    int standstill = lastStandstill(graph);
    if (read < standstill) {
      // Time has passed since, so the read is over.
      return;
    }
    var events = new BitSet();
    events.set(0, standstill + 1);
    events.set(access);
    for (int event = 0; event < start.graph().size(); event++) {
      if (!graph.causes(read, event)) {
        events.set(event);
      }
    }
    JustifiedGraph whole = start.extendedTo(graph);
    whole.close(events);
    long[] names = Fingerprint.namesOf(graph);
    if (visited.add(
        Fingerprint.of(graph, events).with(names[read]).with(names[access]),
        whole.justificationNames(events, names))) {
      JustifiedGraph before = whole.restrictedTo(events, copier, consistency.newGraph());
      waiting.add(new Candidate(before, copier.copyOf(read), copier.copyOf(access)));
    }
  }

  @Nullable Candidate poll() {
    return waiting.poll();
  }

  int offered() {
    return visited.size();
  }

  int waiting() {
    return waiting.size();
  }

  private static int lastStandstill(Graph graph) {
    int event = graph.size() - 1;
    while (event != NONE && (graph.shape(event) & Shape.STANDSTILL) == 0) {
      event--;
    }
    return event;
  }
}
