package dev.jmmcheck.internal.runtime.resume;

import dev.jmmcheck.internal.runtime.jvm.Stacks;
import org.jspecify.annotations.Nullable;

/** A stack of {@link ResumableStacks}. Each copy of a method takes it as its last argument. */
final class SavedStack implements Stacks.Stack {
  /**
   * The outermost saved frame, which links to the one that it has called; null while the stack
   * runs. A copy that finds one on entry restores its frame, and after a call saves it.
   */
  @Nullable Object outermost;

  /** The real thread that it keeps while it is suspended in a frame that cannot be saved. */
  Stacks.@Nullable Stack thread;

  /** How the engine's copies reach those of the program. */
  @Nullable Entries entries;
}
