package dev.jmmcheck.internal.graph;

/** What an event does. A successful update is two events: a read, and then at once a write. */
public enum EventKind {
  READ,
  WRITE,
  FENCE,
  START,
  JOIN,
  /** A decision that memory does not dictate, such as whether a timed wait times out. */
  CHOICE
}
