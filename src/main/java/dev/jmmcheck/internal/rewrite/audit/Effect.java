package dev.jmmcheck.internal.rewrite.audit;

/** What a foreign method does, as far as its bytecode does not tell. */
public enum Effect {
  /**
   * Nothing is known. It is interpreted if it can be, and is otherwise like {@link
   * #WRITES_OUTSIDE}.
   */
  DERIVED,
  /** It reads the arrays that it is given, and touches nothing else that a scenario can change. */
  NONE,
  /** Like {@link #NONE}, but it may write the last array that it is given. */
  ARRAYS,
  /** Its class is immutable. A call with immutable arguments and result is like {@link #NONE}. */
  VALUE,
  /** Its class's statics are only caches. Where it changes them, it is like {@link #ARGUMENTS}. */
  CACHES,
  /**
   * It empties a collection, and is interpreted. Its count in {@code modCount} is no change, so a
   * loop that clears an empty collection can be a wait. Only a view of that empty collection could
   * tell.
   */
  CLEARS,
  /** It may write all that it can reach from its arguments, and nothing else. */
  ARGUMENTS,
  /**
   * The same, where the receiver is a thread-safe object of the JVM's, whose state is only a cache.
   */
  SERVICE,
  /** Like {@link #ARGUMENTS}, and it reads files, system properties or the like. */
  READS_OUTSIDE,
  /** Like {@link #ARGUMENTS}, and it may change those. */
  WRITES_OUTSIDE,
  /** It changes a default of the JVM's that any foreign code may read. */
  SETTING,
  /** It prints a message of {@code java.util.logging}. */
  LOGGING,
  REFUSED
}
