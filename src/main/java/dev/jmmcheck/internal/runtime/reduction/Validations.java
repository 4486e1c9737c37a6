package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedField.Use;
import dev.jmmcheck.internal.runtime.threads.PendingTest;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Marks a read that <em>validates</em> an earlier load of its try, with other loads in between, as
 * in {@code h = head; t = tail; n = h.next; if (h != head) continue;}.
 *
 * <p><b>Skips:</b> the graphs in which a new write has revisited such a read and made it fail, and
 * with them all that the other threads could do while this one is stopped.
 *
 * <p><b>Sound because:</b> there the first load has passed over that write, so it stays as it is.
 * Only a write that follows from that one could still revisit the validation or a load in between.
 * It gives the validation another value that fails. And a load in between acquires it, after which
 * the validation cannot see the old value; until then the code does not look at what was loaded.
 *
 * <p><b>Guard:</b> the writes of the validated location must follow from each other, and no value
 * may come back; see {@link RetryHints}. {@link UnconfirmedAccesses} checks the writes to what is
 * read in between: that they release all that they depend on, and cannot make a cast fail.
 */
@SuppressWarnings("ReferenceEquality") // There is one object for each class and thread.
final class Validations {
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final Locations locations;
  private final SymmetricCopies copies;
  private final UnconfirmedAccesses between;
  private final boolean enabled;

  // By the site of the first load.
  private final BitSet validated = new BitSet();
  private final BitSet givenUp = new BitSet();

  /** By the site of a load, a class that its cast has been seen to take. */
  private final Map<Integer, Class<?>> passesCast = new HashMap<>();

  Validations(
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      Locations locations,
      SymmetricCopies copies,
      UnconfirmedAccesses between,
      boolean enabled) {
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    this.locations = locations;
    this.copies = copies;
    this.between = between;
    this.enabled = enabled;
  }

  int hintsOfLoad(int site) {
    return site >= 0 && validated.get(site) && !givenUp.get(site)
        ? Hints.NO_VALUE_RETURNS | Hints.ORDERED_WRITES
        : 0;
  }

  /** The refinement after which a site's loads are not taken to be validated. */
  Runnable givingUp(int site) {
    return () -> givenUp.set(site);
  }

  /** Adds the hint to a step that is known to end a failed try unless it finds what it expects. */
  void addHint(Step step) {
    Graph graph = run.graph();
    int load = ValidationFacts.loadBefore(graph, step);
    if (load == NONE) {
      return;
    }
    RunListener listener = phase.listener();
    if (validates(step, load)) {
      step.shape |= Hints.VALIDATES;
      step.failsForGood = othersFollow(ValidationFacts.firstChangeAfter(graph, load));
    } else if (listener != null) {
      listener.doesNotValidate();
    }
  }

  /** Depends only on the thread's history and on the refinements, as a prediction needs. */
  private boolean validates(Step step, int load) {
    Graph graph = run.graph();
    int site = graph.site(load);
    if (!enabled || !fitsTry(step, load) || givenUp.get(site) || mayHaveTwin(load)) {
      return false;
    }
    if (!validated.get(site)) {
      throw termination.restart(
          () -> {
            validated.set(site);
            between.beginWatching();
          });
    }
    boolean harmless = true;
    for (int read = run.current().lastEvent; read != load; read = graph.previous(read)) {
      harmless &= isHarmless(read);
    }
    return harmless && between.areHarmlessAfter(load);
  }

  /** Whether the load is an atomic one of this try, which does not use what it has loaded since. */
  private boolean fitsTry(Step step, int load) {
    Graph graph = run.graph();
    PendingTest test = run.current().pendingTest;
    for (int read = run.current().lastEvent; read != load; read = graph.previous(read)) {
      int site = graph.site(read);
      boolean isUnused = site >= test.firstUnusedSite && site < step.site;
      if (site < 0 || !graph.mode(read).acquires() || !(isUnused || isOnlyCompared(read))) {
        return false;
      }
    }
    return graph.position(load) >= test.tryStart
        && graph.site(load) >= 0
        && graph.mode(load) != Mode.PLAIN;
  }

  /** Whether any other value than the one that it has found would end the try. */
  private boolean isOnlyCompared(int read) {
    return (run.graph().shape(read) & Hints.RETRIES_UNLESS_EXPECTED) != 0;
  }

  /** A copy's read can be kept for the sake of its twin, while its validation is deleted. */
  private boolean mayHaveTwin(int load) {
    Graph graph = run.graph();
    boolean alike = copies.areSymmetric();
    for (int position = 0; alike && position < graph.position(load); position++) {
      alike = !graph.isWrite(graph.eventAt(graph.thread(load), position));
    }
    return alike;
  }

  /** Whether the writes that a load in between could get are known to be checked, and to pass. */
  private boolean isHarmless(int read) {
    Graph graph = run.graph();
    LinkedField field = Objects.requireNonNull(locations.slotOf(graph.locationOf(read))).field;
    Use use = field.use(false);
    int site = graph.site(read);
    if (use.unsafeIfUnconfirmed || field.isRange()) {
      return false;
    }
    if (field.type == ValueType.REFERENCE
        && !isOnlyCompared(read)
        && (use.onlyClass == null || passesCast.get(site) != use.onlyClass)) {
      Object found = heap.object(graph.valueRead(read));
      if (found == null
          || passesCast.containsKey(site)
          || (use.onlyClass != null && use.onlyClass != found.getClass())) {
        return false;
      }
      Class<?> type = found.getClass();
      throw termination.restart(
          () -> {
            passesCast.put(site, type);
            UnconfirmedAccesses.watchForLoads(use, type);
          });
    }
    if (!use.readUnconfirmed) {
      throw termination.restart(() -> UnconfirmedAccesses.watchForLoads(use, null));
    }
    return true;
  }

  /** Whether all that the other threads could do while this one is stopped follows from a write. */
  private boolean othersFollow(int write) {
    ScenarioThread self = run.current();
    boolean follow = write != NONE;
    for (int id = 0; follow && id < run.threadLimit(); id++) {
      ScenarioThread other = run.thread(id);
      follow =
          other == self
              || other.state == State.DONE
              || other.state == State.UNUSED
              || other.waitsForEndOf(self)
              || (other.lastEvent != NONE && run.graph().causes(write, other.lastEvent));
    }
    return follow;
  }
}
