package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.model.MemoryModel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Finds a program's executions by brute force: from each graph it adds any thread's next event in
 * every way, drops what the axioms forbid, and remembers every graph that it has seen. That misses
 * nothing, because po|rf is acyclic and a prefix of a consistent graph is consistent.
 */
public final class Enumerator {
  private final MemoryModel model;
  private final boolean interpreted;
  private final Function<Machine, String> program;
  private final Set<String> seen = new HashSet<>();
  private final List<Execution> complete = new ArrayList<>();
  private final SortedMap<String, Long> outcomes = new TreeMap<>();
  private boolean race;
  private boolean livelock;

  /**
   * Enumerates a program that returns its outcome.
   *
   * @param interpreted whether an interpreter's own accesses stand between any two of the
   *     program's, so that for psc every step in program order passes through another location
   */
  public Enumerator(
      MemoryModel model,
      boolean interpreted,
      int[] initialValues,
      Function<Machine, String> program) {
    this.model = model;
    this.interpreted = interpreted;
    this.program = program;
    visit(Execution.initial(initialValues));
  }

  private void visit(Execution graph) {
    Replay replay = new Replay(graph, program);
    if (replay.extensions.isEmpty()) {
      race |= new Axioms(graph, model, interpreted).hasRace();
      if (replay.outcome == null) {
        livelock |= !replay.waitMayEnd;
      } else {
        complete.add(graph);
        outcomes.merge(replay.outcome, 1L, Long::sum);
      }
      return;
    }
    // An event that touches no memory has no choice to make, so one order of adding it is enough.
    for (Execution next : replay.extensions) {
      if (!next.events().get(graph.events().size()).isAccess()) {
        visitIfNew(next);
        return;
      }
    }
    replay.extensions.forEach(this::visitIfNew);
  }

  private void visitIfNew(Execution graph) {
    if (seen.add(graph.identity()) && new Axioms(graph, model, interpreted).isConsistent()) {
      visit(graph);
    }
  }

  /** How many complete executions have each outcome. */
  public SortedMap<String, Long> outcomes() {
    return outcomes;
  }

  /** Whether some execution has a data race, if only in a failed try of a wait. */
  public boolean hasRace() {
    return race;
  }

  /** Whether in some execution a wait never ends. */
  public boolean hasLivelock() {
    return livelock;
  }

  List<Execution> completeExecutions() {
    return complete;
  }
}
