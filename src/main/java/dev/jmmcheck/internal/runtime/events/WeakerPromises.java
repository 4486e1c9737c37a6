package dev.jmmcheck.internal.runtime.events;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.model.PromisedOrder;
import dev.jmmcheck.internal.model.PromisedOrder.Promise;
import dev.jmmcheck.internal.model.Tearing;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.heap.Freeze;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.heap.Slot.SilentRead;
import dev.jmmcheck.internal.runtime.link.LinkedField.Kind;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.trace.Assumption;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Notes each access that relies on more than Java promises: on a plain long being atomic, on {@code
 * storeStoreFence} or {@code loadLoadFence} being a whole release or acquire, or on {@code park}
 * acquiring. The JDK's own accesses are left out, since they come with the JVM that they rely on.
 *
 * <p>A run keeps a {@link PromisedOrder} only from its first such fence or handed-over permit on.
 */
public final class WeakerPromises {
  private final RunState run;
  private final Assumptions assumptions;
  private final boolean applies;

  /** The events of this run that promise less than the model has them do. */
  private final Map<Integer, Promise> weakEvents = new HashMap<>();

  private @Nullable PromisedOrder order;

  public WeakerPromises(RunState run, Assumptions assumptions, MemoryModel model) {
    this.run = run;
    this.assumptions = assumptions;
    applies = model == MemoryModel.JMM;
  }

  public void reset() {
    if (order != null) {
      order = null;
      weakEvents.clear();
    }
  }

  /** Precedes each access, and holds it against the silent ones before it. */
  void beforeAccess(Slot slot, LinkedSite site, boolean writes) {
    if (order != null && isUsers(slot, site)) {
      checkSilentAccesses(slot, site, writes);
    }
  }

  /** Is told that the current thread's access happens after another of a different size. */
  void overlaps(int thread, int epoch, boolean loads, LinkedSite site, boolean writes) {
    if (order != null && site.site.origin() != Origin.JDK) {
      requireOrder(thread, epoch, loads, onlyStores(site, writes), site);
    }
  }

  /** Follows each step of the current thread, which may be the two events of an update. */
  void ranEvent(int event, @Nullable Slot slot, LinkedSite site) {
    if (order != null || site.promise != Promise.ALL) {
      followOrder(event, slot, site);
    }
    if (slot != null && slot.field.type.mayTear()) {
      checkTearing(event, slot, site);
    }
  }

  private void checkTearing(int event, Slot slot, LinkedSite site) {
    Graph graph = run.graph();
    int last = run.current().lastEvent;
    if (applies
        && graph.locationAt(event).hasPlainAccess()
        && isUsers(slot, site)
        && assumptions.wants(Assumption.TEARING)
        && (Tearing.couldMixHalves(graph, event)
            || (last != event && Tearing.couldMixHalves(graph, last)))) {
      assumptions.note(Assumption.TEARING, site);
    }
  }

  private void followOrder(int event, @Nullable Slot slot, LinkedSite site) {
    int last = run.current().lastEvent;
    if (order == null && !beginsOrder(event)) {
      return;
    } else if (run.isCyclic()) {
      // The promised order needs each event after its causes, so here the note is given unasked.
      assumptions.note(
          site.promise == Promise.VOLATILES ? Assumption.PARK_ORDER : Assumption.WEAK_FENCE, site);
      return;
    }
    for (int half = event; half <= last; half++) {
      // A try that was taken back leaves its numbers to other events.
      if (site.promise == Promise.ALL) {
        weakEvents.remove(half);
      } else {
        weakEvents.put(half, site.promise);
      }
      if (order != null) {
        order.add(half, site.promise);
      }
    }
    if (order == null) {
      order = orderWith(promise -> true);
    }
    if (slot != null && isUsers(slot, site)) {
      noteIf(each -> each.bindsLess(event) || (last != event && each.bindsLess(last)), site);
    }
  }

  private boolean beginsOrder(int event) {
    Graph graph = run.graph();
    return applies
        && run.script().isSearch()
        && (graph.kind(event) == EventKind.FENCE
            || (graph.source(event) != NONE
                && graph.thread(graph.source(event)) != graph.thread(event)));
  }

  private void checkSilentAccesses(Slot slot, LinkedSite site, boolean writes) {
    int self = run.current().id;
    boolean stores = onlyStores(site, writes);
    boolean hasRead = false;
    for (SilentRead read = slot.reads; read != null; read = read.next) {
      hasRead |= read.thread == self;
      if (writes) {
        requireOrder(read.thread, read.epoch, true, stores, site);
      }
    }
    if (slot.writer != NONE && !isWrittenBeforeFreeze(slot, self)) {
      // A store stays after its thread's load of the same location.
      requireOrder(slot.writer, slot.writeEpoch, false, stores && !hasRead, site);
    }
  }

  private boolean isWrittenBeforeFreeze(Slot slot, int self) {
    Freeze view = slot.shadow.finalView(self);
    return view != null
        && (view.thread() == slot.writer
            ? slot.writeTick <= view.tick() && slot.writeEpoch <= view.epoch()
            : run.graph().happenedCount(view.event(), slot.writer) >= slot.writeEpoch);
  }

  /** An access that is not ordered at all is a race, which others deal with. */
  private void requireOrder(int thread, int epoch, boolean loads, boolean stores, LinkedSite site) {
    ScenarioThread self = run.current();
    if (thread != self.id && run.graph().happenedCount(self.lastEvent, thread) >= epoch) {
      noteIf(
          each -> each.orderedCount(self.id, self.lastEvent, stores, thread, loads) < epoch, site);
    }
  }

  /** Where fences and permits are both in play, names the one that is enough to lose the order. */
  private void noteIf(Predicate<PromisedOrder> lacksOrder, LinkedSite site) {
    if (order == null || !lacksOrder.test(order)) {
      return;
    }
    boolean parks = weakEvents.containsValue(Promise.VOLATILES);
    boolean fences = weakEvents.values().stream().anyMatch(each -> each != Promise.VOLATILES);
    if (parks && fences) {
      boolean byParks = lacksOrder.test(orderWith(each -> each == Promise.VOLATILES));
      boolean byFences = lacksOrder.test(orderWith(each -> each != Promise.VOLATILES));
      parks = byParks || !byFences;
      fences = byFences || !byParks;
    }
    if (parks) {
      assumptions.note(Assumption.PARK_ORDER, site);
    }
    if (fences) {
      assumptions.note(Assumption.WEAK_FENCE, site);
    }
  }

  /** The order of the events that have run, in which only some promises count as weaker. */
  private PromisedOrder orderWith(Predicate<Promise> counts) {
    Graph graph = run.graph();
    var built = new PromisedOrder(graph);
    for (int event = 0; event < graph.size(); event++) {
      if (run.hasRun(event)) {
        Promise promise = weakEvents.getOrDefault(event, Promise.ALL);
        built.add(event, counts.test(promise) ? promise : Promise.ALL);
      }
    }
    return built;
  }

  private static boolean onlyStores(LinkedSite site, boolean writes) {
    return writes && (site.plain || PromisedOrder.onlyStores(site.shape));
  }

  private static boolean isUsers(Slot slot, LinkedSite site) {
    Kind kind = slot.field.kind;
    return site.site.origin() != Origin.JDK
        && !slot.field.racesAreDeliberate
        && kind != Kind.MONITOR
        && kind != Kind.INITIALIZATION
        && !(kind == Kind.CELL && Names.isStandIn(site.site.source().className()));
  }
}
