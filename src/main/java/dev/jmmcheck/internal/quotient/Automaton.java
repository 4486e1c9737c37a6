package dev.jmmcheck.internal.quotient;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The layers seen in the representatives, and the states that they led between. States and kinds of
 * layer go by their indices.
 *
 * @param states each has a bit for each predicate
 */
public record Automaton(
    List<String> predicates,
    List<Integer> states,
    List<Integer> initial,
    List<LayerKind> layers,
    List<Transition> transitions) {
  /**
   * The layers with one write of one operation, or those in which an operation only reads.
   *
   * @param source the line of the write, if there is one
   * @param variables what it writes
   * @param defeats the operations whose attempts it was seen to make fail
   */
  public record LayerKind(
      String call, @Nullable String source, List<String> variables, List<String> defeats) {
    String name() {
      return call + (source == null ? " only reads" : " writes " + String.join(" or ", variables));
    }
  }

  /** One kind of layer, seen between two states. */
  public record Transition(int from, int layer, int to) {}

  /** All the transitions between two states. */
  record Edge(int from, int to, List<Integer> layers) {}

  static String stateId(int state) {
    return "q" + (state + 1);
  }

  static String layerId(int layer) {
    return "L" + (layer + 1);
  }

  /** What holds in a state, a predicate at a time. */
  List<String> facts(int state) {
    List<String> facts = new ArrayList<>();
    for (int i = 0; i < predicates.size(); i++) {
      String name = predicates.get(i);
      String negated = name.matches("\\w+") ? "not " + name : "not (" + name + ")";
      facts.add((states.get(state) >> i & 1) == 1 ? name : negated);
    }
    return facts.isEmpty() ? List.of("any state") : facts;
  }

  /** The index of the state with these bits. */
  int indexOf(int bits) {
    return states.indexOf(bits);
  }

  /** Where a kind of layer was seen, such as {@code q1 -> q2}. */
  List<String> movesOf(int layer, String arrow) {
    return transitions.stream()
        .filter(transition -> transition.layer == layer)
        .map(transition -> stateId(transition.from) + arrow + stateId(transition.to))
        .toList();
  }

  List<Edge> edges() {
    List<Edge> edges = new ArrayList<>();
    for (Transition next : transitions) {
      Edge last = edges.isEmpty() ? null : edges.get(edges.size() - 1);
      if (last == null || last.from != next.from || last.to != next.to) {
        last = new Edge(next.from, next.to, new ArrayList<>());
        edges.add(last);
      }
      last.layers.add(next.layer);
    }
    return edges;
  }

  /** A line for each of an edge's layers; those of one name share it. */
  List<String> labels(Edge edge) {
    List<String> lines = new ArrayList<>();
    for (String name :
        edge.layers.stream().map(layer -> layers.get(layer).name()).distinct().toList()) {
      List<String> ids =
          edge.layers.stream()
              .filter(layer -> layers.get(layer).name().equals(name))
              .map(Automaton::layerId)
              .toList();
      lines.add(String.join(" ", ids) + " " + name);
    }
    return lines;
  }
}
