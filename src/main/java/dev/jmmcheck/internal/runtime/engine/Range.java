package dev.jmmcheck.internal.runtime.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of the order in which one worker goes through the search's tree: from one node to the
 * end of another's subtree. A node is named by its path, and children go from the highest number
 * down. So a range can be split without running anything.
 *
 * @param last {@code first} itself, or a later sibling of it or of one of its ancestors
 */
public record Range(List<Integer> first, List<Integer> last) {
  public static final Range EVERYTHING = subtree(List.of());

  /** Two ranges, of which one ends where the other begins. */
  public record Halves(Range front, Range back) {}

  public static Range subtree(List<Integer> root) {
    return new Range(root, root);
  }

  static List<Integer> pathOf(int[] steps) {
    return Arrays.stream(steps).boxed().toList();
  }

  /** What is left of it from one of its nodes on. */
  public Range from(List<Integer> node) {
    return between(node, last);
  }

  /** How many subtrees it consists of. */
  public int subtrees() {
    int count = 1;
    for (int level = Math.max(0, last.size() - 1); level < first.size(); level++) {
      count += first.get(level) - (level < last.size() ? last.get(level) : 0);
    }
    return count;
  }

  /** Splits off the last subtree, which is nearest to the root; or null if it is the only one. */
  public @Nullable Halves split() {
    if (first.equals(last)) {
      return null;
    }
    int level = last.size() - 1;
    return new Halves(between(first, child(level, last.get(level) + 1)), subtree(last));
  }

  private static Range between(List<Integer> first, List<Integer> end) {
    var range = new Range(first, end);
    if (!first.subList(0, end.size()).equals(end)) {
      return range;
    }
    // The end is an ancestor, whose subtree ends with that of a last child.
    for (int level = end.size(); level < first.size(); level++) {
      if (first.get(level) > 0) {
        return new Range(first, range.child(level, 0));
      }
    }
    return subtree(first);
  }

  private List<Integer> child(int level, int number) {
    List<Integer> path = new ArrayList<>(first.subList(0, level));
    path.add(number);
    return List.copyOf(path);
  }
}
