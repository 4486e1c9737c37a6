package dev.jmmcheck.internal.search.oracle;

import java.util.function.BiPredicate;

/** An immutable relation on at most 64 events, with the operators of relational algebra. */
final class Relation {
  private final long[] rows;

  private Relation(long[] rows) {
    this.rows = rows;
  }

  static Relation of(int size, BiPredicate<Integer, Integer> related) {
    if (size > Long.SIZE) {
      throw new IllegalArgumentException("too many events: " + size);
    }
    long[] rows = new long[size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        rows[a] |= related.test(a, b) ? 1L << b : 0;
      }
    }
    return new Relation(rows);
  }

  /** The identity on a set of events, given as a bit mask. */
  static Relation identity(int size, long members) {
    long[] rows = new long[size];
    for (int a = 0; a < size; a++) {
      rows[a] = members & (1L << a);
    }
    return new Relation(rows);
  }

  Relation or(Relation other) {
    long[] result = rows.clone();
    for (int a = 0; a < rows.length; a++) {
      result[a] |= other.rows[a];
    }
    return new Relation(result);
  }

  Relation and(Relation other) {
    return minus(minus(other));
  }

  Relation minus(Relation other) {
    long[] result = rows.clone();
    for (int a = 0; a < rows.length; a++) {
      result[a] &= ~other.rows[a];
    }
    return new Relation(result);
  }

  /** Composition. */
  Relation then(Relation other) {
    long[] result = new long[rows.length];
    for (int a = 0; a < rows.length; a++) {
      for (long rest = rows[a]; rest != 0; rest &= rest - 1) {
        result[a] |= other.rows[Long.numberOfTrailingZeros(rest)];
      }
    }
    return new Relation(result);
  }

  Relation inverse() {
    long[] result = new long[rows.length];
    for (int a = 0; a < rows.length; a++) {
      for (long rest = rows[a]; rest != 0; rest &= rest - 1) {
        result[Long.numberOfTrailingZeros(rest)] |= 1L << a;
      }
    }
    return new Relation(result);
  }

  /** The reflexive closure. */
  Relation optional() {
    return or(identity(rows.length, -1));
  }

  /** The transitive closure. */
  Relation plus() {
    long[] result = rows.clone();
    for (int via = 0; via < rows.length; via++) {
      for (int a = 0; a < rows.length; a++) {
        result[a] |= (result[a] >>> via & 1) != 0 ? result[via] : 0;
      }
    }
    return new Relation(result);
  }

  boolean isEmpty() {
    for (long row : rows) {
      if (row != 0) {
        return false;
      }
    }
    return true;
  }

  boolean isIrreflexive() {
    return and(identity(rows.length, -1)).isEmpty();
  }

  boolean isAcyclic() {
    return plus().isIrreflexive();
  }
}
