package dev.jmmcheck;

/** The ways in which an execution can fail. */
public enum ViolationKind {
  /** A thread ended with an uncaught throwable of any class. */
  ASSERTION,
  /** Happens-before does not order two conflicting accesses, of which at least one is plain. */
  DATA_RACE,
  /** Threads are blocked, and none can release them. */
  DEADLOCK,
  /** A thread spins for a write that it need never see. */
  LIVELOCK,
  /** No sequential order explains the operations' results. */
  NOT_LINEARIZABLE,
  /** A stopped thread can keep the others waiting. */
  NOT_LOCK_FREE
}
