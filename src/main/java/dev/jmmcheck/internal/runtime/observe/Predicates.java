package dev.jmmcheck.internal.runtime.observe;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.heap.Labels;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.sync.Blocking;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The state predicates of one run. They use real memory, and what they write is undone: even asking
 * a lock-free queue for its size may tidy it up.
 */
final class Predicates {
  private static final int MOST = 16;

  /** Later than the birth of any of the scenario's objects, to tell those of a predicate. */
  private static final int LATE_TICK = 1 << 30;

  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Blocking blocking;
  private final List<Named> all = new ArrayList<>();

  private final Deque<Runnable> undoing = new ArrayDeque<>();
  private boolean evaluating;
  private boolean changedForGood;

  private record Named(String name, BooleanSupplier predicate, SourceLine source) {}

  Predicates(RunState run, RunPhase phase, Termination termination, Blocking blocking) {
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.blocking = blocking;
  }

  void add(String name, BooleanSupplier predicate, LinkedSite site) {
    if (all.size() == MOST) {
      throw termination.refuse(site, "a scenario can name at most " + MOST + " state predicates");
    }
    if (name.isBlank() || names().contains(name)) {
      throw termination.refuse(site, "each state predicate needs a name of its own");
    }
    all.add(new Named(name, predicate, SourceLines.of(site)));
  }

  List<String> names() {
    return all.stream().map(Named::name).toList();
  }

  /** A bit for each predicate that holds now. */
  int evaluate() {
    ScenarioThread self = run.current();
    run.setCurrent(self.observerFrom(LATE_TICK));
    Runnable endAside = phase.beginAside(new Labels());
    evaluating = true;
    try {
      int state = 0;
      for (int i = 0; i < all.size(); i++) {
        state |= holds(all.get(i)) ? 1 << i : 0;
        while (!undoing.isEmpty()) {
          undoing.pop().run();
        }
      }
      return state;
    } finally {
      evaluating = false;
      run.setCurrent(self);
      endAside.run();
    }
  }

  void noteWrite(Slot slot) {
    if (!evaluating || slot.shadow.birthTick >= LATE_TICK) {
      return;
    }
    if (slot.field.kind == LinkedField.Kind.FOREIGN) {
      changedForGood = true;
    } else if (slot.field.type == ValueType.REFERENCE) {
      Object before = slot.reference();
      undoing.push(() -> slot.storeReference(before));
    } else {
      long before = slot.bits();
      undoing.push(() -> slot.storeBits(before));
    }
  }

  private boolean holds(Named named) {
    String fault;
    try {
      boolean holds = named.predicate.getAsBoolean();
      if (!changedForGood) {
        return holds;
      }
      fault = "changes the state outside the heap, which cannot be undone";
    } catch (Throwable thrown) {
      termination.caught(thrown);
      fault =
          blocking.isUnwinding()
              ? "waits for another thread"
              : "throws " + thrown.getClass().getName();
    }
    throw termination.refuse(
        new Refusal(
            "%s: the state predicate '%s' %s"
                .formatted(named.source, Spelling.printable(named.name), fault)));
  }
}
