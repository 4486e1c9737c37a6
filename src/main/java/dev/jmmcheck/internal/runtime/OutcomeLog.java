package dev.jmmcheck.internal.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one execution. Several records are joined in an order that no schedule affects: a
 * thread's records stand where its parent started it.
 */
final class OutcomeLog {
  private record Entry(Strand strand, int rank, String text) {}

  private final List<Entry> entries = new ArrayList<>();

  void clear() {
    entries.clear();
  }

  static String format(@Nullable Object @Nullable [] values) {
    if (values == null) {
      return "null";
    }
    var text = new StringJoiner(", ");
    for (Object value : values) {
      if (value != null && value.getClass().isArray()) {
        String wrapped = Arrays.deepToString(new Object[] {value});
        text.add(wrapped.substring(1, wrapped.length() - 1));
      } else {
        text.add(String.valueOf(value));
      }
    }
    return text.toString();
  }

  void add(Strand strand, String text) {
    entries.add(new Entry(strand, strand.nextRank++, text));
  }

  @Nullable String outcome() {
    if (entries.size() <= 1) {
      return entries.isEmpty() ? null : entries.get(0).text;
    }
    entries.sort((a, b) -> Arrays.compare(a.strand.path(a.rank), b.strand.path(b.rank)));
    return String.join(", ", entries.stream().map(Entry::text).toList());
  }
}
