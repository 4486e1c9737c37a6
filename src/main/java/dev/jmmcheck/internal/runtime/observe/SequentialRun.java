package dev.jmmcheck.internal.runtime.observe;

import dev.jmmcheck.internal.trace.TraceEvent;
import java.util.List;

/**
 * An execution under sc, as one of its interleavings. A state has a bit for each predicate.
 *
 * @param moves an event's id is its index here
 */
public record SequentialRun(
    List<Move> moves, List<String> threads, List<String> predicates, int initialState) {
  /**
   * An event, and where in the program it is.
   *
   * @param isStep whether it is an access whose order counts: not a plain one that cannot race, nor
   *     one before the first thread starts
   * @param fails whether it is a compare-and-set that fails
   * @param call the operation that makes it, such as {@code put}
   * @param position tells apart the places within that operation
   * @param variable its location's name, less the numbers of objects and elements
   * @param state the state after it
   */
  public record Move(
      TraceEvent event,
      boolean isStep,
      boolean fails,
      String call,
      String position,
      String variable,
      int state) {
    public int thread() {
      return event.thread();
    }

    public boolean writes() {
      return event.kind() == TraceEvent.Kind.WRITE || event.kind() == TraceEvent.Kind.UPDATE;
    }
  }
}
