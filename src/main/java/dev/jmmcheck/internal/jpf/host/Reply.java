package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Trace;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How far JPF has come.
 *
 * @param message the limit reached, or the reason for a refusal
 * @param guide the failing execution, for the embedded engine to replay
 */
public record Reply(
    Status status,
    String message,
    @Nullable Trace guide,
    long executions,
    long blocked,
    Map<String, Long> outcomes,
    List<String> notes,
    boolean sawRace,
    Set<String> racyOutcomes,
    Map<String, List<SourceLine>> noteLines) {
  /** A reply from before the first execution. */
  public static Reply of(Status status, String message) {
    return new Reply(status, message, null, 0, 0, Map.of(), List.of(), false, Set.of(), Map.of());
  }

  /** Only {@link #EXHAUSTED} means that everything was checked. */
  public enum Status {
    SEARCHING,
    EXHAUSTED,
    VIOLATED,
    LIMITED,
    REFUSED,
    /** Like a refusal, but the process is in no state for another check. */
    CRASHED
  }
}
