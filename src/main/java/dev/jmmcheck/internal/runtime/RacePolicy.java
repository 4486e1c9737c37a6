package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.rewrite.Origin;
import dev.jmmcheck.internal.runtime.LinkedField.Kind;
import dev.jmmcheck.internal.scenario.Semantics;

/** Decides on which locations a data race is explored instead of reported. */
final class RacePolicy {
  private final Execution execution;
  private final Semantics semantics;

  RacePolicy(Execution execution, Semantics semantics) {
    this.execution = execution;
    this.semantics = semantics;
  }

  /** Whether locations must be named during the search, because the user has named some. */
  boolean needsLabels() {
    return !semantics.allowAllRaces() && !semantics.allowedRaces().isEmpty();
  }

  boolean allows(Slot slot, LinkedSite site) {
    Kind kind = slot.field.kind;
    boolean deliberate =
        slot.field.racesAreDeliberate
            || (kind == Kind.ELEMENT && slot.shadow.madeByJdk && site.site.origin() == Origin.JDK);
    // What foreign code does in a race is not known, so there is nothing to explore.
    return kind != Kind.FOREIGN && (deliberate || userAllows(slot));
  }

  boolean userAllows(Slot slot) {
    if (!needsLabels() || execution.labels == null) {
      return semantics.allowAllRaces();
    }
    for (String name : execution.labels.variableNames(slot)) {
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
