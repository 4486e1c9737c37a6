package dev.jmmcheck.internal.runtime.reduction;

/** A part of {@code Thread}, or of the JDK's locks and pools, that is modelled only on demand. */
public enum Feature {
  /** A thread's interrupt flag. */
  INTERRUPTS("interrupted", Reduction.THREAD_FEATURES_ON_DEMAND),
  /** Asking whether a thread has ended, other than by joining it. */
  ENDS("ended", Reduction.THREAD_FEATURES_ON_DEMAND),
  /** The queues of the JDK's locks. */
  QUEUES("queues", Reduction.SHORTCUTS),
  /** The JDK's own code for thread pools. */
  POOLS("pools", Reduction.SHORTCUTS),
  /** Unparking a thread that may not have started. */
  STARTS("running", Reduction.THREAD_FEATURES_ON_DEMAND),
  /** The notification of a thread's monitor at its end. */
  LAST_NOTIFY("notifies", Reduction.THREAD_FEATURES_ON_DEMAND);

  /** The field of the stand-in whose events show in a trace that the feature is in use. */
  final String field;

  /** Without this reduction, the feature is modelled from the start. */
  final Reduction reduction;

  Feature(String field, Reduction reduction) {
    this.reduction = reduction;
    this.field = "java.lang.Thread." + field;
  }
}
