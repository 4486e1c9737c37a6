package dev.jmmcheck.internal.trace;

import dev.jmmcheck.internal.graph.Mode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of one thread. A component that does not apply to the kind is null.
 *
 * @param operation what the code called, such as {@code setRelease} or {@code compareAndSet};
 *     {@code read} or {@code write} for a field or an element
 * @param value the value read by a read or an update, written by a write, or taken by a choice
 * @param newValue the value that an update wrote
 * @param readsFrom the id of the write or update that was read; null for the initial value
 * @param coherence a write's or update's place among those of its location, from 1
 * @param otherThread the thread started or joined
 * @param synchronizesWith the ids of the releases that this event acquires
 * @param spurious whether this is a weak compare-and-set that failed for no reason
 * @param setup whether this is the last write to its location before the first thread starts; it
 *     shows where a value came from, and replay does not compare it
 * @param finalView the id of an event whose past this access sees without happening after it,
 *     because its object was reached through a final field
 * @param future the value of a read that comes before the write that it reads
 */
public record TraceEvent(
    int thread,
    Kind kind,
    String operation,
    @Nullable Mode mode,
    @Nullable TraceLocation location,
    @Nullable String value,
    @Nullable String newValue,
    @Nullable Integer readsFrom,
    @Nullable Integer coherence,
    @Nullable Integer otherThread,
    List<Integer> synchronizesWith,
    boolean spurious,
    boolean setup,
    @Nullable SourceLine source,
    @Nullable Integer finalView,
    @Nullable FutureValue future) {
  /** The operation of the choice that marks a standstill. */
  public static final String GUARD_EXPIRES = "guard expires";

  public TraceEvent {
    synchronizesWith = List.copyOf(synchronizesWith);
  }

  /** An event that no final field has a bearing on. */
  public TraceEvent(
      int thread,
      Kind kind,
      String operation,
      @Nullable Mode mode,
      @Nullable TraceLocation location,
      @Nullable String value,
      @Nullable String newValue,
      @Nullable Integer readsFrom,
      @Nullable Integer coherence,
      @Nullable Integer otherThread,
      List<Integer> synchronizesWith,
      boolean spurious,
      boolean setup,
      @Nullable SourceLine source) {
    this(
        thread,
        kind,
        operation,
        mode,
        location,
        value,
        newValue,
        readsFrom,
        coherence,
        otherThread,
        synchronizesWith,
        spurious,
        setup,
        source,
        null,
        null);
  }

  /** The same event, reading this one instead, which is later if a value is given. */
  public TraceEvent readingFrom(@Nullable Integer write, @Nullable FutureValue valueOfLater) {
    return new TraceEvent(
        thread,
        kind,
        operation,
        mode,
        location,
        value,
        newValue,
        write,
        coherence,
        otherThread,
        synchronizesWith,
        spurious,
        setup,
        source,
        finalView,
        valueOfLater);
  }

  /** Whether a guard expires here, because no thread can go on. */
  public boolean isStandstill() {
    return kind == Kind.CHOICE && operation.equals(GUARD_EXPIRES);
  }

  /** A failed compare-and-set is a {@link #READ}, and a successful one an {@link #UPDATE}. */
  public enum Kind {
    READ,
    WRITE,
    UPDATE,
    FENCE,
    START,
    JOIN,
    CHOICE
  }
}
