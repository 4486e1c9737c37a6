package dev.jmmcheck.internal.runtime;

/** How a run of the scenario ended. */
enum Ending {
  COMPLETE,
  /**
   * A thread still waits for a write that it has not seen. Another execution shows it seeing it.
   */
  BLOCKED,
  FAILED,
  /** The engine has learnt that it must model more of the scenario, so the search starts again. */
  RESTART,
  /** A continuation could not be suspended, so the search starts again on threads. */
  PINNED,
  LIMIT,
  /** The scenario was refused, or the engine itself has failed. */
  ERROR
}
