package dev.jmmcheck.internal.quotient;

import dev.jmmcheck.internal.quotient.Automaton.Edge;
import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws an automaton as SVG: its states round an ellipse, each with its loops listed inside. */
final class Drawing {
  static final int MOST_STATES = 16;

  /** With more arrows than this, they carry only their layers' numbers. */
  private static final int MOST_NAMED_ARROWS = 9;

  private static final int LONGEST_LINE = 44;
  private static final double CHARACTER = 7.9;
  private static final double LINE = 17;
  private static final double PADDING = 10;
  private static final double BEND = 60;

  private final Automaton automaton;
  private final List<Edge> arrows;
  private final List<Box> states = new ArrayList<>();

  /** All that has been drawn, which a label must not cover. */
  private final List<Box> taken = new ArrayList<>();

  private final Html svg = new Html();

  private record Point(double x, double y) {
    @Override
    public String toString() {
      return number(x) + " " + number(y);
    }
  }

  private record Box(Point centre, double halfWidth, double halfHeight) {
    static Box around(Point centre, List<String> lines, double padding) {
      int longest = lines.stream().mapToInt(String::length).max().orElse(0);
      return new Box(centre, longest * CHARACTER / 2 + padding, lines.size() * LINE / 2 + padding);
    }

    boolean meets(Box other) {
      return Math.abs(centre.x - other.centre.x) < halfWidth + other.halfWidth
          && Math.abs(centre.y - other.centre.y) < halfHeight + other.halfHeight;
    }
  }

  private record Curve(Point start, Point control, Point end) {
    boolean passes(Box box, double margin) {
      return IntStream.range(0, 50).anyMatch(i -> box.meets(new Box(at(i / 50.0), margin, margin)));
    }

    Point at(double t) {
      double s = 1 - t;
      return new Point(
          s * s * start.x + 2 * s * t * control.x + t * t * end.x,
          s * s * start.y + 2 * s * t * control.y + t * t * end.y);
    }
  }

  private Drawing(Automaton automaton) {
    this.automaton = automaton;
    arrows = automaton.edges().stream().filter(edge -> edge.from() != edge.to()).toList();
  }

  static Html of(Automaton automaton) {
    var drawing = new Drawing(automaton);
    drawing.placeStates();
    List<Curve> curves = drawing.arrows.stream().map(drawing::drawArrow).toList();
    for (int i = 0; i < curves.size(); i++) {
      drawing.drawLabel(drawing.arrows.get(i), curves.get(i), curves);
    }
    for (int state = 0; state < automaton.states().size(); state++) {
      drawing.drawState(state);
    }
    return drawing.framed();
  }

  private void placeStates() {
    int count = automaton.states().size();
    List<Box> sizes =
        IntStream.range(0, count)
            .mapToObj(state -> Box.around(new Point(0, 0), linesOf(state), PADDING))
            .toList();
    double width = 2 * sizes.stream().mapToDouble(Box::halfWidth).max().orElse(0);
    double height = 2 * sizes.stream().mapToDouble(Box::halfHeight).max().orElse(0);
    double chord = 2 * Math.sin(Math.PI / Math.max(count, 2));
    double across = (width + (count <= 4 ? 300 : 130)) / chord;
    double down = (height + (count <= 4 ? 170 : 110)) / chord;
    List<Integer> ring = ring();
    for (int state = 0; state < count; state++) {
      double angle = Math.PI * (1 + (2.0 * ring.indexOf(state) + (count == 4 ? 1 : 0)) / count);
      var centre = new Point(across * Math.cos(angle), down * Math.sin(angle));
      states.add(new Box(centre, sizes.get(state).halfWidth, sizes.get(state).halfHeight));
    }
    taken.addAll(states);
  }

  /** Swaps states while that shortens the arrows. The first keeps its place. */
  private List<Integer> ring() {
    List<Integer> ring =
        new ArrayList<>(IntStream.range(0, automaton.states().size()).boxed().toList());
    for (int pass = 0; pass < ring.size(); pass++) {
      for (int i = 1; i < ring.size(); i++) {
        for (int j = i + 1; j < ring.size(); j++) {
          int before = lengthOfArrows(ring);
          Collections.swap(ring, i, j);
          if (lengthOfArrows(ring) >= before) {
            Collections.swap(ring, i, j);
          }
        }
      }
    }
    return ring;
  }

  private int lengthOfArrows(List<Integer> ring) {
    return arrows.stream()
        .mapToInt(arrow -> Math.abs(ring.indexOf(arrow.from()) - ring.indexOf(arrow.to())))
        .map(apart -> Math.min(apart, ring.size() - apart))
        .sum();
  }

  /** An arrow bends to make room for the one back, and further to get round a state. */
  private Curve drawArrow(Edge arrow) {
    boolean paired =
        arrows.stream().anyMatch(back -> back.from() == arrow.to() && back.to() == arrow.from());
    List<Curve> curves =
        (paired ? DoubleStream.of(1, 2, 3) : DoubleStream.of(0, 1, -1, 2, -2, 3, -3))
            .mapToObj(bend -> curve(states.get(arrow.from()), states.get(arrow.to()), bend * BEND))
            .toList();
    Curve curve =
        curves.stream().filter(each -> isClear(each, arrow)).findFirst().orElse(curves.get(0));
    String path = "M" + curve.start + " Q" + curve.control + " " + curve.end;
    svg.element("path", "", "class", "arrow", "d", path);
    return curve;
  }

  private boolean isClear(Curve curve, Edge arrow) {
    return IntStream.range(0, states.size())
        .filter(state -> state != arrow.from() && state != arrow.to())
        .noneMatch(state -> curve.passes(states.get(state), PADDING));
  }

  private static Curve curve(Box from, Box to, double bend) {
    double dx = to.centre.x - from.centre.x;
    double dy = to.centre.y - from.centre.y;
    double aside = bend / Math.hypot(dx, dy);
    var control =
        new Point(from.centre.x + dx / 2 + dy * aside, from.centre.y + dy / 2 - dx * aside);
    return new Curve(border(from, control), control, border(to, control));
  }

  private static Point border(Box box, Point towards) {
    double dx = towards.x - box.centre.x;
    double dy = towards.y - box.centre.y;
    double share =
        Math.min((box.halfWidth + 2) / Math.abs(dx), (box.halfHeight + 2) / Math.abs(dy));
    return new Point(box.centre.x + dx * share, box.centre.y + dy * share);
  }

  /** Puts a label on its arrow, where it covers the least of anything else. */
  private void drawLabel(Edge arrow, Curve curve, List<Curve> curves) {
    List<String> lines =
        arrows.size() <= MOST_NAMED_ARROWS
            ? brief(automaton.labels(arrow))
            : List.of(String.join(" ", arrow.layers().stream().map(Automaton::layerId).toList()));
    Box best = Box.around(curve.at(0.5), lines, 3);
    for (double t : new double[] {0.4, 0.6, 0.3, 0.7, 0.2, 0.8}) {
      Box box = Box.around(curve.at(t), lines, 3);
      best = clutter(box, curve, curves) < clutter(best, curve, curves) ? box : best;
    }
    taken.add(best);
    drawBox(best, "label", lines, lines.size());
  }

  private long clutter(Box label, Curve own, List<Curve> curves) {
    long crossed =
        curves.stream().filter(curve -> !curve.equals(own) && curve.passes(label, 2)).count();
    return 10 * taken.stream().filter(label::meets).count() + crossed;
  }

  private void drawState(int state) {
    String kind = automaton.initial().contains(state) ? "state initial" : "state";
    drawBox(states.get(state), kind, linesOf(state), 1 + automaton.facts(state).size());
  }

  private List<String> linesOf(int state) {
    List<String> lines = new ArrayList<>();
    lines.add(Automaton.stateId(state) + (automaton.initial().contains(state) ? " (initial)" : ""));
    lines.addAll(automaton.facts(state));
    for (Edge edge : automaton.edges()) {
      if (edge.from() == state && edge.to() == state) {
        automaton.labels(edge).forEach(label -> lines.add("↻ " + label));
      }
    }
    return brief(lines);
  }

  private void drawBox(Box box, String kind, List<String> lines, int firstLoop) {
    svg.open("g", "class", kind);
    svg.element(
        "rect", "",
        "x", number(box.centre.x - box.halfWidth),
        "y", number(box.centre.y - box.halfHeight),
        "width", number(2 * box.halfWidth),
        "height", number(2 * box.halfHeight),
        "rx", "7");
    for (int i = 0; i < lines.size(); i++) {
      String y = number(box.centre.y + (i - (lines.size() - 1) / 2.0) * LINE);
      svg.element(
          "text",
          lines.get(i),
          "x",
          number(box.centre.x),
          "y",
          y,
          "class",
          i < firstLoop ? "" : "loop");
    }
    svg.close();
  }

  private Html framed() {
    double left = taken.stream().mapToDouble(box -> box.centre.x - box.halfWidth).min().orElse(0);
    double right = taken.stream().mapToDouble(box -> box.centre.x + box.halfWidth).max().orElse(0);
    double top = taken.stream().mapToDouble(box -> box.centre.y - box.halfHeight).min().orElse(0);
    double bottom =
        taken.stream().mapToDouble(box -> box.centre.y + box.halfHeight).max().orElse(0);
    var size = new Point(right - left + 2 * PADDING, bottom - top + 2 * PADDING);
    return new Html()
        .open(
            "svg",
            "id",
            "automaton",
            "role",
            "img",
            "aria-label",
            "The layer automaton. The table below has the same transitions.",
            "width",
            number(size.x),
            "viewBox",
            new Point(left - PADDING, top - PADDING) + " " + size)
        .open(
            "marker",
            "id",
            "head",
            "viewBox",
            "0 0 10 10",
            "refX",
            "10",
            "refY",
            "5",
            "markerWidth",
            "8",
            "markerHeight",
            "8",
            "orient",
            "auto")
        .element("path", "", "d", "M0 0 10 5 0 10z")
        .close()
        .add(svg)
        .close();
  }

  private static List<String> brief(List<String> lines) {
    return lines.stream().map(line -> Spelling.brief(line, LONGEST_LINE)).toList();
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }
}
