package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * What the runs have assumed, and where. Finding the user's line takes a walk of the stack, so an
 * assumption has the lines of the first run that makes it, and costs nothing in later ones.
 */
public final class Assumptions {
  private static final int MAX_WALKS = 64;

  private final RunPhase phase;
  private final Map<Assumption, List<SourceLine>> lines = new EnumMap<>(Assumption.class);
  private final int[] walks = new int[Assumption.values().length];

  public Assumptions(RunPhase phase) {
    this.phase = phase;
  }

  /** Records an assumption that the current thread makes at a site, or in the user's call of it. */
  public void note(Assumption assumption, LinkedSite site) {
    if (wants(assumption)) {
      note(assumption, SourceLines.of(site));
    }
  }

  /** The same, for a line that is known. */
  public void note(Assumption assumption, SourceLine line) {
    if (wants(assumption)) {
      walks[assumption.ordinal()]++;
      List<SourceLine> known = lines.computeIfAbsent(assumption, unused -> new ArrayList<>());
      if (!known.contains(line)) {
        known.add(line);
      }
    }
  }

  /** Says that the assumption is being made, and returns whether its line is still wanted. */
  public boolean wants(Assumption assumption) {
    phase.noteUnrecordable();
    ClassState initializer = phase.earlyInitializer();
    if (initializer != null) {
      initializer.noteAssumption();
    }
    // A model's answers are cached, so whether it runs depends on the worker.
    return walks[assumption.ordinal()] < MAX_WALKS && !phase.isAside();
  }

  public void beginRun() {
    for (int i = 0; i < walks.length; i++) {
      walks[i] = walks[i] == 0 ? 0 : MAX_WALKS;
    }
  }

  /** Each assumption since {@link #forget}, with its lines. */
  public Map<Assumption, List<SourceLine>> made() {
    Map<Assumption, List<SourceLine>> copy = new EnumMap<>(Assumption.class);
    lines.forEach((assumption, where) -> copy.put(assumption, List.copyOf(where)));
    return copy;
  }

  public void forget() {
    lines.clear();
    Arrays.fill(walks, 0);
  }
}
