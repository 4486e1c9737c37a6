package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.runtime.threads.LocalStates.Point;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A thread's events between two positions at which it is in the same state. */
public record Span(int thread, int start, int end) {
  /** Those of a thread that end at certain points, shortest first. */
  public static List<Span> of(Graph graph, ScenarioThread thread, Predicate<Point> mayEnd) {
    if (thread.states == null) {
      return List.of();
    }
    Set<Span> spans = new LinkedHashSet<>();
    Map<Integer, List<Integer>> positions = new HashMap<>();
    int earliest = 0;
    int checked = 0;
    for (Point point : thread.states.points()) {
      for (; checked < point.position(); checked++) {
        earliest = mayRepeat(graph, graph.eventAt(thread.id, checked)) ? earliest : checked + 1;
      }
      List<Integer> earlier = positions.computeIfAbsent(point.state(), unused -> new ArrayList<>());
      if (!earlier.isEmpty() && mayEnd.test(point)) {
        for (int start : earlier) {
          if (start >= earliest && start < point.position()) {
            spans.add(new Span(thread.id, start, point.position()));
          }
        }
      }
      if (earlier.isEmpty() || earlier.get(earlier.size() - 1) < point.position()) {
        earlier.add(point.position());
      }
    }
    return spans.stream().sorted(Comparator.comparingInt(span -> span.end - span.start)).toList();
  }

  public IntStream events(Graph graph) {
    return IntStream.range(start, end).map(position -> graph.eventAt(thread, position));
  }

  boolean contains(int position) {
    return position >= start && position < end;
  }

  private static boolean mayRepeat(Graph graph, int event) {
    EventKind kind = graph.kind(event);
    return kind != EventKind.START
        && kind != EventKind.JOIN
        && (graph.shape(event) & Shape.STANDSTILL) == 0
        && (kind == EventKind.CHOICE || graph.chosen(event) == 0);
  }
}
