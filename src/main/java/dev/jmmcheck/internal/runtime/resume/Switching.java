package dev.jmmcheck.internal.runtime.resume;

/** When methods get resumable copies. It changes nothing of a search but its speed. */
public enum Switching {
  NEVER_RESUMABLE,
  /** Once real switches have cost about as much as copying will, if there are no continuations. */
  RESUMABLE_WHEN_LONG,
  /** After each run that has made a real switch in a new place; for tests. */
  RESUMABLE_AT_ONCE
}
