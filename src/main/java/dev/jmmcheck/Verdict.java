package dev.jmmcheck;

/** How a check ended. */
public enum Verdict {
  /** Every execution was explored, and none failed. */
  VERIFIED,
  /** An execution failed. */
  VIOLATED,
  /** A limit stopped the search, so an execution that was not explored may fail. */
  INCOMPLETE
}
