package dev.jmmcheck;

/** What explores a scenario. */
public enum Engine {
  /** The search that runs in this JVM. The default. */
  EMBEDDED
}
