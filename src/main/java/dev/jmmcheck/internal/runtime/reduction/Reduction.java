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
  /** A load and the compare-and-set that confirms it are searched as one update. */
  CONFIRMATIONS,
  /** A read is not given the values on which the code shows that it only tries again. */
  KNOWN_WAITS,
  /** A read that checks an earlier load of its try is not revisited just to fail. */
  VALIDATIONS,
  /** A loop that spins a fixed number of times gives up after two tries that fail alike. */
  BOUNDED_SPINS,
  /** A counter or a random number that only says how to pause is no change. */
  BACK_OFFS,
  /** A thread stops once its writes, and those of others, have led back to an earlier state. */
  CYCLES,
  /** Mirror images of {@code Threads.copies} are skipped. */
  SYMMETRY,
  /** So are those of any threads that run the same task. It is off unless it is asked for. */
  SAME_TASKS,
  /** Race-free plain accesses are no events. */
  SILENT_ACCESSES,
  /** What the main thread does once it has joined all others is no event, nor are those joins. */
  EPILOGUE,
  /** An execution is not run if each thread finds only what it has found in some earlier run. */
  MEMO,
  /** The JDK's locks, synchronisers, pools and futures wait without queueing and parking. */
  SHORTCUTS,
  /** A call on an object of {@code java.util.concurrent} that leaves it as it was is no change. */
  ATTEMPTS,
  /** An initialiser of the scenario's that only builds its own state runs as if before all else. */
  EARLY_INITIALIZATION,
  /** A thread's start, its end and its interrupt flag are events only if the scenario can tell. */
  THREAD_FEATURES_ON_DEMAND
}
