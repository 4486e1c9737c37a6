package dev.jmmcheck.internal.runtime.buffering;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.sampling.Runs;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.search.Search;
import dev.jmmcheck.internal.trace.CyclicExecutions;
import dev.jmmcheck.internal.trace.FutureValue;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Reaches the executions with cycles. It runs the ordinary search, which offers {@link Candidate}s.
 * Each that closes is the fixed start of another ordinary search, which offers more. An execution
 * can be reached in several ways, so those that have been seen are remembered.
 *
 * <p>A processor makes the reads and writes of an execution in some order without a cycle. Taking
 * the reads in that order, each closes its cycle by one such step, because the writes that have
 * overtaken it cannot depend on it. So this reaches all that a processor can show.
 */
final class CycleSearch {
  /** Bounds on memory. */
  private static final int MAX_REMEMBERED = 2_000_000;

  private static final int MAX_WAITING = 20_000;

  private final Execution execution;
  private final Supervisor supervisor;
  private final Consistency consistency = new Consistency(MemoryModel.JMM);
  private final Candidates candidates = new Candidates(consistency);
  private final Visited starts = new Visited();
  private final Set<Fingerprint> counted = new HashSet<>();
  private final SortedMap<String, Long> outcomes = new TreeMap<>();
  private final Set<String> racyOutcomes = new HashSet<>();

  private final Effort effort;
  private boolean coversAll = true;
  private Search search;

  /** Ends the whole search. */
  private static final class Stop extends Exception {
    private static final long serialVersionUID = 1L;

    final Ending ending;

    Stop(Ending ending) {
      super(null, null, false, false);
      this.ending = ending;
    }
  }

  CycleSearch(Execution execution, Supervisor supervisor, Effort effort) {
    this.execution = execution;
    this.supervisor = supervisor;

    this.effort = effort;
    search = execution.newSearch();
  }

  /** Returns the ending of the run that has stopped it, or COMPLETE. */
  Ending explore() {
    try {
      Search acyclic = search;
      JustifiedGraph empty = JustifiedGraph.acyclic(consistency.newGraph());
      acyclic.offerCyclesTo((graph, read, access) -> candidates.offer(empty, graph, read, access));
      do {
        search = acyclic;
        runSearchGraph();
        tryCandidates();
      } while (acyclic.advance());
      tryCandidates();
      return Ending.COMPLETE;
    } catch (Stop stop) {
      return stop.ending;
    }
  }

  /** The search whose graph has been run last. */
  Search search() {
    return search;
  }

  /** Whether every candidate so far has been decided. */
  boolean coversAll() {
    return coversAll;
  }

  /** Another thread may be told a little late. */
  int count() {
    return counted.size();
  }

  CyclicExecutions executions() {
    return new CyclicExecutions(counted.size(), new TreeMap<>(outcomes), Set.copyOf(racyOutcomes));
  }

  private void tryCandidates() throws Stop {
    for (Candidate next = candidates.poll(); next != null; next = candidates.poll()) {
      Map<Long, FutureValue> objects = describeObjects(next);
      CycleBuilder first = build(next, objects, false);
      if (!exploreFrom(first) && first.hasRereadOlder()) {
        exploreFrom(build(next, objects, true));
      }
    }
  }

  /** Runs the candidate's execution, if objects are among the values that the cycle will need. */
  private Map<Long, FutureValue> describeObjects(Candidate candidate) throws Stop {
    Graph graph = candidate.graph();
    Set<Long> numbers = new HashSet<>();
    for (int event = 0; event < graph.size(); event++) {
      if (Shape.type(graph.shape(event)) == ValueType.REFERENCE) {
        if (event == candidate.access() || candidate.isPromise(event)) {
          numbers.add(candidate.valueOf(event == candidate.access() ? candidate.write() : event));
        } else if (graph.isRead(event) && graph.causes(candidate.read(), event)) {
          numbers.add(graph.valueRead(event));
        }
      }
    }
    numbers.remove(0L);
    Map<Long, FutureValue> described = new HashMap<>();
    if (!numbers.isEmpty()) {
      runUnjudged(new PartialRun(graph), candidate.before().futureValues());
    }
    for (long number : numbers) {
      Object object = execution.heap.object(number);
      FutureValue value = object == null ? null : execution.futureObjects.describe(object);
      if (value != null) {
        described.put(number, value);
      }
    }
    return described;
  }

  private CycleBuilder build(
      Candidate candidate, Map<Long, FutureValue> objects, boolean rereadsAhead) throws Stop {
    Set<Counterparts.Pairing> refuted = new HashSet<>();
    CycleBuilder builder;
    do {
      builder =
          CycleBuilder.of(
              candidate, execution, consistency.newGraph(), objects, rereadsAhead, refuted);
      runUnjudged(builder, builder.futureValues());
    } while (builder.hasMistakenVariable());
    return builder;
  }

  /** Returns whether the cycle has closed. */
  private boolean exploreFrom(CycleBuilder builder) throws Stop {
    CycleBuilder.Result result = builder.result(consistency);
    coversAll &= result != CycleBuilder.Result.UNKNOWN;
    if (result != CycleBuilder.Result.CLOSED) {
      return false;
    }
    JustifiedGraph start = builder.cycle();
    var all = new BitSet();
    all.set(0, start.graph().size());
    if (starts.add(
        Fingerprint.of(start.graph()),
        start.justificationNames(all, Fingerprint.namesOf(start.graph())))) {
      search = execution.newSearch();
      search.offerCyclesTo((graph, read, access) -> candidates.offer(start, graph, read, access));
      search.startFrom(start.graph());
      execution.readsAhead.expect(start.futureValues());
      do {
        if (runSearchGraph() == Ending.COMPLETE) {
          countIfNew();
        }
      } while (search.advance());
    }
    return true;
  }

  private void countIfNew() {
    Graph graph = search.graph();
    String outcome = execution.outcomes.outcome();
    if (!counted.add(Fingerprint.of(graph))) {
      return;
    }

    if (outcome != null) {
      outcomes.merge(outcome, 1L, Long::sum);
      if (search.sawRace() && Races.anyIn(graph)) {
        racyOutcomes.add(outcome);
      }
    }
  }

  private Ending runSearchGraph() throws Stop {
    spend(search.graph());
    effort.addSteps(search.takeSteps());
    Ending ending = Runs.ofSearch(execution, search, Script.UNSCRIPTED);
    if (ending != Ending.COMPLETE && ending != Ending.BLOCKED) {
      throw new Stop(ending);
    }
    return ending;
  }

  private void runUnjudged(PartialRun run, Map<Integer, FutureValue> futureValues) throws Stop {
    spend(run.graph());
    execution.readsAhead.expect(futureValues);
    Ending ending;
    try {
      ending = execution.runOnce(run, run);
    } catch (Refusal unjustified) {
      return;
    }
    if (ending == Ending.RESTART || ending == Ending.PINNED || supervisor.isStopping()) {
      throw new Stop(supervisor.isStopping() ? Ending.LIMIT : ending);
    }
  }

  private void spend(Graph graph) throws Stop {
    effort.addRun(graph);
    if (effort.isSpent(execution.linker.program.classCount())
        || supervisor.stopReason() != null
        || candidates.waiting() > MAX_WAITING
        || candidates.offered() + counted.size() > MAX_REMEMBERED) {
      throw new Stop(Ending.LIMIT);
    }
  }
}
