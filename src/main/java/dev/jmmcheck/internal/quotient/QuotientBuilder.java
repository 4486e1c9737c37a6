package dev.jmmcheck.internal.quotient;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.runtime.observe.SequentialRun;
import dev.jmmcheck.internal.runtime.observe.SequentialRuns;
import dev.jmmcheck.internal.scenario.Refusal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;

/**
 * Counts the equivalence classes as the search finds them, and keeps a few representatives. It is
 * locked because a search that was abandoned may still be running when the result is taken.
 */
final class QuotientBuilder implements SequentialRuns.Listener {
  private final int shown;
  private final TreeSet<Representative> mostContended =
      new TreeSet<>(
          Comparator.comparingInt(Representative::defeats)
              .reversed()
              .thenComparingLong(Representative::number));
  private AutomatonBuilder automaton = new AutomatonBuilder();
  private List<String> predicates = List.of();
  private BigInteger interleavings = BigInteger.ZERO;
  private long classes;
  private long uncounted;

  QuotientBuilder(int shown) {
    this.shown = shown;
  }

  @Override
  public synchronized void begin() {
    mostContended.clear();
    automaton = new AutomatonBuilder();
    interleavings = BigInteger.ZERO;
    classes = 0;
    uncounted = 0;
  }

  @Override
  public synchronized void accept(SequentialRun run) {
    if (classes > 0 && !predicates.equals(run.predicates())) {
      throw new Refusal("the scenario must name the same state predicates in every execution");
    }
    predicates = run.predicates();
    var order = new Precedence(run);
    BigInteger count = LinearExtensions.count(order, LinearExtensions.MOST_PREFIXES).orElse(null);
    interleavings = interleavings.add(count == null ? BigInteger.ONE : count);
    uncounted += count == null ? 1 : 0;
    List<Layer> layers = Layering.of(order, run.initialState());
    var found = new Representative(++classes, count, run.threads(), run.initialState(), layers);
    automaton.add(found);
    mostContended.add(found);
    if (mostContended.size() > shown) {
      mostContended.pollLast();
    }
  }

  synchronized Quotient quotient(Conclusion check) {
    return new Quotient(
        check,
        classes,
        interleavings,
        uncounted,
        List.copyOf(mostContended),
        automaton.automaton(predicates));
  }
}
