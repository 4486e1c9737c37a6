package dev.jmmcheck.internal.runtime.reduction;

/** A part of {@code Thread}, or of the JDK's locks and pools, that is modelled only on demand. */
public enum Feature {
  /** A thread's interrupt flag. */
  INTERRUPTS("interrupted"),
  /** Asking whether a thread has ended, other than by joining it. */
  ENDS("ended"),
  /** The queues of the JDK's locks. */
  QUEUES("queues"),
  /** The JDK's own code for thread pools. */
  POOLS("pools"),
  /** Unparking a thread that may not have started. */
  STARTS("running"),
  /** The notification of a thread's monitor at its end. */
  LAST_NOTIFY("notifies");

  /** The field of the stand-in whose events show in a trace that the feature is in use. */
  final String field;

  Feature(String field) {
    this.field = "java.lang.Thread." + field;
  }
}
