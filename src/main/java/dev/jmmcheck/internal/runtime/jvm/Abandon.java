package dev.jmmcheck.internal.runtime.jvm;

/** Unwinds the stacks of an execution that is over. No rewritten handler can catch it. */
public final class Abandon extends Error {
  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, and no state.
  public static final Abandon INSTANCE = new Abandon();

  private static final long serialVersionUID = 1L;

  private Abandon() {
    super("the execution is over", null, false, false);
  }
}
