package dev.jmmcheck.internal.runtime.memo;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.RetryHints;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.search.Search;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Completes a graph without running the scenario, if each thread finds only what it has found in
 * some recorded run. The threads need not have done so in the same run.
 *
 * <p><b>Skips:</b> the run, and nothing of the search: a {@link Prediction} adds the same events in
 * the same order, so it does not matter which runs a worker has recorded.
 *
 * <p><b>Sound because:</b> a scenario is deterministic, so what a thread does depends only on what
 * its parent had done before the start and on the values that it finds. It finds them in events, in
 * <em>watched</em> variables, whose values and races a prediction follows, and in variables that no
 * other thread writes in any recorded run. A thread that fails has no end on record, so each
 * failure is found by a real run.
 *
 * <p><b>Guard:</b> a {@link Recording} stops at anything else, such as a lock, the clock, a
 * repeated try or a call that cannot be seen into. A hook stops it unless it is marked as harmless.
 * The guards of other reductions that look at the graph are actions too, which a prediction checks.
 * All is forgotten when another variable has to be watched, and after a refinement. Now and then a
 * run is made although it is known, and is compared with the record.
 */
public final class Memo {
  /** The few executions nearer to the root of the search, and so all of a small one, are run. */
  private static final int MIN_PATH_LENGTH = 3;

  private static final int MAX_CONTRADICTIONS = 8;

  /** If fewer than a quarter of this many predictions succeed, there is a pause. */
  private static final int TRIAL = 512;

  /** The gap between two comparisons grows by one for this many predictions. */
  private static final int COMPARISON_SPACING = 8;

  /** What has stopped a recording may not do so again, as a class's initialiser does not. */
  private static final int UNRECORDABLE_BETWEEN_TRIES = 64;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Heap heap;
  private final RetryHints hints;
  private final Function<ScenarioThread, @Nullable String[]> recordsOf;
  private final KnownRuns known = new KnownRuns();
  private final Prediction prediction;
  private @Nullable Recording recording;
  private int contradictions;
  private long predicted;
  private long nextComparison;
  private @Nullable Summary expected;
  private int triesOfTrial;
  private long predictedBeforeTrial;
  private long pause;
  private long lastPause = TRIAL / 2;

  private boolean recordsNext;
  private long unrecordable;

  /** An execution, with a hash of its events in their order. */
  private record Summary(Ending ending, long events, @Nullable String outcome) {
    static Summary of(Ending ending, Graph graph, Supplier<@Nullable String> outcome) {
      long hash = 0;
      for (int event = 0; event < graph.size(); event++) {
        hash = 31 * hash + graph.thread(event);
        hash = 31 * hash + (graph.shape(event) & ~Shape.AFTER_OTHER_ACCESS);
        hash = 31 * hash + graph.locationOf(event);
        hash = 31 * hash + graph.operand(event);
        hash = 31 * hash + (graph.isRead(event) ? graph.source(event) : 0);
      }
      return new Summary(ending, hash, ending == Ending.COMPLETE ? outcome.get() : null);
    }
  }

  /**
   * Makes the memo of one worker.
   *
   * @param recordsOf gives what a thread has recorded, with null where it has started another
   */
  public Memo(
      Linker linker,
      RunState run,
      RunPhase phase,
      Heap heap,
      RetryHints hints,
      Function<ScenarioThread, @Nullable String[]> recordsOf,
      int maxEvents) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.heap = heap;
    this.hints = hints;
    this.recordsOf = recordsOf;
    prediction = new Prediction(known, maxEvents);
  }

  /**
   * Whether the current graph may be predicted. Its run must then keep to {@code FixedOrder}, so
   * this depends on nothing that differs between workers. That order costs switches, and is of no
   * use where most runs have a lock or a failed try.
   */
  public boolean appliesTo(Search search) {
    Graph graph = search.graph();
    return search.pathLength() >= MIN_PATH_LENGTH
        && !graph.hasLock()
        && hints.arePredictable()
        && (hints.areInUse() || !graph.hasCompareAndSet());
  }

  /** Extends the current graph as a run would, or else leaves it as it is and returns null. */
  public @Nullable Ending predict(Search search) {
    recordsNext = false;
    if (pause > 0) {
      pause--;
      return null;
    }
    if (++triesOfTrial > TRIAL) {
      endTrial();
    }
    Graph graph = search.graph();
    int given = graph.size();
    long steps = search.takeSteps();
    search.resetSteps(steps);
    Ending ending = prediction.extend(search);
    if (ending != null && hints.refinementOf(graph) == null) {
      if (predicted++ < nextComparison) {
        prediction.noteEnds(search);
        return ending;
      }
      nextComparison = predicted + predicted / COMPARISON_SPACING;
      expected = Summary.of(ending, graph, prediction::outcome);
    }
    if (graph.size() > given) {
      search.retract(given);
      search.resetSteps(steps);
    }
    recordsNext =
        !prediction.hasMetUnrecordable() || unrecordable++ % UNRECORDABLE_BETWEEN_TRIES == 0;
    return null;
  }

  /** The outcome of the graph that has just been predicted. */
  public @Nullable String outcome() {
    return prediction.outcome();
  }

  /** How many executions it has predicted, the few that were then compared included. */
  public long predicted() {
    return predicted;
  }

  /** The listener for the run of a graph that was not predicted, if that is worth recording. */
  public @Nullable RunListener beginRecording() {
    recording = recordsNext ? new Recording(linker, run, phase, heap, known, recordsOf) : null;
    return recording;
  }

  /** Follows the run of a graph that was not predicted, and refuses if that was predicted amiss. */
  public void endRecording(Ending ending, Supplier<@Nullable String> outcome) {
    Summary foreseen = expected;
    expected = null;
    if (foreseen != null
        && (ending == Ending.BLOCKED || ending == Ending.COMPLETE)
        && !foreseen.equals(Summary.of(ending, run.graph(), outcome))) {
      throw Termination.unrepeatable("a thread reads the same values and does something else");
    }
    if (recording != null && recording.contradicts() && ++contradictions == MAX_CONTRADICTIONS) {
      pause = Long.MAX_VALUE;
    }
    if (recording != null
        && (recording.contradicts() || recording.watchesMore() || known.isFull())) {
      known.forget();
    }
    recording = null;
  }

  /** Is called after a refinement, which may change what a thread does. */
  public void forget() {
    known.forget();
  }

  private void endTrial() {
    if (predicted - predictedBeforeTrial < TRIAL / 4) {
      lastPause *= 2;
      pause = lastPause;
    } else {
      lastPause = TRIAL / 2;
    }
    triesOfTrial = 0;
    predictedBeforeTrial = predicted;
  }
}
