package dev.jmmcheck.internal.runtime.events;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.heap.Labels;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField.Kind;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.scenario.RaceNames;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.List;
import java.util.Map;
import java.util.Vector;
import org.jspecify.annotations.Nullable;

/** Decides on which locations a data race is explored instead of reported. */
public final class RacePolicy {
  private final RunPhase phase;
  private final Semantics semantics;
  private final RaceNames allowed;

  /** Each racy variable with its fields, if races are being listed rather than reported. */
  private @Nullable Map<String, List<String>> listed;

  public RacePolicy(RunPhase phase, Semantics semantics) {
    this.phase = phase;
    this.semantics = semantics;
    allowed = new RaceNames(semantics.allowedRaces());
  }

  /** From now on explores each race that it would have reported, and adds its variable to a map. */
  public void listInto(Map<String, List<String>> racyVariables) {
    listed = racyVariables;
  }

  /** Whether locations must be named during the search, because the user has named some. */
  public boolean needsLabels() {
    return !semantics.allowAllRaces() && (listed != null || !semantics.allowedRaces().isEmpty());
  }

  boolean allows(Slot slot, LinkedSite site) {
    // What foreign code does in a race is not known, so there is nothing to explore.
    return slot.field.kind != Kind.FOREIGN
        && (listed != null || isDeliberate(slot, site) || userAllows(slot));
  }

  /** Precedes a later access, since an array is often filled before a field holds it. */
  void reconsider(Slot slot, LinkedSite site, Location location) {
    Labels labels = phase.labels();
    if (labels != null
        && !location.allowsRaces()
        && (site.plain || location.hasPlainAccess())
        && needsLabels()
        && slot.namesVersion != labels.version()
        && slot.field.kind != Kind.FOREIGN) {
      slot.namesVersion = labels.version();
      if (userAllows(slot)) {
        location.allowRaces();
      }
    }
  }

  /** Follows each event of an access, while the location has the name that a report would give. */
  void listIfRacy(Slot slot, LinkedSite site, Graph graph, int event) {
    Labels labels = phase.labels();
    if (listed != null
        && labels != null
        && slot.field.kind != Kind.FOREIGN
        && !isDeliberate(slot, site)
        && Races.partnerOf(graph, event) != Graph.NONE
        && !userAllows(slot)) {
      listed.putIfAbsent(labels.variableName(slot), labels.owningFieldsOf(slot));
    }
  }

  public boolean userAllows(Slot slot) {
    Labels labels = phase.labels();
    if (!needsLabels() || labels == null) {
      return semantics.allowAllRaces();
    }
    return allowed.includeVariable(labels.variableName(slot))
        || (labels.isInHeapBuffer(slot)
            && (allowed.includeVariable("HeapByteBuffer.hb")
                || allowed.includeField(Labels.BUFFER_ARRAY)))
        || labels.fieldsOf(slot).stream().anyMatch(allowed::includeVariable)
        || labels.owningFieldsOf(slot).stream().anyMatch(allowed::includeField);
  }

  private static boolean isDeliberate(Slot slot, LinkedSite site) {
    return slot.field.racesAreDeliberate
        // Vector.addAll counts its change before it takes the lock.
        || (slot.shadow.object instanceof Vector<?> && slot.field.name.endsWith("List.modCount"))
        || (slot.field.kind == Kind.ELEMENT
            && slot.shadow.madeByJdk
            && site.site.origin() == Origin.JDK);
  }
}
