package dev.jmmcheck.internal.runtime.observe;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import dev.jmmcheck.internal.runtime.replay.Transcript;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.search.Exploration;
import dev.jmmcheck.internal.trace.TraceEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a complete graph again in its {@link CanonicalOrder}. Each read then reads the newest write,
 * so between two steps real memory is a state of the interleaving, and predicates can look at it.
 */
final class SequentialReplay extends Script implements Exploration {
  private final Execution execution;
  private final Graph original;
  private final Scenario scenario;
  private final List<Integer> order;
  private final Graph graph = new Consistency(MemoryModel.SC).newGraph();
  private final Step scratch = new Step();
  private final Transcript transcript;
  private final Predicates predicates;

  /** Threads are numbered as they start, which need not be in the original's order. */
  private final int[] threadOf;

  /** An event's location has its final name only at the end. */
  private final List<Function<TraceEvent, Move>> moves = new ArrayList<>();

  private boolean started;
  private int initialState;
  private int state;

  SequentialReplay(Execution execution, Graph original, Scenario scenario) {
    this.execution = execution;
    this.original = original;
    this.scenario = scenario;
    order = CanonicalOrder.of(original);
    transcript = new Transcript(execution.run, execution.phase, execution.heap);
    predicates =
        new Predicates(execution.run, execution.phase, execution.termination, execution.blocking);
    threadOf = new int[original.threadLimit()];
  }

  /** Shows the listener the run if it is complete, and returns how it ended. */
  Ending run(SequentialRuns.Listener listener) {
    Ending ending = execution.runOnce(this, this);
    if (ending == Ending.BLOCKED
        || ending == Ending.FAILED
        || (ending == Ending.COMPLETE && graph.size() != original.size())) {
      throw Termination.unrepeatable("it ends otherwise in another order of the same steps");
    }
    if (ending == Ending.COMPLETE) {
      List<TraceEvent> events = transcript.finish();
      List<Move> finished = new ArrayList<>();
      for (int id = 0; id < events.size(); id++) {
        finished.add(moves.get(id).apply(events.get(id)));
      }
      List<String> threads = new ArrayList<>();
      for (int id = 0; id < graph.threadLimit(); id++) {
        threads.add(execution.run.thread(id).displayName());
      }
      List<String> names = started ? predicates.names() : List.of();
      listener.accept(new SequentialRun(finished, threads, names, initialState));
    }
    return ending;
  }

  @Override
  public Graph graph() {
    return graph;
  }

  @Override
  public int racingAccess() {
    return NONE;
  }

  @Override
  public boolean isDeadEnd(int lastEvent) {
    return false;
  }

  @Override
  public boolean allowsEpilogue() {
    return true;
  }

  @Override
  public boolean watchesSetup() {
    return true;
  }

  @Override
  public boolean isTurnOf(ScenarioThread thread) {
    return moves.size() < order.size() && threadOf[original.thread(due())] == thread.id;
  }

  @Override
  public boolean isAtStandstill() {
    return moves.size() < order.size() && (original.shape(due()) & Shape.STANDSTILL) != 0;
  }

  @Override
  public void namedPredicate(String name, BooleanSupplier predicate, LinkedSite site) {
    if (started) {
      throw execution.termination.refuse(
          site, "a state predicate must be named before any thread starts");
    }
    predicates.add(name, predicate, site);
  }

  @Override
  public void writesAside(Slot slot) {
    predicates.noteWrite(slot);
  }

  @Override
  public void beforeAdding(Step step, @Nullable Slot slot, LinkedSite site) {
    if (original.site(due()) != site.id || Hints.removeFrom(original.shape(due())) != step.shape) {
      throw execution.termination.refuseAsUnrepeatable(
          "%s does %s at %s where it did something else before"
              .formatted(
                  execution.run.current().displayName(),
                  site.site.operation(),
                  SourceLines.of(site)));
    }
    if (!started && original.kind(due()) == EventKind.START) {
      started = true;
      initialState = predicates.evaluate();
      state = initialState;
    }
  }

  @Override
  public int add(Step step) {
    int event = graph.add(step);
    switch (graph.kind(event)) {
      case READ -> {
        int newest = graph.locationAt(event).writeCount();
        graph.readFrom(graph.locationAt(event).writeAt(newest));
        graph.choose(original.chosen(due()));
        if (graph.updates(event)) {
          graph.addWriteHalf(scratch);
          graph.placeAfter(newest);
        }
      }
      case WRITE -> graph.placeAfter(graph.locationAt(event).writeCount());
      case CHOICE -> graph.choose(original.chosen(due()));
      case START -> threadOf[original.otherThread(due())] = graph.otherThread(event);
      default -> {}
    }
    return event;
  }

  @Override
  public void ranEvent(int event, @Nullable Slot slot, LinkedSite site) {
    transcript.add(event, slot, site);
    if (slot == null || !started || !CanonicalOrder.isStep(graph, event)) {
      int same = state;
      moves.add(traced -> new Move(traced, false, false, "", "", "", same));
      return;
    }
    boolean writes = graph.isWrite(event) || graph.updates(event);
    boolean fails = !writes && graph.isUpdate(event);
    Caller caller = Caller.of(site, scenario);
    String variable = Objects.requireNonNull(execution.phase.labels()).variableName(slot);
    int after = writes ? predicates.evaluate() : state;
    state = after;
    moves.add(
        traced -> new Move(traced, true, fails, caller.call(), caller.position(), variable, after));
  }

  private int due() {
    return order.get(moves.size());
  }
}
