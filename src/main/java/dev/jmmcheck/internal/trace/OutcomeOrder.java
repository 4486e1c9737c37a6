package dev.jmmcheck.internal.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Joins an execution's records in an order that no schedule affects: a thread's records stand where
 * its parent started it, and those of copies are sorted.
 *
 * @param <T> an engine's form of a thread
 */
public final class OutcomeOrder<T> {
  private final Function<T, @Nullable T> parentOf;
  private final ToIntFunction<T> startRankOf;

  /** A text that a thread recorded. A thread's records and starts have rising ranks. */
  public record Entry<T>(T thread, int rank, String text) {}

  /**
   * Takes the tree of threads.
   *
   * @param parentOf gives null for the main thread
   * @param startRankOf the rank of a thread's start in its parent; for a copy, that of the first
   *     copy
   */
  public OutcomeOrder(Function<T, @Nullable T> parentOf, ToIntFunction<T> startRankOf) {
    this.parentOf = parentOf;
    this.startRankOf = startRankOf;
  }

  /** The outcome, or null if nothing was recorded. */
  public @Nullable String join(List<Entry<T>> entries) {
    if (entries.size() <= 1) {
      return entries.isEmpty() ? null : entries.get(0).text;
    }
    return textBelow(null, entries);
  }

  /** What a thread and its descendants have recorded; null stands for the parent of main. */
  private String textBelow(@Nullable T parent, List<Entry<T>> entries) {
    Map<Integer, List<String>> byRank = new TreeMap<>();
    List<T> children = new ArrayList<>();
    for (Entry<T> entry : entries) {
      T child = entry.thread;
      if (child.equals(parent)) {
        byRank.put(entry.rank, List.of(entry.text));
        continue;
      }
      while (child != null && !Objects.equals(parentOf.apply(child), parent)) {
        child = parentOf.apply(child);
      }
      if (child != null && !children.contains(child)) {
        children.add(child);
        byRank
            .computeIfAbsent(startRankOf.applyAsInt(child), unused -> new ArrayList<>())
            .add(textBelow(child, entries));
      }
    }
    return String.join(
        ", ", byRank.values().stream().flatMap(texts -> texts.stream().sorted()).toList());
  }
}
