package dev.jmmcheck.internal.history;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What is known of one specification, kept from one execution to the next. */
final class Knowledge {
  private static final int MAX_ENTRIES = 200_000;

  final Answer root = new Answer(Answer.Kind.FITS, false, "");
  int answers;

  /** The histories that some order explains, however they are interleaved. */
  final Set<Key> explained = new HashSet<>();

  private final Map<Deed, Integer> numbers = new HashMap<>();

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

  /** A positive number that equal deeds share. */
  int numberOf(Deed deed) {
    return numbers.computeIfAbsent(deed, unused -> numbers.size() + 1);
  }

  boolean isTooBigToKeep() {
    return answers + explained.size() > MAX_ENTRIES;
  }
}
