package dev.jmmcheck.internal.runtime.heap;

import dev.jmmcheck.internal.runtime.link.LinkedSite;
import java.util.ArrayList;
import java.util.List;

/** Eight aligned bytes of an array, of which an access has used something other than an element. */
public final class Word {
  /** The slots in use that lie within it. They may overlap. */
  public final List<Slot> slots = new ArrayList<>(2);

  /** For each thread and range, the last access of each kind. */
  public final List<PastAccess> accesses = new ArrayList<>(2);

  /**
   * An access, whether or not it was an event.
   *
   * @param divisible whether it could have been made in smaller pieces
   */
  public record PastAccess(
      Slot slot,
      int thread,
      int epoch,
      int tick,
      boolean writes,
      boolean divisible,
      LinkedSite site) {}

  Word() {}
}
