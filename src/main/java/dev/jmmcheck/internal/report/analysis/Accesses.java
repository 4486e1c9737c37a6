package dev.jmmcheck.internal.report.analysis;

import dev.jmmcheck.internal.trace.TraceEvent;
import java.util.Locale;

/** Tells what kind of access an event of a trace is. */
public final class Accesses {
  private Accesses() {}

  /** Whether it is a call on an object of the JDK, which counts as one access with no value. */
  public static boolean isLibraryCall(TraceEvent event) {
    return event.location() != null && event.value() == null;
  }

  /** Whether it is a compare-and-set that only read. */
  public static boolean isFailedUpdate(TraceEvent event) {
    return event.kind() == TraceEvent.Kind.READ
        && event.operation().toLowerCase(Locale.ROOT).contains("compareand");
  }

  /** Whether it enters or leaves a synchronized block, or waits to enter. */
  public static boolean isMonitor(TraceEvent event) {
    return (event.operation().equals("lock") || event.operation().equals("unlock"))
        && ("free".equals(event.value()) || "held".equals(event.value()));
  }
}
