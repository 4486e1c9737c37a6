package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.graph.Mode;

/**
 * An event of the enumerator's graphs.
 *
 * @param thread the thread's name: its parent's, a dot, and how many siblings came before it
 * @param index its place in that thread
 * @param source the write that it reads, or null
 * @param failedUpdate whether it is the read of a CAS that failed
 */
record Event(
    String thread,
    int index,
    Kind kind,
    Mode mode,
    int location,
    int written,
    Event source,
    boolean failedUpdate) {
  static final int NOWHERE = -1;

  /** The kinds of event. One FORK starts, and one JOIN awaits, all threads of a group. */
  enum Kind {
    INITIAL,
    READ,
    WRITE,
    UPDATE,
    FENCE,
    FORK,
    START,
    END,
    JOIN
  }

  boolean reads() {
    return kind == Kind.READ || kind == Kind.UPDATE;
  }

  boolean writes() {
    return kind == Kind.WRITE || kind == Kind.UPDATE || kind == Kind.INITIAL;
  }

  boolean isFence() {
    return kind == Kind.FENCE;
  }

  boolean isAccess() {
    return location != NOWHERE;
  }

  boolean isPlain() {
    return mode == Mode.PLAIN;
  }

  String name() {
    return thread + "#" + index;
  }
}
