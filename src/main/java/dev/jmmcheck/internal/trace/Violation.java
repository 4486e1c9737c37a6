package dev.jmmcheck.internal.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What went wrong.
 *
 * @param message one sentence, or the throwable's class and message
 * @param events the ids of the two racing events, or of the reads that threads wait on
 * @param threads the thread that threw, or the threads that wait for ever
 * @param thrownAt the scenario's own frames of the throwable, innermost first
 * @param history the calls of the specification's check that was under way, if any
 */
public record Violation(
    Kind kind,
    String message,
    List<Integer> events,
    List<Integer> threads,
    List<SourceLine> thrownAt,
    @Nullable History history) {
  public Violation {
    events = List.copyOf(events);
    threads = List.copyOf(threads);
    thrownAt = List.copyOf(thrownAt);
  }

  public Violation(
      Kind kind,
      String message,
      List<Integer> events,
      List<Integer> threads,
      List<SourceLine> thrownAt) {
    this(kind, message, events, threads, thrownAt, null);
  }

  /** The kinds of failure. */
  public enum Kind {
    ASSERTION,
    DATA_RACE,
    DEADLOCK,
    LIVELOCK,
    NOT_LINEARIZABLE,
    NOT_LOCK_FREE;

    /** Whether it stands whatever the other threads do next, unlike threads that wait for ever. */
    public boolean needsOnlyItsCauses() {
      return this == ASSERTION || this == DATA_RACE || this == NOT_LOCK_FREE;
    }
  }
}
