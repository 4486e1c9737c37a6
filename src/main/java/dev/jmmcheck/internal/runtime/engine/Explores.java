package dev.jmmcheck.internal.runtime.engine;

/** What {@link Worker#explore} does, which a simulation does from a record. */
interface Explores {
  Slice explore(WorkItem item, Budget budget);
}
