package dev.jmmcheck.internal.quotient;

import static dev.jmmcheck.internal.quotient.Automaton.layerId;
import static dev.jmmcheck.internal.quotient.Automaton.stateId;

import dev.jmmcheck.internal.quotient.Automaton.LayerKind;
import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayList;
import java.util.List;

/** A quotient for a terminal. */
public final class QuotientText {
  private final Quotient quotient;
  private final Automaton automaton;
  private final List<String> lines = new ArrayList<>();

  private QuotientText(Quotient quotient) {
    this.quotient = quotient;
    automaton = quotient.automaton();
  }

  /** The whole report, with no line end after it. */
  public static String of(Quotient quotient) {
    var text = new QuotientText(quotient);
    text.write();
    return String.join("\n", text.lines.stream().map(Spelling::printable).toList());
  }

  private void write() {
    lines.add(Phrases.title(quotient) + ": " + Phrases.counts(quotient));
    lines.addAll(Phrases.caveats(quotient));
    lines.add(Phrases.BOUND);
    if (quotient.classes() > 0) {
      writeAutomaton();
    }
    if (!quotient.shown().isEmpty()) {
      lines.add("");
      lines.add(Phrases.selection(quotient) + ":");
      quotient.shown().forEach(this::write);
    }
  }

  private void write(Representative representative) {
    lines.add("");
    lines.add(Phrases.heading(representative));
    for (Layer layer : representative.layers()) {
      int first = lines.size();
      writePart("reads", layer.reads(), representative);
      writePart(
          "write", layer.write() == null ? List.of() : List.of(layer.write()), representative);
      writePart("fails", layer.failures(), representative);
      for (int i = first; i < lines.size(); i++) {
        String states = i == first ? Phrases.states(layer, automaton, " -> ") : "";
        lines.set(i, "  %-10s %s".formatted(states, lines.get(i)));
      }
    }
  }

  private void writePart(String label, List<Move> moves, Representative representative) {
    String shown = label;
    for (String stretch : Phrases.stretches(moves, representative.threads())) {
      lines.add("%-6s %s".formatted(shown, stretch));
      shown = "";
    }
  }

  private void writeAutomaton() {
    lines.add("");
    lines.add("Layer automaton: " + Phrases.size(automaton));
    if (automaton.predicates().isEmpty()) {
      lines.add(Phrases.NO_PREDICATES);
    }
    for (int state = 0; state < automaton.states().size(); state++) {
      String start = automaton.initial().contains(state) ? " (initial)" : "";
      lines.add("  " + stateId(state) + "  " + String.join(", ", automaton.facts(state)) + start);
    }
    for (int layer = 0; layer < automaton.layers().size(); layer++) {
      LayerKind kind = automaton.layers().get(layer);
      lines.add(
          ("  " + layerId(layer) + "  " + kind.name())
              + (kind.source() == null ? "" : " at " + kind.source())
              + (kind.defeats().isEmpty()
                  ? ""
                  : "; can fail " + String.join(", ", kind.defeats())));
      lines.add("        " + String.join(", ", automaton.movesOf(layer, " -> ")));
    }
  }
}
