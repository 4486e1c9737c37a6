package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField.Kind;
import dev.jmmcheck.internal.runtime.link.LinkedField.Use;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.ArrayList;
import java.util.List;

/**
 * A guard of {@link Confirmations}, on the silent accesses between a load and its compare-and-set.
 * These can race with what the winner does once the try has lost, and no explored execution would
 * have both. So they may write only objects that are still the thread's own, and read only fields
 * that no thread writes in any other object.
 */
final class UnconfirmedAccesses {
  private final RunState run;
  private final Termination termination;
  private final Locations locations;
  private boolean watching;

  /** Of the last such load that was followed by silent accesses, as the newest event. */
  private int load = Graph.NONE;

  private final List<Use> reads = new ArrayList<>();
  private boolean wroteShared;

  UnconfirmedAccesses(RunState run, Termination termination, Locations locations) {
    this.run = run;
    this.termination = termination;
    this.locations = locations;
  }

  /** Is part of the refinement that makes the first pair. */
  void beginWatching() {
    watching = true;
  }

  /** Is called when a load that may be confirmed has run as the newest event. */
  void beginAfter(int newLoad) {
    load = newLoad;
    reads.clear();
    wroteShared = false;
  }

  /** Whether it knows of all those that follow this load. */
  boolean follow(int event) {
    return load == event;
  }

  /** Is told of each plain read before it is made. */
  void noteRead(Slot slot) {
    if (watching && followsLoad() && !reads.contains(slot.field.use(true))) {
      reads.add(slot.field.use(true));
    }
  }

  /** Is told of each write once it is made. */
  void noteWrite(Slot slot) {
    if (!watching) {
      return;
    }
    Use use = slot.field.use(true);
    boolean watched = use.precedesConfirmation && !use.changesWhenShared;
    if ((watched || followsLoad()) && !isUnpublished(slot)) {
      wroteShared |= followsLoad();
      if (watched && run.script().isSearch()) {
        throw termination.restart(() -> use.changesWhenShared = true);
      }
    }
  }

  /** Whether those that the thread has made since the load allow the two events to be a pair. */
  boolean areHarmless() {
    boolean harmless = !wroteShared;
    boolean watched = true;
    for (Use use : reads) {
      harmless &= !use.changesWhenShared;
      watched &= use.precedesConfirmation;
    }
    if (harmless && !watched) {
      List<Use> toWatch = List.copyOf(reads);
      throw termination.restart(() -> toWatch.forEach(use -> use.precedesConfirmation = true));
    }
    return harmless;
  }

  private boolean followsLoad() {
    return run.current().lastEvent == load
        && load != Graph.NONE
        && (run.graph().shape(load) & Hints.MAY_BE_CONFIRMED) != 0;
  }

  /** Whether, since the thread made the object, its events have written only to objects as new. */
  private boolean isUnpublished(Slot slot) {
    ScenarioThread self = run.current();
    Graph graph = run.graph();
    int birth = slot.shadow.birthPosition;
    boolean own = isMadeSince(slot, birth);
    for (int position = self.position - 1; own && position >= birth; position--) {
      int event = graph.eventAt(self.id, position);
      if (graph.isWrite(event)) {
        Slot written = locations.slotOf(graph.locationOf(event));
        own = written != null && isMadeSince(written, birth);
      } else {
        own = graph.kind(event) != EventKind.START;
      }
    }
    return own;
  }

  private boolean isMadeSince(Slot slot, int position) {
    Kind kind = slot.field.kind;
    return (kind == Kind.FIELD || kind == Kind.CELL || kind == Kind.ELEMENT)
        && slot.shadow.maker == run.current().id
        && slot.shadow.birthPosition >= position;
  }
}
