package dev.jmmcheck.internal.runtime.events;

import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField.Kind;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.Vector;

/** Decides on which locations a data race is explored instead of reported. */
public final class RacePolicy {
  private final RunPhase phase;
  private final Semantics semantics;

  public RacePolicy(RunPhase phase, Semantics semantics) {
    this.phase = phase;
    this.semantics = semantics;
  }

  /** Whether locations must be named during the search, because the user has named some. */
  public boolean needsLabels() {
    return !semantics.allowAllRaces() && !semantics.allowedRaces().isEmpty();
  }

  boolean allows(Slot slot, LinkedSite site) {
    Kind kind = slot.field.kind;
    boolean deliberate =
        slot.field.racesAreDeliberate
            // Vector.addAll counts its change before it takes the lock.
            || (slot.shadow.object instanceof Vector<?>
                && slot.field.name.endsWith("List.modCount"))
            || (kind == Kind.ELEMENT && slot.shadow.madeByJdk && site.site.origin() == Origin.JDK);
    // What foreign code does in a race is not known, so there is nothing to explore.
    return kind != Kind.FOREIGN && (deliberate || userAllows(slot));
  }

  public boolean userAllows(Slot slot) {
    if (!needsLabels() || phase.labels() == null) {
      return semantics.allowAllRaces();
    }
    for (String name : phase.labels().variableNames(slot)) {
      String dotted = "." + name.replace('$', '.');
      for (String allowed : semantics.allowedRaces()) {
        if (dotted.endsWith("." + allowed.replace('$', '.').replace('#', '.'))) {
          return true;
        }
      }
    }
    return false;
  }
}
