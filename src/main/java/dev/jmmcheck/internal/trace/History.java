package dev.jmmcheck.internal.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The calls that a failing execution made under a specification.
 *
 * @param calls each after those that it must follow
 * @param reasons sentences on why no order of them fits, if that was asked
 */
public record History(List<Call> calls, List<String> reasons) {
  public History {
    calls = List.copyOf(calls);
    reasons = List.copyOf(reasons);
  }

  /** What reports and reasons call the call with this index. */
  public static String nameOf(int index) {
    return "#" + (index + 1);
  }

  /**
   * One call of an operation.
   *
   * @param text such as {@code push(1)}
   * @param result null if it has not finished, and empty if its operation has no result
   * @param after the indexes of the calls of other threads that it must directly follow, leaving
   *     out what the start and the join of its thread imply
   * @param firstEvent the id of its first event; null if it has none, and so is {@code lastEvent}
   */
  public record Call(
      int thread,
      String text,
      @Nullable String result,
      List<Integer> after,
      @Nullable Integer firstEvent,
      @Nullable Integer lastEvent) {
    public Call {
      after = List.copyOf(after);
    }
  }
}
