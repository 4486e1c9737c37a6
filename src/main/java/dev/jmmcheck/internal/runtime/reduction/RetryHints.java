package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.site.Retry;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.threads.PendingTest;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Works out the {@link Hints} of new reads, for {@link Confirmations}, {@link KnownWaits} and
 * {@link Validations}. The bytecode shows which results lead straight back to the start of a try,
 * and the run shows that the try has had no effect so far. A site gets hints by a refinement, once
 * a try has failed there, so that a search without such failures pays for no guard.
 */
@SuppressWarnings("ReferenceEquality") // The code compares identities.
public final class RetryHints {
  private final RunState run;
  private final Termination termination;
  private final Heap heap;
  private final Retries retries;
  private final Detours detours;
  private final Confirmations confirmations;
  private final KnownWaits waits;
  private final Validations validations;
  private final SymmetricCopies copies;

  // Those that have passed a check at the end of this run.
  private final BitSet orderedLocations = new BitSet();
  private final BitSet freshLocations = new BitSet();

  /** Whether any site has hints. */
  private boolean inUse;

  /** What {@link #findCompared} has found, as a value of the graph. */
  private long compared;

  /**
   * Makes the reductions, each only if it is used along with those that it rests on.
   *
   * @param waitsAreJudged whether the current thread's waiting could in itself matter
   */
  public RetryHints(
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      Locations locations,
      SymmetricCopies copies,
      Retries retries,
      Detours detours,
      BooleanSupplier waitsAreJudged,
      Predicate<Reduction> uses) {
    this.run = run;
    this.termination = termination;
    this.heap = heap;
    this.retries = retries;
    this.detours = detours;
    boolean possible = uses.test(Reduction.RETRIES) && uses.test(Reduction.DEAD_ENDS);
    confirmations =
        new Confirmations(
            run, termination, retries.unconfirmed, possible && uses.test(Reduction.CONFIRMATIONS));
    waits = new KnownWaits(waitsAreJudged, possible && uses.test(Reduction.KNOWN_WAITS));
    validations =
        new Validations(
            run,
            phase,
            termination,
            heap,
            locations,
            copies,
            retries.unconfirmed,
            uses.test(Reduction.VALIDATIONS));
    this.copies = copies;
  }

  /** Whether any site has hints. */
  public boolean areInUse() {
    return inUse;
  }

  /** Whether a prediction can check the guards in use, which otherwise need every run. */
  public boolean arePredictable() {
    return !detours.isInUse();
  }

  public void reset() {
    confirmations.reset();
    retries.unconfirmed.reset();
  }

  /** Is shown each step before it is added, and gives it its hints. */
  public void addTo(Step step, LinkedSite site) {
    if (!inUse || !isExhaustive()) {
      return;
    }
    if (step.location != NONE && !detours.isInUse()) {
      ScenarioThread self = run.current();
      boolean isLoad = !Shape.mayWrite(step.shape) && Shape.mode(step.shape) != Mode.PLAIN;
      step.shape |=
          isLoad ? confirmations.hintsOfLoad(site.id) | validations.hintsOfLoad(site.id) : 0;
      if (self.pendingTest.site == site.id) {
        addHintsOfTest(self, step, site);
      }
    }
    confirmations.noteNext(step.shape);
  }

  /** Is told of each access once it has run. */
  public void noteAccess(ScenarioThread self, int event, LinkedSite site) {
    if (inUse && isExhaustive()) {
      confirmations.noteLoad(event);
      if ((run.graph().shape(event) & (Hints.MAY_BE_CONFIRMED | Hints.NO_VALUE_RETURNS)) != 0) {
        retries.unconfirmed.noteLoad();
      }
    }
    if (self.pendingTest.site == site.id) {
      Runnable refinement = isExhaustive() ? refinementOfTest(self, event, site) : null;
      self.pendingTest.clear();
      if (refinement != null) {
        throw termination.restart(
            () -> {
              inUse = true;
              refinement.run();
            });
      }
    }
  }

  /** The thread that must add the next event, to keep the reads of its try together; or NONE. */
  public int threadToGoFirst() {
    Graph graph = run.graph();
    int newest = graph.size() - 1;
    if (!inUse || !isExhaustive() || newest < 0 || !graph.isRead(newest)) {
      return NONE;
    }
    ScenarioThread owner = run.thread(graph.thread(newest));
    // A twin that is alike would have its compare-and-set in the graph already.
    boolean confirms =
        (graph.shape(newest) & Hints.MAY_BE_CONFIRMED) != 0 && owner.pendingTest.isSet();
    return (owner.state == State.NEEDS_TURN || owner.state == State.RUNNING)
            && (confirms || !copies.mustLetTwinGoFirst(owner))
        ? owner.id
        : NONE;
  }

  /** The refinement that a complete or blocked run calls for, if any. */
  public @Nullable Runnable refinementOfEnd() {
    if (!inUse || !isExhaustive()) {
      return null;
    }
    Runnable refinement = refinementOf(run.graph());
    return refinement != null ? refinement : confirmations.refinementOfEnd();
  }

  /** The part of that which the graph alone decides, and so a prediction too. */
  public @Nullable Runnable refinementOf(Graph graph) {
    orderedLocations.clear();
    freshLocations.clear();
    for (int event = 0; inUse && event < graph.size(); event++) {
      if ((graph.shape(event) & Hints.ORDERED_WRITES) != 0
          && !orderedLocations.get(graph.locationOf(event))) {
        if (!hasOrderedWrites(graph, graph.locationAt(event))) {
          Runnable withoutPairs = confirmations.givingUp(graph.site(event));
          Runnable withoutOrder = waits.withoutOrder(graph.site(event));
          Runnable unvalidated = validations.givingUp(graph.site(event));
          return () -> {
            unvalidated.run();
            withoutPairs.run();
            withoutOrder.run();
          };
        }
        orderedLocations.set(graph.locationOf(event));
      }
      if ((graph.shape(event) & Hints.NO_VALUE_RETURNS) != 0
          && !freshLocations.get(graph.locationOf(event))) {
        if (anyValueReturns(graph, graph.locationAt(event))) {
          return validations.givingUp(graph.site(event));
        }
        freshLocations.set(graph.locationOf(event));
      }
    }
    return null;
  }

  private void addHintsOfTest(ScenarioThread self, Step step, LinkedSite site) {
    PendingTest test = self.pendingTest;
    boolean compares = Shape.mayWrite(step.shape);
    int load = self.lastEvent;
    boolean mayConfirm =
        compares
            && confirmations.isLoadFor(load, test.tryStart, step.location, step.expected)
            && confirmations.hintsOfLoad(run.graph().site(load)) != 0;
    if (!(mayConfirm || waits.isKnown(site.id))
        || !findCompared(self, self.position, step.shape, step.expected, site)
        || !isIdle(self, self.position)) {
      return;
    }
    if (retries.isNeeded(self, test.tryStart, false)) {
      // The thread would go on after the try, so its failure is no dead end.
      if (mayConfirm) {
        throw termination.restart(confirmations.givingUp(run.graph().site(load)));
      }
    } else if (mayConfirm && confirmations.confirms(load)) {
      step.shape |= Hints.CONFIRMS;
    } else {
      int hints = waits.hints(site.id, test.retry == Retry.IF_EQUAL);
      step.shape |= hints;
      step.expected = hints == 0 ? step.expected : compared;
      if ((hints & Hints.RETRIES_UNLESS_EXPECTED) != 0) {
        validations.addHint(step);
      }
    }
  }

  /** Null unless the read has made its try fail, and there is something to learn from that. */
  private @Nullable Runnable refinementOfTest(ScenarioThread self, int read, LinkedSite site) {
    Graph graph = run.graph();
    PendingTest test = self.pendingTest;
    if (self.lastEvent != read || detours.isInUse()) {
      return null;
    }
    int load = graph.previous(read);
    Runnable refinement =
        graph.isUpdate(read)
                && confirmations.isLoadFor(
                    load, test.tryStart, graph.locationOf(read), graph.expected(read))
            ? confirmations.refinementPairing(load)
            : null;
    refinement = refinement != null ? refinement : waits.refinementKnowing(site.id);
    int position = graph.position(read);
    return refinement != null
            && findCompared(self, position, graph.shape(read), graph.expected(read), site)
            && (graph.isUpdate(read)
                || (graph.valueRead(read) == compared) == (test.retry == Retry.IF_EQUAL))
            && isIdle(self, position)
        ? refinement
        : null;
  }

  /**
   * Sets {@link #compared} for the access at a position, and says whether it can. A compare-and-set
   * must be tested against what it expects. An object must be one that the try has read, since
   * another may have no number in the graph.
   */
  private boolean findCompared(
      ScenarioThread self, int position, int shape, long expected, LinkedSite site) {
    PendingTest test = self.pendingTest;
    ValueType type = Shape.type(shape);
    boolean ofReferences = type == ValueType.REFERENCE;
    compared = expected;
    if (site.accessesBytes || test.retry == Retry.ON_FAILURE) {
      return !site.accessesBytes;
    }
    if (ofReferences != test.isReference || type == ValueType.FLOAT || type == ValueType.DOUBLE) {
      return false;
    }
    if (Shape.mayWrite(shape)) {
      return ofReferences ? heap.object(expected) == test.reference : expected == test.bits;
    }
    compared = test.bits;
    Graph graph = run.graph();
    for (int i = test.tryStart; i < position && test.reference != null; i++) {
      int event = graph.eventAt(self.id, i);
      if (graph.isRead(event)
          && Shape.type(graph.shape(event)) == ValueType.REFERENCE
          && heap.object(graph.valueRead(event)) == test.reference) {
        compared = graph.valueRead(event);
        return true;
      }
    }
    return test.reference == null;
  }

  /** Whether the try has done nothing but read up to a position, and has left time alone. */
  private boolean isIdle(ScenarioThread self, int end) {
    PendingTest test = self.pendingTest;
    Graph graph = run.graph();
    boolean idle = test.tick > 0 && !self.changes.anySince(test.tick);
    for (int position = test.tryStart; idle && position < end; position++) {
      int event = graph.eventAt(self.id, position);
      idle = graph.isRead(event) && graph.chosen(event) == 0;
    }
    ThreadState state = self.threadState;
    return idle && (state == null || state.isUntouchedSince(test.tick));
  }

  private static boolean hasOrderedWrites(Graph graph, Location location) {
    boolean ordered = true;
    for (int place = 2; ordered && place <= location.writeCount(); place++) {
      int write = location.writeAt(place);
      ordered = graph.isUpdate(write) || graph.happensBefore(location.writeAt(place - 1), write);
    }
    return ordered;
  }

  private static boolean anyValueReturns(Graph graph, Location location) {
    for (int place = 2; place <= location.writeCount(); place++) {
      long value = graph.operand(location.writeAt(place));
      boolean changes = value != graph.operand(location.writeAt(place - 1));
      for (int earlier = place - 2; changes && earlier >= 0; earlier--) {
        if (graph.valueOf(location, location.writeAt(earlier)) == value) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isExhaustive() {
    return run.script().isSearch() && !run.script().retriesInRun();
  }
}
