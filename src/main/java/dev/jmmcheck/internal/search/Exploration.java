package dev.jmmcheck.internal.search;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Step;

/** All that a running scenario knows of the search: a graph to follow, and then to extend. */
public interface Exploration {
  /** The consistent graph that the current execution starts from. */
  Graph graph();

  /**
   * Extends the graph consistently, by two events if the step is an update that writes.
   *
   * @return the first event added
   */
  int add(Step step);

  /** Whether the step just added has no consistent result, so that the run must end as blocked. */
  default boolean isAbandoned() {
    return false;
  }

  /** Takes back the newest events, which {@link #add} has just added. */
  default void retract(int firstEvent) {
    throw new UnsupportedOperationException("only a search can take events back");
  }

  /** Is told that a thread has ended after this event of its own. */
  default void noteEndOfThread(int lastEvent) {}

  /** The later access of a forbidden data race among the newest events, or {@link Graph#NONE}. */
  int racingAccess();

  /**
   * Whether a failed try that ends with this event stays in every graph that the search derives
   * from the current one, and is no livelock in any, so that the execution need not go on.
   */
  boolean isDeadEnd(int lastEvent);
}
