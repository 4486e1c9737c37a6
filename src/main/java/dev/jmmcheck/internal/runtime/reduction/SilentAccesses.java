package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.heap.Freeze;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.heap.Slot.SilentRead;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps race-free plain accesses out of the graph.
 *
 * <p><b>Skips:</b> the event of a plain access, which uses real memory instead.
 *
 * <p><b>Sound because:</b> a race-free plain access has one possible source and one place in
 * coherence order. Threads run in an order that respects happens-before, so real memory holds that
 * source's value.
 *
 * <p><b>Guard:</b> each such access is checked against the clocks, as in a race detector. Where two
 * conflict, or one follows an event on its location, the site or field becomes <em>tracked</em>,
 * and the search starts again with its accesses as events. The graph then decides whether there is
 * a race and what may be read.
 */
@SuppressWarnings("ReferenceEquality") // There is one slot for each location.
public final class SilentAccesses {
  private final RunState run;
  private final Termination termination;
  private final boolean enabled;

  public SilentAccesses(RunState run, Termination termination, boolean enabled) {
    this.run = run;
    this.termination = termination;
    this.enabled = enabled;
  }

  /** Whether an access at this site must be an event. */
  public boolean isEvent(Slot slot, LinkedSite site) {
    return !site.plain || site.tracked || slot.field.tracked || !enabled || followsEvent(slot);
  }

  /**
   * Each range of bytes is tracked by itself, so a ring of headers would restart the search for
   * each. What happens before an access is the same in every run, so this needs no restart.
   */
  private boolean followsEvent(Slot slot) {
    if (slot.location == NONE || !slot.field.isRange()) {
      return false;
    }
    Graph graph = run.graph();
    int event = graph.location(slot.location).newestAccess();
    while (event != NONE && !graph.happensBefore(event, run.current().lastEvent)) {
      event = graph.earlierAccess(event);
    }
    return event != NONE;
  }

  public void read(Slot slot, LinkedSite site) {
    ScenarioThread self = run.current();
    run.groups.noteAccess(slot, false);
    if (slot.storedWrite != NONE || !followsWrite(self, slot)) {
      boolean conflicts = slot.storedWrite == NONE;
      track(
          slot,
          conflicts && Objects.requireNonNull(slot.writeSite).isOpaque ? slot.writeSite : site,
          conflicts ? site : null);
    }
    SilentRead read = slot.reads;
    while (read != null && read.thread != self.id) {
      read = read.next;
    }
    if (read == null) {
      slot.reads = new SilentRead(self.id, self.epoch(), site, slot.reads);
    } else {
      read.epoch = self.epoch();
      read.site = site;
    }
    note(self, slot, false);
  }

  public void write(Slot slot, LinkedSite site) {
    ScenarioThread self = run.current();
    if (slot.location != NONE) {
      track(slot, site, null);
    }
    checkEarlierAccesses(self, slot, true, site);
    slot.writer = self.id;
    slot.writeEpoch = self.epoch();
    slot.writeTick = self.tick;
    slot.writeSite = site;
    slot.reads = null;
    note(self, slot, true);
  }

  /** Silent writes serve as the location's initial value, so they must precede all its events. */
  public void checkBeforeEvent(Slot slot, boolean mayWrite) {
    checkEarlierAccesses(run.current(), slot, mayWrite, null);
  }

  private void checkEarlierAccesses(
      ScenarioThread self, Slot slot, boolean writes, @Nullable LinkedSite silentSite) {
    run.groups.noteAccess(slot, writes);
    if (!followsWrite(self, slot)) {
      track(slot, Objects.requireNonNull(slot.writeSite), silentSite);
    }
    for (SilentRead read = writes ? slot.reads : null; read != null; read = read.next) {
      if (!follows(self, read.thread, read.epoch)) {
        track(slot, read.site, silentSite);
      }
    }
  }

  private boolean followsWrite(ScenarioThread self, Slot slot) {
    if (slot.writer == NONE || follows(self, slot.writer, slot.writeEpoch)) {
      return true;
    }
    Freeze view = slot.shadow.finalView(self.id);
    return view != null
        && (view.thread() == slot.writer
            ? slot.writeTick <= view.tick()
            : run.graph().happenedCount(view.event(), slot.writer) >= slot.writeEpoch);
  }

  private boolean follows(ScenarioThread self, int thread, int epoch) {
    return thread == self.id || run.graph().happenedCount(self.lastEvent, thread) >= epoch;
  }

  private void note(ScenarioThread self, Slot slot, boolean writes) {
    self.silentElsewhere |= self.silentSlot != null && self.silentSlot != slot;
    self.silentSlot = slot;
    run.script().ranSilently(self, slot, writes);
  }

  private void track(Slot slot, LinkedSite site, @Nullable LinkedSite otherSite) {
    // Such a call may touch whole buffers, so tracking it would only end at the limit on events.
    if (slot.field.kind == LinkedField.Kind.ELEMENT
        && otherSite != null
        && (site.isOpaque || otherSite.isOpaque)
        && run.script().isSearch()) {
      throw termination.refuse(
          otherSite,
          (site.isOpaque ? site : otherSite).site.operation()
              + " cannot be checked: it cannot be seen into, and it can reach an array that another thread uses at the same time; order the two, or give the call a copy");
    }
    throw termination.restart(
        () -> {
          if (slot.field.isGeneric() && !slot.field.isRange()) {
            site.track();
            Objects.requireNonNullElse(otherSite, site).track();
          } else {
            slot.field.track();
          }
        });
  }
}
