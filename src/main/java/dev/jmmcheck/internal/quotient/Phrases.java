package dev.jmmcheck.internal.quotient;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import dev.jmmcheck.internal.trace.TraceEvent;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The words that the text, the page and the DOT share. Each of those escapes them its own way. */
final class Phrases {
  static final String BOUND =
      "Observed within this client's bound; not a proof for other numbers of threads or calls.";
  static final String NO_PREDICATES =
      "The scenario names no predicate, so there is one state; see States.predicate.";

  private Phrases() {}

  static String title(Quotient quotient) {
    Target target = quotient.check().target();
    return (target.name() + " " + String.join(" ", target.scenario().arguments())).strip();
  }

  static String counts(Quotient quotient) {
    return count(BigInteger.valueOf(quotient.classes()), "class", "classes")
        + (quotient.classes() == 1 ? " stands for " : " stand for ")
        + (quotient.uncounted() > 0 ? "at least " : "")
        + count(quotient.interleavings(), "interleaving", "interleavings")
        + " under sc";
  }

  /** What the counts leave out, a sentence each. */
  static List<String> caveats(Quotient quotient) {
    List<String> caveats = new ArrayList<>();
    quotient
        .check()
        .limit()
        .ifPresent(limit -> caveats.add("Incomplete, so classes are missing: " + limit + "."));
    List<String> notes = quotient.check().findings().notes();
    if (!notes.isEmpty()) {
      caveats.add("Classes may be missing; note: " + String.join(", ", notes) + ".");
    }
    if (quotient.uncounted() > 0) {
      caveats.add(
          String.format(
              Locale.ROOT,
              "%,d of the classes have more than %,d prefixes, and are counted as one interleaving.",
              quotient.uncounted(),
              LinearExtensions.MOST_PREFIXES));
    }
    return caveats;
  }

  static String size(Automaton automaton) {
    return String.join(
        ", ",
        count(automaton.states().size(), "state"),
        count(automaton.layers().size(), "layer"),
        count(automaton.transitions().size(), "transition"));
  }

  static String heading(Representative representative) {
    BigInteger count = representative.interleavings();
    return "Class "
        + representative.number()
        + (count == null ? "" : ": " + count(count, "interleaving", "interleavings"))
        + ", "
        + count(representative.defeats(), "failed attempt");
  }

  static String selection(Quotient quotient) {
    return quotient.shown().size() == quotient.classes()
        ? "The representative of each class"
        : "Representatives of the classes with the most failed attempts (--show N for more)";
  }

  /** Such as {@code q1 -> q2}, or the one state if it stays. */
  static String states(Layer layer, Automaton automaton, String arrow) {
    String from = Automaton.stateId(automaton.indexOf(layer.from()));
    return layer.from() == layer.to()
        ? from
        : from + arrow + Automaton.stateId(automaton.indexOf(layer.to()));
  }

  /** A line for each stretch of one thread in one operation. */
  static List<String> stretches(List<Move> moves, List<String> threads) {
    List<String> lines = new ArrayList<>();
    Move last = null;
    for (Move move : moves) {
      if (last != null && last.thread() == move.thread() && last.call().equals(move.call())) {
        lines.set(lines.size() - 1, lines.get(lines.size() - 1) + ", " + step(move));
      } else {
        lines.add(threads.get(move.thread()) + " " + move.call() + ": " + step(move));
      }
      last = move;
    }
    return lines;
  }

  /** Leaves out the class of a name that belongs to the class in which the step runs. */
  static String shorten(String location, Move move) {
    String owner = requireNonNull(move.event().source()).className();
    String prefix =
        owner.substring(Math.max(owner.lastIndexOf('.'), owner.lastIndexOf('$')) + 1) + ".";
    return location.startsWith(prefix) ? location.substring(prefix.length()) : location;
  }

  private static String step(Move move) {
    TraceEvent event = move.event();
    String location = shorten(requireNonNull(event.location()).name(), move);
    if (move.fails()) {
      return event.operation() + " " + location + " finds " + event.value();
    }
    if (!move.writes()) {
      return location + " = " + event.value();
    }
    String change = event.newValue() == null ? "" : " from " + event.value();
    String written = event.newValue() == null ? event.value() : event.newValue();
    return event.operation() + " " + location + change + " to " + written;
  }

  private static String count(int number, String noun) {
    return count(BigInteger.valueOf(number), noun, noun + "s");
  }

  private static String count(BigInteger number, String one, String several) {
    return String.format(
        Locale.ROOT, "%,d %s", number, number.equals(BigInteger.ONE) ? one : several);
  }
}
