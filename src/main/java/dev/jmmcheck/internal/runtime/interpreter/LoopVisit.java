package dev.jmmcheck.internal.runtime.interpreter;

import org.jspecify.annotations.Nullable;

/** What one interpreted call had in its live locals when it was last at the head of a loop. */
final class LoopVisit {
  /** What the engine answered then. */
  long mark;

  private final int[] slots;
  private final long[] bits;
  private final @Nullable Object[] references;

  LoopVisit(int[] slots) {
    this.slots = slots;
    bits = new long[slots.length];
    references = new Object[slots.length];
  }

  /** Remembers the locals, and says whether they are as before. */
  @SuppressWarnings("ReferenceEquality")
  boolean repeatsIn(Frame frame) {
    boolean same = true;
    for (int i = 0; i < slots.length; i++) {
      same &= bits[i] == frame.bits[slots[i]] && references[i] == frame.references[slots[i]];
      bits[i] = frame.bits[slots[i]];
      references[i] = frame.references[slots[i]];
    }
    return same;
  }
}
