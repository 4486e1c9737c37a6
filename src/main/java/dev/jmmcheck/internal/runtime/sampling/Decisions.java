package dev.jmmcheck.internal.runtime.sampling;

import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.search.ForwardGraph;
import java.util.List;

/** All that is decided in one sampled execution. */
interface Decisions extends ForwardGraph.Options {
  /** Is told, on its own stack, that a thread has come to its first step. */
  default void meet(ScenarioThread thread) {}

  /**
   * Picks the thread that makes the next step.
   *
   * @param ready at least one thread, in the order of their numbers
   */
  ScenarioThread pick(List<ScenarioThread> ready);
}
