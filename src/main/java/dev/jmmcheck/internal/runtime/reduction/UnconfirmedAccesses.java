package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField.Kind;
import dev.jmmcheck.internal.runtime.link.LinkedField.Use;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Guards the accesses between a load and the event that confirms or validates it. Once the try has
 * lost, they could race with what the winner does or see it, and no explored execution has both.
 *
 * <p>A silent one may write only objects that are still the thread's own, and read only fields that
 * no thread writes in any other object. An atomic load may read only fields that are written as
 * {@link Validations} needs.
 */
@SuppressWarnings("ReferenceEquality") // There are two uses for each field.
final class UnconfirmedAccesses {
  /** How many events may lie between the two. */
  static final int MAX_EVENTS = 4;

  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final Locations locations;
  private boolean watching;

  /** By thread. */
  private final List<Recent> recent = new ArrayList<>();

  /** What a thread has done silently soon after loads with hints. */
  private static final class Recent {
    /** The position just after the latest such load. */
    int afterLoad;

    final List<SilentRead> reads = new ArrayList<>();
    int sharedWritePosition;
    int sharedWriteTick;

    void clear() {
      afterLoad = -MAX_EVENTS - 1;
      reads.clear();
      sharedWriteTick = -1;
    }
  }

  /** The latest of a field. */
  private static final class SilentRead {
    final Use use;
    int position;
    int tick;

    SilentRead(Use use) {
      this.use = use;
    }
  }

  UnconfirmedAccesses(
      RunState run, RunPhase phase, Termination termination, Heap heap, Locations locations) {
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    this.locations = locations;
  }

  /** Is part of the refinement that gives the first load its hints. */
  void beginWatching() {
    watching = true;
  }

  void reset() {
    recent.forEach(Recent::clear);
  }

  /** Is called when a load that may be confirmed or validated has run. */
  void noteLoad() {
    recentOfCurrent().afterLoad = run.current().position;
  }

  /** Is told of each plain read before it is made. */
  void noteRead(Slot slot) {
    if (!watching || !followsLoad()) {
      return;
    }
    List<SilentRead> reads = recentOfCurrent().reads;
    Use use = slot.field.use(true);
    int index = 0;
    while (index < reads.size() && reads.get(index).use != use) {
      index++;
    }
    if (index == reads.size()) {
      reads.add(new SilentRead(use));
    }
    reads.get(index).position = run.current().position;
    reads.get(index).tick = run.current().tick;
  }

  /** Is told of each write once it is made. */
  void noteWrite(Slot slot, LinkedSite site) {
    if (!watching) {
      return;
    }
    Use plain = slot.field.use(true);
    Use atomic = slot.field.use(false);
    boolean isSilent = site.plain && followsLoad();
    boolean spoilsPlain = isWatched(plain);
    boolean spoilsAtomic = isWatched(atomic) && (site.plain || !showsItsPast(slot, atomic));
    if (!(isSilent || spoilsPlain || spoilsAtomic) || isUnpublished(slot)) {
      return;
    }
    if (isSilent) {
      recentOfCurrent().sharedWritePosition = run.current().position;
      recentOfCurrent().sharedWriteTick = run.current().tick;
    }
    if ((spoilsPlain || spoilsAtomic) && run.script().isSearch()) {
      throw termination.restart(
          () -> {
            plain.unsafeIfUnconfirmed |= spoilsPlain;
            atomic.unsafeIfUnconfirmed |= spoilsAtomic;
          });
    }
  }

  /** Whether the current try's silent accesses since one of its loads allow a hint. */
  boolean areHarmlessAfter(int load) {
    Recent own = recentOfCurrent();
    int tick = run.current().pendingTest.tick;
    int position = run.graph().position(load);
    boolean harmless = own.sharedWriteTick < tick || own.sharedWritePosition <= position;
    List<Use> toWatch = List.of();
    for (SilentRead read : own.reads) {
      if (read.tick >= tick && read.position > position) {
        harmless &= !read.use.unsafeIfUnconfirmed;
        if (!read.use.readUnconfirmed) {
          toWatch = new ArrayList<>(toWatch);
          toWatch.add(read.use);
        }
      }
    }
    if (harmless && !toWatch.isEmpty()) {
      List<Use> uses = toWatch;
      throw termination.restart(() -> uses.forEach(use -> use.readUnconfirmed = true));
    }
    return harmless;
  }

  /** Has the writes of a field checked for atomic loads, whose casts take objects of this class. */
  static void watchForLoads(Use atomic, @Nullable Class<?> type) {
    atomic.readUnconfirmed = true;
    atomic.onlyClass = type == null ? atomic.onlyClass : type;
  }

  private static boolean isWatched(Use use) {
    return use.readUnconfirmed && !use.unsafeIfUnconfirmed;
  }

  /**
   * Whether a load that acquires the thread's last event, a write, happens after every write that
   * this one depends on, and gets an object of the usual class.
   */
  private boolean showsItsPast(Slot slot, Use atomic) {
    Graph graph = run.graph();
    int write = run.current().lastEvent;
    if (slot.field.type == ValueType.REFERENCE && atomic.onlyClass != null) {
      Object value = heap.object(graph.operand(write));
      if (value != null && value.getClass() != atomic.onlyClass) {
        return false;
      }
    }
    RunListener listener = phase.listener();
    if (listener != null) {
      listener.reliesOnPast();
    }
    return graph.mode(write).releases() && ValidationFacts.followsItsPast(graph, write);
  }

  private boolean followsLoad() {
    return run.current().position - recentOfCurrent().afterLoad <= MAX_EVENTS;
  }

  private Recent recentOfCurrent() {
    while (recent.size() <= run.current().id) {
      recent.add(new Recent());
      recent.get(recent.size() - 1).clear();
    }
    return recent.get(run.current().id);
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
