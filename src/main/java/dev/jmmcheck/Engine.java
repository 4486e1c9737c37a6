package dev.jmmcheck;

/** What explores a scenario. */
public enum Engine {
  /** The search that runs in this JVM. The default. */
  EMBEDDED,
  /** Java PathFinder, in a process of its own. Asking for it where it is not found is an error. */
  JPF
}
