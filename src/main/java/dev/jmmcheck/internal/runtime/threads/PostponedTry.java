package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.heap.Slot;
import java.util.Objects;

/** The reads of a failed try that has been taken out of the graph again. */
public final class PostponedTry {
  private final int firstPosition;
  private final Slot[] slots;
  private final int[] sources;
  private final boolean endsWithEvent;

  /** Whether no other thread can run any more, so that the next failure has to stand. */
  public boolean isLast;

  public PostponedTry(Graph graph, Locations locations, ScenarioThread thread, int firstEvent) {
    firstPosition = graph.position(firstEvent);
    slots = new Slot[graph.size() - firstEvent];
    sources = new int[slots.length];
    for (int i = 0; i < slots.length; i++) {
      slots[i] = Objects.requireNonNull(locations.slotOf(graph.locationOf(firstEvent + i)));
      sources[i] = graph.source(firstEvent + i);
    }
    endsWithEvent = thread.silentSlot == null && graph.mode(graph.size() - 1) != Mode.PLAIN;
  }

  /** Whether a location that it read has been written since. */
  boolean isOutdated() {
    for (int i = 0; i < slots.length; i++) {
      if (slots[i].storedWrite != sources[i]) {
        return true;
      }
    }
    return false;
  }

  public boolean isRepeatedAt(int position) {
    return position == firstPosition;
  }

  /** The source with which the thread's next read would end the same try as before, if any. */
  public int failingSource(Graph graph, ScenarioThread thread) {
    int last = slots.length - 1;
    if (!endsWithEvent || thread.position != firstPosition + last) {
      return Step.UNKNOWN;
    }
    for (int i = 0; i < last; i++) {
      int event = graph.eventAt(thread.id, firstPosition + i);
      if (!graph.isRead(event) || graph.source(event) != sources[i]) {
        return Step.UNKNOWN;
      }
    }
    return sources[last];
  }
}
