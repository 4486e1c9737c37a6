package dev.jmmcheck.internal.history;

/**
 * Where a call lies among its thread's events.
 *
 * @param start the position of its first event, or of the next if it has none
 * @param end the position after its last event, or {@link #UNFINISHED}
 */
record CallInterval(int thread, int start, int end) {
  static final int UNFINISHED = -1;

  boolean finished() {
    return end != UNFINISHED;
  }
}
