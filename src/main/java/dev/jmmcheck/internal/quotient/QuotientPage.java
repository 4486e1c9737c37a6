package dev.jmmcheck.internal.quotient;

import static java.util.Objects.requireNonNullElse;

import dev.jmmcheck.internal.quotient.Automaton.LayerKind;
import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.report.html.Page;
import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import java.util.List;

/** A quotient as one self-contained page. */
public final class QuotientPage {
  private final Quotient quotient;
  private final Automaton automaton;
  private final Html html = new Html();

  private QuotientPage(Quotient quotient) {
    this.quotient = quotient;
    automaton = quotient.automaton();
  }

  public static Page of(Quotient quotient) {
    var page = new QuotientPage(quotient);
    page.write();
    return new Page("Quotient of " + Phrases.title(quotient), page.html, List.of("quotient.css"));
  }

  private void write() {
    html.element("p", "jmmcheck · commutativity quotient", "class", "eyebrow");
    html.element("h1", Phrases.title(quotient));
    html.element("p", Phrases.counts(quotient) + ". " + Phrases.BOUND, "id", "summary");
    Phrases.caveats(quotient).forEach(caveat -> html.element("p", caveat, "class", "caveat"));
    html.element("h2", "Layer automaton: " + Phrases.size(automaton));
    if (automaton.predicates().isEmpty()) {
      html.element("p", Phrases.NO_PREDICATES);
    }
    html.element(
        "p",
        "A layer is some reads, the one write that succeeds, and the attempts that it makes fail."
            + " The layers marked ↻ leave their state as it is.",
        "class",
        "hint");
    if (automaton.states().size() <= Drawing.MOST_STATES) {
      html.element("div", Drawing.of(automaton), "class", "wide");
    } else {
      writeStates();
    }
    writeLayers();
    if (!quotient.shown().isEmpty()) {
      html.element("h2", Phrases.selection(quotient));
      quotient.shown().forEach(this::write);
    }
  }

  private void write(Representative representative) {
    html.open("section", "class", "class").element("h3", Phrases.heading(representative));
    openTable("State", "Reads", "The write", "Attempts that it makes fail");
    for (Layer layer : representative.layers()) {
      html.open("tr").element("td", Phrases.states(layer, automaton, " → "), "class", "id");
      writeMoves(layer.reads(), representative, "reads");
      writeMoves(
          layer.write() == null ? List.of() : List.of(layer.write()), representative, "write");
      writeMoves(layer.failures(), representative, "fails");
      html.close();
    }
    html.close().close().close();
  }

  private void writeStates() {
    html.element("p", "There are too many states to draw here; --dot writes them for Graphviz.");
    openTable("State", "Holds");
    for (int state = 0; state < automaton.states().size(); state++) {
      html.open("tr").element("td", Automaton.stateId(state), "class", "id");
      html.element("td", String.join(", ", automaton.facts(state))).close();
    }
    html.close().close();
  }

  private void writeLayers() {
    html.open("section", "id", "layers");
    openTable("Layer", "What it does", "Where", "Can make fail", "Seen as");
    for (int layer = 0; layer < automaton.layers().size(); layer++) {
      LayerKind kind = automaton.layers().get(layer);
      html.open("tr").element("td", Automaton.layerId(layer), "class", "id");
      html.element("td", kind.name()).element("td", requireNonNullElse(kind.source(), ""));
      html.element("td", String.join(", ", kind.defeats()));
      html.element("td", String.join(", ", automaton.movesOf(layer, "\u00a0→\u00a0"))).close();
    }
    html.close().close().close();
  }

  /** Leaves two elements open. */
  private void openTable(String... headings) {
    html.open("div", "class", "wide").open("table").open("tr");
    for (String heading : headings) {
      html.element("th", heading, "scope", "col");
    }
    html.close();
  }

  private void writeMoves(List<Move> moves, Representative representative, String part) {
    html.open("td", "class", moves.isEmpty() ? "" : part);
    Phrases.stretches(moves, representative.threads())
        .forEach(line -> html.element("div", line.replace(" = ", "\u00a0=\u00a0")));
    html.close();
  }
}
