package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.search.oracle.Event.Kind;
import dev.jmmcheck.internal.search.oracle.GuessingThread.Step;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Finds by brute force the executions of some threads under jmm, cycles included: it guesses what
 * each read returns, and then tries every coherence order and every source with that value.
 */
final class CyclicEnumerator {
  static final int LOCATIONS = 3;

  /** How many executions have each outcome, as {@code Program} spells it. */
  final Map<String, Long> acyclic = new TreeMap<>();

  /** Those with a cycle that no dependency rules out, as a processor could show them. */
  final Map<String, Long> must = new TreeMap<>();

  /** Those with any cycle that the access modes allow. */
  final Map<String, Long> may = new TreeMap<>();

  /** The outcomes of all executions in which no value is only copied round a cycle. */
  final Set<String> grounded = new TreeSet<>();

  private final List<GuessingThread> runs = new ArrayList<>();

  private record Place(int thread, int index) {}

  CyclicEnumerator(List<String> threads) {
    chooseRuns(threads.stream().map(GuessingThread::runsOf).toList());
  }

  private void chooseRuns(List<List<GuessingThread>> options) {
    if (runs.size() < options.size()) {
      for (GuessingThread run : options.get(runs.size())) {
        runs.add(run);
        chooseRuns(options);
        runs.remove(runs.size() - 1);
      }
    } else if (placesOf(Kind.READ, Kind.UPDATE).stream().allMatch(this::hasSource)) {
      chooseCoherence(Execution.initial(new int[LOCATIONS]), placesOf(Kind.WRITE, Kind.UPDATE));
    }
  }

  private boolean hasSource(Place place) {
    Step read = stepAt(place);
    return read.read() == 0
        || placesOf(Kind.WRITE, Kind.UPDATE).stream()
            .map(this::stepAt)
            .anyMatch(
                write -> write.location() == read.location() && write.written() == read.read());
  }

  /** Appends each write of the first location that has any left. */
  private void chooseCoherence(Execution graph, List<Place> writes) {
    if (writes.isEmpty()) {
      chooseSources(graph, placesOf(Kind.READ, Kind.FENCE));
      return;
    }
    int location = stepAt(writes.get(0)).location();
    Event last = graph.newestWrite(location);
    Set<Integer> threads = new HashSet<>();
    for (Place place : writes) {
      Step step = stepAt(place);
      boolean updates = step.kind() == Kind.UPDATE;
      if (step.location() == location
          && threads.add(place.thread())
          && (!updates || step.read() == last.written())) {
        chooseCoherence(
            graph.withWrite(
                eventAt(place, updates ? last : null), graph.coherence().get(location).size()),
            writes.stream().filter(other -> !other.equals(place)).toList());
      }
    }
  }

  private void chooseSources(Execution graph, List<Place> left) {
    if (left.isEmpty()) {
      judge(graph);
      return;
    }
    Step step = stepAt(left.get(0));
    List<Place> rest = left.subList(1, left.size());
    if (step.kind() == Kind.FENCE) {
      chooseSources(graph.with(eventAt(left.get(0), null)), rest);
      return;
    }
    for (Event write : graph.coherence().get(step.location())) {
      if (write.written() == step.read()) {
        chooseSources(graph.with(eventAt(left.get(0), write)), rest);
      }
    }
  }

  private void judge(Execution graph) {
    var axioms = new Axioms(graph, MemoryModel.JMM, /* interpreted= */ true);
    if (!axioms.isConsistentWithCycles() || axioms.hasKeptCycle((read, write) -> false)) {
      return;
    }
    var outcome = new StringBuilder();
    runs.forEach(run -> outcome.append("( ").append(run.log).append(") "));
    for (int location = 0; location < LOCATIONS; location++) {
      outcome.append(graph.newestWrite(location).written()).append(' ');
    }
    if (!axioms.hasCycleOf(this::copies)) {
      grounded.add(outcome.toString());
    }
    (axioms.hasCycle() ? may : acyclic).merge(outcome.toString(), 1L, Long::sum);
    if (axioms.hasCycle()
        && !axioms.hasKeptCycle((read, write) -> copies(read, write) || decides(read, write))) {
      must.merge(outcome.toString(), 1L, Long::sum);
    }
  }

  private boolean copies(Event read, Event write) {
    return isInSameThread(read, write) && stepOf(write).copied() == read.index();
  }

  private boolean decides(Event read, Event later) {
    return isInSameThread(read, later) && stepOf(later).branchedOn().contains(read.index());
  }

  private static boolean isInSameThread(Event one, Event other) {
    return one.kind() != Kind.INITIAL && one.thread().equals(other.thread());
  }

  private List<Place> placesOf(Kind... kinds) {
    List<Place> places = new ArrayList<>();
    for (int thread = 0; thread < runs.size(); thread++) {
      for (int index = 0; index < runs.get(thread).steps.size(); index++) {
        if (List.of(kinds).contains(runs.get(thread).steps.get(index).kind())) {
          places.add(new Place(thread, index));
        }
      }
    }
    return places;
  }

  private Step stepAt(Place place) {
    return runs.get(place.thread()).steps.get(place.index());
  }

  private Step stepOf(Event event) {
    return stepAt(new Place(Integer.parseInt(event.thread()), event.index()));
  }

  private Event eventAt(Place place, Event source) {
    Step step = stepAt(place);
    return new Event(
        String.valueOf(place.thread()),
        place.index(),
        step.kind(),
        step.mode(),
        step.location(),
        step.written(),
        source,
        step.failed());
  }
}
