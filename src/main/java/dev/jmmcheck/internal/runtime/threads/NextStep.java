package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import org.jspecify.annotations.Nullable;

/** What a thread that waits for its turn is about to do. */
public final class NextStep {
  /** What a class's location holds while a thread initialises it. */
  public static final int CLAIMED = 1;

  private @Nullable Slot slot;
  private int shape;
  private long expected;
  private int site;

  public void set(@Nullable Slot newSlot, int newShape, long newExpected, int newSite) {
    slot = newSlot;
    shape = newShape;
    expected = newExpected;
    site = newSite;
  }

  /** Null unless it is an access. */
  public @Nullable Slot slot() {
    return slot;
  }

  public boolean mayWrite() {
    return Shape.mayWrite(shape);
  }

  public int site() {
    return site;
  }

  /** Whether it would find a lock held, or a class being initialised, and so wait. */
  public boolean waits() {
    if (slot == null || Shape.update(shape) == Update.NONE) {
      return false;
    }
    return slot.field.kind == LinkedField.Kind.INITIALIZATION
        ? slot.bits() == CLAIMED
        : (shape & Shape.BLOCKING) != 0 && slot.bits() != expected;
  }
}
