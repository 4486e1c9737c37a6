package dev.jmmcheck.internal.runtime.reduction;

import org.jspecify.annotations.Nullable;

/** A part of {@code Thread}, or of the JDK's locks and pools, that is modelled only on demand. */
public enum Feature {
  /** A thread's interrupt flag. */
  INTERRUPTS("interrupted", Reduction.THREAD_FEATURES_ON_DEMAND),
  /** Asking whether a thread has ended, other than by joining it. */
  ENDS("ended", Reduction.THREAD_FEATURES_ON_DEMAND),
  /** The queues of the JDK's locks. */
  QUEUES("queues", Reduction.SHORTCUTS),
  /** The order of the waiters of a fair lock, a semaphore or a read-write lock. */
  WAITERS("waiters", Reduction.SHORTCUTS),
  /** Who waits on a condition, which a timed wait does only for a while. */
  CONDITIONS("conditions", Reduction.SHORTCUTS),
  /** The time for which a scheduled pool's worker waits for a task that it does not get. */
  DELAYS("delays", Reduction.SHORTCUTS),
  /** The JDK's own code for thread pools. */
  POOLS("pools", Reduction.SHORTCUTS),
  /** Unparking or looking at a thread that may not have started. */
  STARTS("running", Reduction.THREAD_FEATURES_ON_DEMAND),
  /** What start, join and a thread's end do with the thread's own monitor. */
  THREAD_MONITORS("notifies", Reduction.THREAD_FEATURES_ON_DEMAND),
  /** A waiter that leaves its wait set for an interrupt, before it has the monitor again. */
  CANCELLED_WAITS("cancels", Reduction.THREAD_FEATURES_ON_DEMAND),
  /** What the wait in a shortcut does to the thread's park permit. */
  PERMITS("permits", Reduction.THREAD_FEATURES_ON_DEMAND),
  /** The place of a {@code CompletableFuture}'s waiters among its callbacks. */
  FUTURE_WAITERS("stages", Reduction.SHORTCUTS),
  /** The shortcut of {@link StageHandOffs}, which older traces lack. */
  STAGE_HAND_OFFS("handsOff", Reduction.SHORTCUTS),
  /** The JDK's own stack of a future's stages, in place of that. */
  STAGE_STACKS("stacks", Reduction.SHORTCUTS),
  /** The number and the identity of the workers of fork/join pools. */
  COMMON_WORKERS("workers", Reduction.SHORTCUTS),
  /** The queues of those workers, which older traces lack. */
  WORKER_QUEUES("steals", Reduction.SHORTCUTS),
  /** Whether all the common pool's tasks have ended. */
  QUIESCENCE("quiesces", Reduction.SHORTCUTS),
  /** The time for which a pool's worker has no thread: before it starts, or after it has died. */
  VACANCIES("vacancies", Reduction.SHORTCUTS),
  /** The order of a pool's shutdown and its stop, or a removal from its queue. */
  SHUTDOWNS("shutdowns", Reduction.SHORTCUTS),
  /** The list of live threads. Nothing but counting them reads it, so it is no reduction. */
  THREAD_LIST("counts", null),
  /** A change of a thread's name or of its uncaught-exception handler. */
  THREAD_CHANGES("changes", Reduction.THREAD_FEATURES_ON_DEMAND);

  /** The field of the stand-in whose events show in a trace that the feature is in use. */
  final String field;

  /** Without this reduction, the feature is modelled from the start. */
  final @Nullable Reduction reduction;

  Feature(String field, @Nullable Reduction reduction) {
    this.reduction = reduction;
    this.field = "java.lang.Thread." + field;
  }
}
