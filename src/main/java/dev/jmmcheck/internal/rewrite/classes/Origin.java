package dev.jmmcheck.internal.rewrite.classes;

/**
 * Whose code a class is. Reports point at the user's code, even when the access is in a library.
 */
public enum Origin {
  /** The scenario and the jars on its class path. */
  USER,
  /**
   * The memory layer, the stand-ins, and the JDK's thin atomic wrappers: their races are the
   * user's.
   */
  WRAPPER,
  /** A rewritten copy of a JDK class, whose own races are deliberate. */
  JDK,
  /** A method of the JDK or of a test library that is interpreted. Its races are the user's. */
  FOREIGN
}
