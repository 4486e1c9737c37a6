package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.runtime.events.Events;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import java.util.HashMap;
import java.util.Map;

/**
 * Lets a loop that spins a fixed number of times <em>run out</em> after two failed tries that have
 * read the same writes: its {@code SpinCounter} jumps to the limit.
 *
 * <p><b>Skips:</b> the tries in between, and the executions in which one of them succeeds.
 *
 * <p><b>Sound because:</b> a try that was made twice alike can be made any number of times. One
 * that leaves the loop later does the same as if the failed tries before it had not been made.
 *
 * <p><b>Guard:</b> an iteration that does something and stays in the loop would use up the count.
 * It is also explored as the first one, and starts the search again with every try made.
 */
public final class BoundedSpins {
  /** A shorter spin is not worth starting the search again. */
  private static final int LONG_SPIN = 8;

  private static final int MARKER = LinkedSite.shapeOf(Access.read(Mode.OPAQUE));

  /** What the search has learnt of a loop. Each refinement moves on in this order. */
  private enum Kind {
    UNKNOWN,
    SPIN,
    NO_SPIN
  }

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final Events events;
  private final boolean enabled;
  private final Map<Integer, Kind> kinds = new HashMap<>();

  /** A trace shows by a read of it that the remaining tries fail too. */
  private final LinkedField marker;

  public BoundedSpins(
      Linker linker,
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      Events events,
      boolean enabled) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    this.events = events;
    this.enabled = enabled;
    marker =
        linker.newField(LinkedField.Kind.FIELD, ValueType.INT, "java.lang.Thread.remainingSpins");
  }

  /**
   * Is called after an iteration with the counter short of its limit, and says whether it runs out.
   *
   * @param mark what the hook at its head returned before the iteration
   * @param onlyCounted whether the counter has moved, and the other locals are as they were
   */
  public boolean runsOut(long mark, boolean onlyCounted, int site) {
    ScenarioThread self = run.current();
    int tryStart = (int) mark;
    Kind kind = kinds.isEmpty() ? Kind.UNKNOWN : kinds.getOrDefault(site, Kind.UNKNOWN);
    if (kind == Kind.NO_SPIN || phase.isAside() || phase.earlyInitializer() != null) {
      return false;
    } else if (!onlyCounted || !hasOnlyRead(self, (int) (mark >> 32), tryStart)) {
      if (kind != Kind.UNKNOWN) {
        refine(site, Kind.NO_SPIN);
      }
      return false;
    } else if (self.position == tryStart) {
      return false;
    } else if (run.script().isReplay()) {
      return run.script().isListedNext(self, markerSlot(), MARKER) && showRunningOut(site);
    }
    // The rest depends on which writes the thread has read, and not only on their values.
    if (kind != Kind.UNKNOWN || self.position >= LONG_SPIN * (self.position - tryStart)) {
      phase.noteUnrecordable();
    }
    if (kind == Kind.UNKNOWN) {
      if (enabled && hasRepeated(self, tryStart, LONG_SPIN)) {
        refine(site, Kind.SPIN);
      }
      return false;
    }
    return hasRepeated(self, tryStart, 2) && showRunningOut(site);
  }

  private void refine(int site, Kind kind) {
    if (run.script().isSearch()) {
      throw termination.restart(() -> kinds.put(site, kind));
    }
  }

  private boolean showRunningOut(int site) {
    events.access(markerSlot(), linker.site(site), MARKER, 0, 0, null, null);
    return true;
  }

  private Slot markerSlot() {
    return heap.shadowOfOlder(System.class, -1).hiddenState(marker);
  }

  /** A try that takes time is left out, since the clock would show how many there were. */
  private boolean hasOnlyRead(ScenarioThread self, int tick, int tryStart) {
    ThreadState state = self.threadState;
    if (self.changes.anySince(tick)
        || self.lastRepeatedWriteTick >= tick
        || (state != null
            && (state.clockTick > tick
                || state.sleepTick >= tick
                || state.holdsLockTakenSince(tick)))) {
      return false;
    }
    Graph graph = run.graph();
    for (int position = tryStart; position < self.position; position++) {
      int event = graph.eventAt(self.id, position);
      if (!graph.isRead(event) && graph.kind(event) != EventKind.FENCE) {
        return false;
      }
    }
    return true;
  }

  /** Whether the thread's last events are those of this try, so many times over. */
  private boolean hasRepeated(ScenarioThread self, int tryStart, int times) {
    Graph graph = run.graph();
    int length = self.position - tryStart;
    int first = self.position - times * length;
    boolean same = first >= 0;
    for (int position = first + length; same && position < self.position; position++) {
      int event = graph.eventAt(self.id, position);
      int earlier = graph.eventAt(self.id, position - length);
      same =
          graph.site(event) == graph.site(earlier)
              && graph.kind(event) == graph.kind(earlier)
              && (!graph.isRead(event)
                  || (graph.locationOf(event) == graph.locationOf(earlier)
                      && graph.source(event) == graph.source(earlier)));
    }
    return same;
  }
}
