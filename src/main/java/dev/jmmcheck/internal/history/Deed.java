package dev.jmmcheck.internal.history;

import org.jspecify.annotations.Nullable;

/**
 * A call and what it gave: all that matters to the specification.
 *
 * @param followers the operations that may be the second of a pair whose first this is
 * @param result null if the call has not finished, and empty if its operation has no result
 * @param type tells results with one text apart
 * @param excused whether the result may be a spurious failure
 */
record Deed(
    String text,
    int operation,
    boolean paired,
    long followers,
    @Nullable String result,
    String type,
    boolean excused) {

  Deed giving(String newResult, String newType, boolean isExcused) {
    return new Deed(text, operation, paired, followers, newResult, newType, isExcused);
  }

  boolean leads(Deed other) {
    return (followers >>> other.operation & 1) != 0;
  }
}
