package dev.jmmcheck.internal.runtime.reduction;

/** The ways in which the engine saves work. None may change a verdict or a set of outcomes. */
public enum Reduction {
  /**
   * An iteration that fails only because it read a value that is already outdated is not retried.
   */
  RETRIES,
  /** A write that the next iteration makes again, and that nobody sees, leaves nothing behind. */
  REPEATED_WRITES,
  /** An execution stops as soon as a thread waits on a write that has been overwritten. */
  DEAD_ENDS,
  /** A thread whose try fails lets the others run, and tries again in the same execution. */
  WAITING_IN_PLACE,
  /** Mirror images of {@code Threads.copies} are skipped. */
  SYMMETRY,
  /** Race-free plain accesses are no events. */
  SILENT_ACCESSES,
  /** What the main thread does once it has joined all others is no event, nor are those joins. */
  EPILOGUE
}
