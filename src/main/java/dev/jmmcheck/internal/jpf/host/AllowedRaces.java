package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.scenario.RaceNames;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.HashMap;
import java.util.Map;

/**
 * Matches locations against the user's names. A cell or an array goes by the field that holds it.
 */
public final class AllowedRaces {
  private static final int MAX_DEPTH = 4;
  private static final String OBJECTS = "java.lang.Object[]";

  private final Semantics semantics;
  private final RaceNames allowed;
  private final UndoLog undoLog;
  private final Map<Integer, Slot> holders = new HashMap<>();

  AllowedRaces(Semantics semantics, UndoLog undoLog) {
    this.semantics = semantics;
    this.undoLog = undoLog;
    allowed = new RaceNames(semantics.allowedRaces());
  }

  /** Notes that a reference is stored. The first field that holds an object gives it its name. */
  public void noteHolder(int object, Slot holder) {
    if (!allowed.names().isEmpty()) {
      Slot known = holders.get(object);
      if (known == null || (isNameless(known) && !isNameless(holder))) {
        undoLog.put(holders, object, holder);
      }
    }
  }

  boolean includes(Slot slot) {
    if (semantics.allowAllRaces() || allowed.names().isEmpty()) {
      return semantics.allowAllRaces();
    }
    Slot named = slot;
    for (int depth = 0; depth < MAX_DEPTH && named != null && isNameless(named); depth++) {
      Slot holder = holders.get(named.owner());
      named = holder == null || passesThrough(named, holder) ? null : holder;
    }
    return named != null && allowed.includeField(named.field());
  }

  /** An array in an {@code Object[]} may be a message, and no part of the container. */
  private static boolean passesThrough(Slot slot, Slot holder) {
    return holder.field().equals(OBJECTS)
        && slot.field().endsWith("[]")
        && !slot.field().equals(OBJECTS);
  }

  private static boolean isNameless(Slot slot) {
    return slot.field().endsWith("[]") || slot.field().startsWith("dev.jmmcheck.memory.");
  }
}
