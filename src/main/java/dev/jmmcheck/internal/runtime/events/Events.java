package dev.jmmcheck.internal.runtime.events;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.heap.Freeze;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.reduction.RetryHints;
import dev.jmmcheck.internal.runtime.reduction.SilentAccesses;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.PostponedTry;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns what the running thread does into events. First the run follows the graph, and each step is
 * compared with the event that stands for it. Once every thread has caught up, steps extend it.
 */
@SuppressWarnings("ReferenceEquality") // There is one slot for each location.
public final class Events {
  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Termination termination;
  private final Heap heap;
  private final Locations locations;
  private final SilentAccesses silent;
  private final Epilogue epilogue;
  private final RetryHints hints;
  private final RacePolicy racePolicy;
  private final Overlaps overlaps;
  private final ReadsAhead ahead;
  private final WeakerPromises promises;
  private final Function<String, Abandon> reachLimit;
  private final int maxEvents;
  private final Step step = new Step();

  public Events(
      Linker linker,
      RunState run,
      RunPhase phase,
      Scheduler scheduler,
      Termination termination,
      Heap heap,
      Locations locations,
      SilentAccesses silent,
      Epilogue epilogue,
      RetryHints hints,
      RacePolicy racePolicy,
      Overlaps overlaps,
      ReadsAhead ahead,
      WeakerPromises promises,
      Function<String, Abandon> reachLimit,
      int maxEvents) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    this.termination = termination;
    this.heap = heap;
    this.locations = locations;
    this.silent = silent;
    this.epilogue = epilogue;
    this.hints = hints;
    this.racePolicy = racePolicy;
    this.overlaps = overlaps;
    this.ahead = ahead;
    this.promises = promises;
    this.reachLimit = reachLimit;
    this.maxEvents = maxEvents;
  }

  /** Runs a fence, a start, a join or a choice, and returns its event. */
  public int other(LinkedSite site, int shape, long operand) {
    return other(site, shape, operand, 0);
  }

  /** The same for an event that has a {@link Step#expected}. */
  public int other(LinkedSite site, int shape, long operand, long expected) {
    if (phase.isAside()) {
      throw termination.refuse(
          site,
          "the model of a specification must be sequential and deterministic, but it does "
              + site.site.operation());
    }
    ScenarioThread self = run.current();
    Graph graph = run.graph();
    int event = nextEvent(self, site, null, shape, 0);
    if (event == NONE) {
      step.reset(self.id, shape, site.id).operand = operand;
      step.expected = expected;
      event = add(null, site);
    } else if (graph.shape(event) != shape
        || graph.site(event) != site.id
        || (operand != 0 && graph.operand(event) != operand)) {
      throw departure(event, site);
    } else {
      run.noteFollowed(1);
    }
    tellListener(event, null, site);
    self.advance(event, 1);
    promises.ranEvent(event, null, site);
    run.script().ranEvent(event, null, site);
    return event;
  }

  /**
   * Runs an access, and returns its first event. Its values are given as bits or as references,
   * whichever the location holds.
   */
  public int access(
      Slot slot,
      LinkedSite site,
      int untypedShape,
      long expected,
      long operand,
      @Nullable Object expectedObject,
      @Nullable Object operandObject) {
    ScenarioThread self = run.current();
    Graph graph = run.graph();
    int shape = Shape.withType(untypedShape, slot.field.type);
    if (self.silentElsewhere || (self.silentSlot != null && self.silentSlot != slot)) {
      shape |= Shape.AFTER_OTHER_ACCESS;
    }
    boolean references = slot.field.type == ValueType.REFERENCE;
    int event =
        run.script().allowsUnlisted(self, slot, site, shape)
            ? NONE
            : nextEvent(self, site, slot, shape, expected);
    boolean isNew = event == NONE;
    if (run.isCyclic()) {
      ahead.beforeAccess(self, event, site);
    }
    overlaps.before(slot, site, Shape.mayWrite(shape));
    promises.beforeAccess(slot, site, Shape.mayWrite(shape));
    silent.checkBeforeEvent(slot, Shape.mayWrite(shape));
    if (isNew) {
      step.reset(self.id, shape, site.id);
      step.expected = references ? heap.nameOf(expectedObject, site, graph) : expected;
      step.operand = references ? heap.nameOf(operandObject, site, graph) : operand;
      event = addAccess(slot, site);
    } else if (!isSameShape(graph.shape(event), shape)
        || graph.site(event) != site.id
        || (slot.location != graph.locationOf(event) && !bind(slot, graph.locationOf(event), site))
        || (Shape.mayWrite(shape)
            && !(references
                ? heap.bind(expectedObject, graph.expected(event), site)
                    && heap.bind(operandObject, graph.operand(event), site)
                : graph.expected(event) == expected && graph.operand(event) == operand))) {
      throw departure(event, site);
    }
    tellListener(event, slot, site);
    complete(self, slot, event, isNew);
    racePolicy.listIfRacy(slot, site, graph, self.lastEvent);
    promises.ranEvent(event, slot, site);
    run.script().ranEvent(event, slot, site);
    if (isNew && run.exploration().racingAccess() != NONE && !run.script().defersFailures()) {
      termination.fail(Failure.race(graph, run.exploration().racingAccess()));
    }
    if (run.isCyclic()) {
      ahead.afterAccess(self);
    }
    hints.noteAccess(self, event, site);
    return event;
  }

  /** Stops the thread here if the execution being recorded has no more use for it. */
  void setAsideIfUnneeded() {
    scheduler.setAsideIfUnneeded();
  }

  /** The thread's next event once it can run, or NONE once the thread may add one. */
  private int nextEvent(
      ScenarioThread self, LinkedSite site, @Nullable Slot slot, int shape, long expected) {
    Graph graph = run.graph();
    if (self.position == graph.eventCount(self.id)) {
      if (!scheduler.mayAdd(self)) {
        self.nextStep.set(slot, shape, expected, site.id);
        run.script().awaitsTurn(self, site);
        scheduler.suspend(State.NEEDS_TURN);
      }
      return NONE;
    }
    int event = graph.eventAt(self.id, self.position);
    int source = graph.isRead(event) ? graph.source(event) : NONE;
    if (source != NONE && source < event && !run.hasRun(source)) {
      scheduler.awaitSource(source);
    }
    return event;
  }

  /** The JDK fills its caches, such as an enum's names, by silent accesses in one run only. */
  private static boolean isSameShape(int before, int now) {
    return (Hints.removeFrom(before ^ now) & ~Shape.AFTER_OTHER_ACCESS) == 0;
  }

  private int addAccess(Slot slot, LinkedSite site) {
    if (slot.location == NONE) {
      boolean references = slot.field.type == ValueType.REFERENCE;
      long initial = references ? heap.nameOf(slot.reference(), site, run.graph()) : slot.bits();
      boolean allowsRaces = racePolicy.allows(slot, site);
      locations.assign(slot, run.graph().addLocation(slot.key(), initial, allowsRaces));
    } else {
      racePolicy.reconsider(slot, site, run.graph().location(slot.location));
    }
    step.location = slot.location;
    PostponedTry postponed = run.current().postponed;
    if (postponed != null) {
      step.failingSource = postponed.failingSource(run.graph(), run.current());
    }
    Freeze view = slot.shadow.finalView(step.thread);
    step.finalView = view == null ? NONE : view.event();
    return add(slot, site);
  }

  private int add(@Nullable Slot slot, LinkedSite site) {
    epilogue.requireNotBegun();
    run.script().beforeAdding(step, slot, site);
    site.noteShared();

    // A replay is as long as its trace, which has more events than the search had.
    if (run.graph().size() >= maxEvents && !run.script().defersFailures()) {
      throw reachLimit.apply(
          "one execution has more than %d events (--max-events); %s was at %s"
              .formatted(maxEvents, run.current().displayName(), SourceLines.of(site)));
    }
    hints.addTo(step, site);
    int event = run.exploration().add(step);
    if (run.exploration().isAbandoned()) {
      throw termination.end(Ending.BLOCKED);
    }
    return event;
  }

  private void tellListener(int event, @Nullable Slot slot, LinkedSite site) {
    RunListener listener = phase.listener();
    if (listener != null) {
      listener.reached(event, slot, site);
    }
  }

  private void complete(ScenarioThread self, Slot slot, int event, boolean isNew) {
    Graph graph = run.graph();
    int count = graph.isRead(event) && graph.updates(event) ? 2 : 1;
    int last = event + count - 1;
    if (!isNew) {
      run.noteFollowed(count);
    }
    self.advance(last, count);
    // Foreign code reads real memory, so it gets the coherence-last value.
    if (graph.isWrite(last) && graph.place(last) > graph.place(slot.storedWrite)) {
      slot.storedWrite = last;
      if (slot.field.type == ValueType.REFERENCE) {
        slot.storeReference(heap.object(graph.operand(last)));
      } else {
        slot.storeBits(graph.operand(last));
      }
    }
  }

  private boolean bind(Slot slot, int number, LinkedSite site) {
    Location location = run.graph().location(number);
    if (slot.location != NONE || locations.slotOf(number) != null || location.key() != slot.key()) {
      return false;
    }
    locations.assign(slot, number);
    return slot.field.type == ValueType.REFERENCE
        ? heap.bind(slot.reference(), location.initialValue(), site)
        : slot.bits() == location.initialValue();
  }

  private Abandon departure(int event, LinkedSite site) {
    String now = site.site.operation() + " at " + SourceLines.of(site);
    String before =
        run.graph().site(event) == site.id
            ? "with another value or location than before"
            : "where it did " + linker.describe(run.graph(), event) + " before";
    return termination.refuseAsUnrepeatable(
        run.current().displayName() + " does " + now + " " + before);
  }
}
