package dev.jmmcheck.internal.runtime;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.runtime.Slot.SilentRead;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps race-free plain accesses out of the graph. Such an access has one possible source and
 * place, and since threads run in an order that respects happens-before, real memory has its value.
 * So it is only checked against the clocks, as a race detector would.
 *
 * <p>Where two accesses conflict, or a plain access follows an event on its location, the site or
 * field becomes <em>tracked</em> and the search starts again with its accesses as events. The graph
 * then decides whether there is a race and what may be read.
 */
@SuppressWarnings("ReferenceEquality") // There is one slot for each location.
final class SilentAccesses {
  private final Execution execution;

  SilentAccesses(Execution execution) {
    this.execution = execution;
  }

  void read(Slot slot, LinkedSite site) {
    Strand self = execution.current;
    if (slot.storedWrite != NONE || !followsWrite(self, slot)) {
      track(slot, site, null);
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

  void write(Slot slot, LinkedSite site) {
    Strand self = execution.current;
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
  void checkBeforeEvent(Slot slot, boolean mayWrite) {
    checkEarlierAccesses(execution.current, slot, mayWrite, null);
  }

  private void checkEarlierAccesses(
      Strand self, Slot slot, boolean writes, @Nullable LinkedSite silentSite) {
    if (!followsWrite(self, slot)) {
      track(slot, Objects.requireNonNull(slot.writeSite), silentSite);
    }
    for (SilentRead read = writes ? slot.reads : null; read != null; read = read.next) {
      if (!follows(self, read.thread, read.epoch)) {
        track(slot, read.site, silentSite);
      }
    }
  }

  private boolean followsWrite(Strand self, Slot slot) {
    if (slot.writer == NONE || follows(self, slot.writer, slot.writeEpoch)) {
      return true;
    }
    Freeze view = slot.shadow.finalView(self.id);
    return view != null
        && (view.thread() == slot.writer
            ? slot.writeTick <= view.tick()
            : execution.graph.happenedCount(view.event(), slot.writer) >= slot.writeEpoch);
  }

  private boolean follows(Strand self, int thread, int epoch) {
    return thread == self.id || execution.graph.happenedCount(self.lastEvent, thread) >= epoch;
  }

  private void note(Strand self, Slot slot, boolean writes) {
    self.silentElsewhere |= self.silentSlot != null && self.silentSlot != slot;
    self.silentSlot = slot;
    execution.script.ranSilently(self, slot, writes);
  }

  private void track(Slot slot, LinkedSite site, @Nullable LinkedSite otherSite) {
    throw execution.restart(
        () -> {
          if (slot.field.isGeneric()) {
            site.tracked = true;
            Objects.requireNonNullElse(otherSite, site).tracked = true;
          } else {
            slot.field.tracked = true;
          }
        });
  }
}
