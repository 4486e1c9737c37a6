package dev.jmmcheck.internal.runtime;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.Strand.State;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns what the running thread does into events. First the run follows the graph, and each step is
 * compared with the event that stands for it. Once every thread has caught up, steps extend it.
 */
@SuppressWarnings("ReferenceEquality") // There is one slot for each location.
final class Events {
  private final Execution execution;
  private final Heap heap;
  private final Step step = new Step();
  private @Nullable Slot[] slots = new Slot[16];
  private int slotLimit;
  private int eventsToFollow;
  private int followedEvents;

  Events(Execution execution, Heap heap) {
    this.execution = execution;
    this.heap = heap;
  }

  void reset() {
    eventsToFollow = execution.graph.size();
    followedEvents = eventsToFollow;
    Arrays.fill(slots, 0, slotLimit, null);
    slotLimit = 0;
  }

  boolean isFollowing() {
    return eventsToFollow > 0;
  }

  boolean mayAdd(Strand strand) {
    return eventsToFollow == 0
        && execution.script.isTurnOf(strand)
        && !execution.copies.mustLetTwinGoFirst(strand);
  }

  @Nullable Slot slotOf(int location) {
    return location < slotLimit ? slots[location] : null;
  }

  /** Runs a fence, a start, a join or a choice, and returns its event. */
  int other(LinkedSite site, int shape, long operand) {
    execution.histories.requireNoModel(site);
    Strand self = execution.current;
    Graph graph = execution.graph;
    int event = nextEvent(self, site);
    if (event == NONE) {
      step.reset(self.id, shape, site.id).operand = operand;
      event = add(null, site);
    } else if (graph.shape(event) != shape
        || graph.site(event) != site.id
        || (operand != 0 && graph.operand(event) != operand)) {
      throw departure(event, site);
    } else {
      eventsToFollow--;
    }
    advance(self, event, 1);
    execution.script.ranEvent(event, null, site);
    return event;
  }

  /**
   * Runs an access, and returns its first event. Its values are given as bits or as references,
   * whichever the location holds.
   */
  int access(
      Slot slot,
      LinkedSite site,
      int untypedShape,
      long expected,
      long operand,
      @Nullable Object expectedObject,
      @Nullable Object operandObject) {
    Strand self = execution.current;
    Graph graph = execution.graph;
    int shape = Shape.withType(untypedShape, slot.field.type);
    if (self.silentElsewhere || (self.silentSlot != null && self.silentSlot != slot)) {
      shape |= Shape.AFTER_OTHER_ACCESS;
    }
    boolean references = slot.field.type == ValueType.REFERENCE;
    int event = nextEvent(self, site);
    boolean isNew = event == NONE;
    execution.silent.checkBeforeEvent(slot, Shape.mayWrite(shape));
    if (isNew) {
      step.reset(self.id, shape, site.id);
      step.expected = references ? heap.nameOf(expectedObject, site) : expected;
      step.operand = references ? heap.nameOf(operandObject, site) : operand;
      event = addAccess(slot, site);
    } else if (graph.shape(event) != shape
        || graph.site(event) != site.id
        || (slot.location != graph.locationOf(event) && !bind(slot, graph.locationOf(event), site))
        || !(references
            ? heap.bind(expectedObject, graph.expected(event), site)
                && heap.bind(operandObject, graph.operand(event), site)
            : graph.expected(event) == expected && graph.operand(event) == operand)) {
      throw departure(event, site);
    }
    complete(self, slot, event, isNew);
    execution.script.ranEvent(event, slot, site);
    if (isNew && execution.exploration.racingAccess() != NONE) {
      execution.foundRace();
    }
    return event;
  }

  /** Whether the thread's events from a position on are reads that have only just been added. */
  boolean canRetract(Strand self, int position) {
    Graph graph = execution.graph;
    int first = graph.size() - (self.position - position);
    boolean possible = first >= followedEvents && first < graph.size();
    for (int event = first; possible && event < graph.size(); event++) {
      possible = graph.thread(event) == self.id && graph.isRead(event);
    }
    return possible;
  }

  /** Takes those reads back, as if the thread had not run since it stood at that position. */
  void retract(Strand self, int position) {
    Graph graph = execution.graph;
    int first = graph.eventAt(self.id, position);
    self.postponed = new PostponedTry(execution, self, first);
    self.position = position;
    self.lastEvent = graph.previous(first);
    self.silentSlot = null;
    self.silentElsewhere = (graph.shape(first) & Shape.AFTER_OTHER_ACCESS) != 0;
    execution.exploration.retract(first);
    for (; slotLimit > graph.locationCount(); slots[slotLimit] = null) {
      Objects.requireNonNull(slots[--slotLimit]).location = NONE;
    }
    heap.forgetNamesAbove(graph.objectCount());
  }

  /** Stops the thread here if the execution being recorded has no more use for it. */
  void setAsideIfUnneeded() {
    if (!execution.script.needs(execution.current)) {
      execution.scheduler.suspend(State.SET_ASIDE);
    }
  }

  /** The thread's next event once it can run, or NONE once the thread may add one. */
  private int nextEvent(Strand self, LinkedSite site) {
    Graph graph = execution.graph;
    if (self.position == graph.eventCount(self.id)) {
      if (!mayAdd(self)) {
        execution.script.awaitsTurn(self, site);
        execution.scheduler.suspend(State.NEEDS_TURN);
      }
      return NONE;
    }
    int event = graph.eventAt(self.id, self.position);
    int source = graph.isRead(event) ? graph.source(event) : NONE;
    if (source != NONE && !execution.scheduler.hasRun(graph, source)) {
      self.neededSource = source;
      execution.scheduler.suspend(State.NEEDS_SOURCE);
    }
    return event;
  }

  private int addAccess(Slot slot, LinkedSite site) {
    if (slot.location == NONE) {
      boolean references = slot.field.type == ValueType.REFERENCE;
      long initial = references ? heap.nameOf(slot.reference(), site) : slot.bits();
      boolean allowsRaces = execution.racePolicy.allows(slot, site);
      assign(slot, execution.graph.addLocation(slot.key(), initial, allowsRaces));
    }
    step.location = slot.location;
    PostponedTry postponed = execution.current.postponed;
    if (postponed != null) {
      step.failingSource = postponed.failingSource(execution.graph, execution.current);
    }
    Freeze view = slot.shadow.finalView(step.thread);
    step.finalView = view == null ? NONE : view.event();
    return add(slot, site);
  }

  private int add(@Nullable Slot slot, LinkedSite site) {
    execution.epilogue.requireNotBegun();
    execution.script.beforeAdding(step, slot, site);
    site.shared = true;
    int maxEvents = execution.limits.maxEvents();
    // A replay is as long as its trace, which has more events than the search had.
    if (execution.graph.size() >= maxEvents && !execution.script.defersFailures()) {
      throw execution.reachLimit(
          "one execution has more than %d events (--max-events); %s was at %s"
              .formatted(maxEvents, execution.current.displayName(), Places.of(site)));
    }
    return execution.exploration.add(step);
  }

  private void complete(Strand self, Slot slot, int event, boolean isNew) {
    Graph graph = execution.graph;
    int count = graph.isRead(event) && graph.updates(event) ? 2 : 1;
    int last = event + count - 1;
    if (!isNew) {
      eventsToFollow -= count;
    }
    advance(self, last, count);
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

  private static void advance(Strand self, int last, int count) {
    self.position += count;
    self.lastEvent = last;
    self.silentSlot = null;
    self.silentElsewhere = false;
  }

  private boolean bind(Slot slot, int number, LinkedSite site) {
    Location location = execution.graph.location(number);
    if (slot.location != NONE || slotOf(number) != null || location.key() != slot.key()) {
      return false;
    }
    assign(slot, number);
    return slot.field.type == ValueType.REFERENCE
        ? heap.bind(slot.reference(), location.initialValue(), site)
        : slot.bits() == location.initialValue();
  }

  private void assign(Slot slot, int location) {
    if (location >= slots.length) {
      slots = Arrays.copyOf(slots, 2 * location);
    }
    slots[location] = slot;
    slotLimit = Math.max(slotLimit, location + 1);
    slot.location = location;
  }

  private Abandon departure(int event, LinkedSite site) {
    String now = site.site.operation() + " at " + Places.of(site);
    String before =
        execution.graph.site(event) == site.id
            ? "with another value or location than before"
            : "where it did " + execution.describeEvent(event) + " before";
    return execution.refuseAsUnrepeatable(
        execution.current.displayName() + " does " + now + " " + before);
  }
}
