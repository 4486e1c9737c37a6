package dev.jmmcheck.internal.litmus;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;

/**
 * A statement about final values, which prints as herd7 prints it. A chain of one connective is a
 * flat list, so that its length costs no stack.
 */
sealed interface Proposition {
  Proposition TRUE = new Constant(true);

  boolean holds(ToIntFunction<Place> values);

  void addPlacesTo(Set<Place> places);

  /** {@code true} or {@code false}. */
  record Constant(boolean value) implements Proposition {
    @Override
    public boolean holds(ToIntFunction<Place> values) {
      return value;
    }

    @Override
    public void addPlacesTo(Set<Place> places) {}

    @Override
    public String toString() {
      return Boolean.toString(value);
    }
  }

  /** A place ends with this value. */
  record HasValue(Place place, int value) implements Proposition {
    @Override
    public boolean holds(ToIntFunction<Place> values) {
      return values.applyAsInt(place) == value;
    }

    @Override
    public void addPlacesTo(Set<Place> places) {
      places.add(place);
    }

    @Override
    public String toString() {
      return place + "=" + value;
    }
  }

  /** Two places end with the same value. */
  record SameValue(Place left, Place right) implements Proposition {
    @Override
    public boolean holds(ToIntFunction<Place> values) {
      return values.applyAsInt(left) == values.applyAsInt(right);
    }

    @Override
    public void addPlacesTo(Set<Place> places) {
      places.add(left);
      places.add(right);
    }

    @Override
    public String toString() {
      return left + "=" + right;
    }
  }

  /** Negation. */
  record Not(Proposition operand) implements Proposition {
    @Override
    public boolean holds(ToIntFunction<Place> values) {
      return !operand.holds(values);
    }

    @Override
    public void addPlacesTo(Set<Place> places) {
      operand.addPlacesTo(places);
    }

    @Override
    public String toString() {
      return "not (" + operand + ")";
    }
  }

  /** The binary connectives, from loosest to tightest. */
  enum Connective {
    OR("\\/"),
    AND("/\\"),
    IMPLIES("=>");

    final String symbol;

    Connective(String symbol) {
      this.symbol = symbol;
    }
  }

  /** Two or more operands joined by one connective. Implication associates to the right. */
  record Joined(Connective connective, List<Proposition> operands) implements Proposition {
    @Override
    public boolean holds(ToIntFunction<Place> values) {
      int last = operands.size() - 1;
      for (int i = 0; i < last; i++) {
        boolean holds = operands.get(i).holds(values);
        if (holds == (connective == Connective.OR)) {
          return connective != Connective.AND;
        }
      }
      return operands.get(last).holds(values);
    }

    @Override
    public void addPlacesTo(Set<Place> places) {
      for (Proposition operand : operands) {
        operand.addPlacesTo(places);
      }
    }

    @Override
    public String toString() {
      return operands.stream().map(this::spell).collect(joining(" " + connective.symbol + " "));
    }

    private String spell(Proposition operand) {
      boolean needsParentheses =
          operand instanceof Joined inner
              && (inner.connective == Connective.IMPLIES
                  || inner.connective.compareTo(connective) < 0);
      return needsParentheses ? "(" + operand + ")" : operand.toString();
    }
  }
}
