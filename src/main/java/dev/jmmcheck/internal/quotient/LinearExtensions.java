package dev.jmmcheck.internal.quotient;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Counts the interleavings of one class, by counting the ways to reach each prefix of its partial
 * order.
 */
final class LinearExtensions {
  /** The problem is #P-complete, so there has to be a limit. */
  static final int MOST_PREFIXES = 1_000_000;

  private LinearExtensions() {}

  /** How many steps each thread has done. */
  private static final class Prefix {
    final int[] done;

    Prefix(int[] done) {
      this.done = done;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Prefix prefix && Arrays.equals(done, prefix.done);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(done);
    }
  }

  /** The exact count, or nothing if the class has more than {@code limit} prefixes. */
  static Optional<BigInteger> count(Precedence order, int limit) {
    Map<Prefix, BigInteger> ways = Map.of(new Prefix(new int[order.threadCount()]), BigInteger.ONE);
    int prefixes = 1;
    for (int length = 0; length < order.steps().size(); length++) {
      Map<Prefix, BigInteger> longer = new HashMap<>();
      for (Map.Entry<Prefix, BigInteger> reached : ways.entrySet()) {
        for (int thread = 0; thread < order.threadCount(); thread++) {
          if (order.enabled(thread, reached.getKey().done) >= 0) {
            int[] done = reached.getKey().done.clone();
            done[thread]++;
            longer.merge(new Prefix(done), reached.getValue(), BigInteger::add);
          }
        }
        if (prefixes + longer.size() > limit) {
          return Optional.empty();
        }
      }
      prefixes += longer.size();
      ways = longer;
    }
    return ways.values().stream().findFirst();
  }
}
