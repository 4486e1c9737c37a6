package dev.jmmcheck.internal.runtime.heap;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The slot behind each location of the graph. */
public final class Locations {
  private @Nullable Slot[] slots = new Slot[16];
  private int slotLimit;

  public void reset() {
    Arrays.fill(slots, 0, slotLimit, null);
    slotLimit = 0;
  }

  public @Nullable Slot slotOf(int location) {
    return location < slotLimit ? slots[location] : null;
  }

  public void assign(Slot slot, int location) {
    if (location >= slots.length) {
      slots = Arrays.copyOf(slots, 2 * location);
    }
    slots[location] = slot;
    slotLimit = Math.max(slotLimit, location + 1);
    slot.location = location;
  }

  /** Forgets the locations from this number on, which the graph has dropped. */
  public void forgetFrom(int location) {
    for (; slotLimit > location; slots[slotLimit] = null) {
      Objects.requireNonNull(slots[--slotLimit]).location = NONE;
    }
  }
}
