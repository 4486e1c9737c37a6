package dev.jmmcheck.internal.history;

import org.jspecify.annotations.Nullable;

/**
 * A call and its result, which is all that the specification is compared with.
 *
 * @param followers the operations that may be the second of a pair whose first this is
 * @param result null if the call has not finished, and empty if its operation has no result
 * @param type tells results with one text apart
 * @param maybeSpurious whether the result may be a spurious failure
 */
record RecordedCall(
    String text,
    int operation,
    boolean paired,
    long followers,
    @Nullable String result,
    String type,
    boolean maybeSpurious) {

  RecordedCall withResult(String newResult, String newType, boolean isMaybeSpurious) {
    return new RecordedCall(
        text, operation, paired, followers, newResult, newType, isMaybeSpurious);
  }

  boolean pairsBefore(RecordedCall other) {
    return (followers >>> other.operation & 1) != 0;
  }
}
