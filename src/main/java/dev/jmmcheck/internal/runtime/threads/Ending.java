package dev.jmmcheck.internal.runtime.threads;

/** How a run of the scenario ended. */
public enum Ending {
  COMPLETE,
  /**
   * A thread still waits for a write that it has not seen. Another execution shows it seeing it.
   */
  BLOCKED,
  FAILED,
  /** A reduction has found its guess wrong, so the search starts again. */
  RESTART,
  /** A continuation could not be suspended, so the search starts again on threads. */
  PINNED,
  LIMIT,
  /** The scenario was refused, or the engine itself has failed. */
  ERROR
}
