package dev.jmmcheck.internal.history;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The answers of one specification and the histories that passed, kept across executions. */
final class SpecificationCache {
  private static final int MAX_ENTRIES = 200_000;

  final Answer root = new Answer(Answer.Kind.FITS, false, "");
  int answers;

  /** The histories that are linearizable in every interleaving. */
  final Set<Key> linearizable = new HashSet<>();

  private final Map<RecordedCall, Integer> numbers = new HashMap<>();

  /** Numbers, compared by value. */
  @SuppressWarnings("ArrayRecordComponent")
  record Key(long[] words) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key key && Arrays.equals(words, key.words);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (long word : words) {
        hash = (hash + word) * 0x9E3779B97F4A7C15L;
      }
      return (int) (hash >>> Integer.SIZE);
    }
  }

  /** A positive number that equal calls with equal results share. */
  int numberOf(RecordedCall current) {
    return numbers.computeIfAbsent(current, unused -> numbers.size() + 1);
  }

  boolean isTooBigToKeep() {
    return answers + linearizable.size() > MAX_ENTRIES;
  }
}
