package dev.jmmcheck.internal.quotient;

import static dev.jmmcheck.internal.quotient.Automaton.stateId;

import dev.jmmcheck.internal.quotient.Automaton.Edge;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayList;
import java.util.List;

/** The layer automaton in Graphviz's language. */
public final class Dot {
  private Dot() {}

  public static String of(Quotient quotient) {
    Automaton automaton = quotient.automaton();
    List<String> caption = new ArrayList<>(List.of(Phrases.title(quotient), Phrases.BOUND));
    caption.addAll(Phrases.caveats(quotient));
    List<String> lines = new ArrayList<>();
    lines.add("label=" + quote(caption));
    lines.add("node [shape=box, style=rounded]");
    lines.add("start [shape=point]");
    for (int state = 0; state < automaton.states().size(); state++) {
      List<String> label = new ArrayList<>(List.of(stateId(state)));
      label.addAll(automaton.facts(state));
      lines.add(stateId(state) + " [label=" + quote(label) + "]");
    }
    automaton.initial().forEach(state -> lines.add("start -> " + stateId(state)));
    for (Edge edge : automaton.edges()) {
      String label = quote(automaton.labels(edge));
      lines.add(stateId(edge.from()) + " -> " + stateId(edge.to()) + " [label=" + label + "]");
    }
    return "digraph quotient {\n  " + String.join(";\n  ", lines) + ";\n}\n";
  }

  /** In a label, Graphviz expands both backslashes and HTML's entities. */
  private static String quote(List<String> lines) {
    List<String> escaped =
        lines.stream()
            .map(Spelling::printable)
            .map(line -> line.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;"))
            .toList();
    return '"' + String.join("\\n", escaped) + '"';
  }
}
