package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one execution. Several records are joined in an order that no schedule affects: a
 * thread's records stand where its parent started it, and those of copies are sorted.
 */
@SuppressWarnings("ReferenceEquality") // There is one thread for each thread.
public final class OutcomeLog {
  private record Entry(ScenarioThread thread, int rank, String text) {}

  private final List<Entry> entries = new ArrayList<>();

  void clear() {
    entries.clear();
  }

  public static String format(@Nullable Object @Nullable [] values) {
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

  public void add(ScenarioThread thread, String text) {
    entries.add(new Entry(thread, thread.nextRank++, text));
  }

  public @Nullable String outcome() {
    if (entries.size() <= 1) {
      return entries.isEmpty() ? null : entries.get(0).text;
    }
    return textBelow(null);
  }

  /** What a thread and its descendants have recorded; null stands for the parent of main. */
  private String textBelow(@Nullable ScenarioThread parent) {
    Map<Integer, List<String>> byRank = new TreeMap<>();
    List<ScenarioThread> children = new ArrayList<>();
    for (Entry entry : entries) {
      ScenarioThread child = entry.thread;
      if (child == parent) {
        byRank.put(entry.rank, List.of(entry.text));
        continue;
      }
      while (child != null && child.parent != parent) {
        child = child.parent;
      }
      if (child != null && !children.contains(child)) {
        children.add(child);
        byRank.computeIfAbsent(groupRank(child), unused -> new ArrayList<>()).add(textBelow(child));
      }
    }
    return String.join(
        ", ", byRank.values().stream().flatMap(texts -> texts.stream().sorted()).toList());
  }

  private static int groupRank(ScenarioThread thread) {
    return thread.twin == null ? thread.rank : groupRank(thread.twin);
  }
}
