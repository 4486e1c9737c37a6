package dev.jmmcheck.internal.runtime.events;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.runtime.heap.Freeze;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.heap.Slot.SilentRead;
import dev.jmmcheck.internal.runtime.heap.Word;
import dev.jmmcheck.internal.runtime.heap.Word.PastAccess;
import dev.jmmcheck.internal.runtime.link.ByteRanges;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.trace.Spelling;
import java.lang.reflect.Array;
import java.util.Objects;

/**
 * Keeps locations that overlap in part in step, although the graph takes them as unrelated.
 *
 * <p>Two accesses of different sizes to the same byte, one of them a write, must be ordered by
 * happens-before. Real memory then carries the value: a write ends the other locations that it
 * overlaps, and a later access begins a new one with what real memory holds. No synchronisation is
 * lost, since the write happens before that access already.
 *
 * <p>If the two are not ordered and the wider is plain, the search starts again with that one made
 * in pieces, so that both meet on one location and the graph judges them. Otherwise it is refused.
 */
public final class Overlaps {
  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final EarlyInitialization early;
  private final WeakerPromises promises;

  public Overlaps(
      Linker linker,
      RunState run,
      RunPhase phase,
      Termination termination,
      EarlyInitialization early,
      WeakerPromises promises) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.early = early;
    this.promises = promises;
  }

  /** The slot of an aligned range of a primitive array's bytes. */
  public Slot slotOf(Shadow array, LinkedField elements, long position, int size) {
    if (size == elements.scale) {
      return array.element(elements, (int) (position / size));
    }
    Word word = array.word(position);
    if (word == null) {
      word = array.addWord(elements, position);
      for (Slot element : word.slots) {
        recallAccesses(word, element);
      }
    }
    return array.range(word, elements, position, size);
  }

  /** Is told of each access just before it takes effect. */
  void before(Slot slot, LinkedSite site, boolean writes) {
    if (slot.shadow.hasWords() && slot.field.kind == LinkedField.Kind.ELEMENT) {
      Word word = slot.shadow.word(slot.firstByte());
      if (word != null) {
        before(word, slot, site, writes);
      }
    }
  }

  private void before(Word word, Slot slot, LinkedSite site, boolean writes) {
    if (phase.earlyInitializer() != null) {
      if (word.accesses.stream().anyMatch(PastAccess::writes)) {
        early.requireOrder();
      }
    } else if (!phase.isAlone() && !slot.shadow.ofJdk) {
      ScenarioThread self = run.current();
      boolean divisible = site.plain && site.accessesBytes;
      var access = new PastAccess(slot, self.id, self.epoch(), self.tick, writes, divisible, site);
      for (PastAccess earlier : word.accesses) {
        if ((writes || earlier.writes()) && slot.overlapsInPart(earlier.slot())) {
          if (!follows(earlier)) {
            resolve(earlier, access);
          }
          boolean loads = !earlier.writes() && !earlier.site().access.mode().acquires();
          promises.overlaps(earlier.thread(), earlier.epoch(), loads, site, writes);
        }
      }
      remember(word, access);
    }
    for (int i = word.slots.size() - 1; writes && i >= 0; i--) {
      Slot other = word.slots.get(i);
      if (slot.overlapsInPart(other)) {
        if (!phase.isAlone()) {
          early.checkLateWrite(other);
        }
        slot.shadow.retire(word, other);
      }
    }
  }

  /** Whether the current thread's next step happens after an access of a thread's. */
  public boolean follows(int thread, int epoch) {
    ScenarioThread self = run.current();
    run.groups.noteConflict(thread, epoch);
    return thread == self.id || run.graph().happenedCount(self.lastEvent, thread) >= epoch;
  }

  /** Is told that memory is freed after an access of a thread's, which may have been a load. */
  public void freesAfter(int thread, int epoch, LinkedSite site) {
    promises.overlaps(thread, epoch, true, site, true);
  }

  private boolean follows(PastAccess access) {
    if (follows(access.thread(), access.epoch())) {
      return true;
    }
    Freeze view = access.slot().shadow.finalView(run.current().id);
    return view != null
        && access.writes()
        && (view.thread() == access.thread()
            ? access.tick() <= view.tick() && access.epoch() <= view.epoch()
            : run.graph().happenedCount(view.event(), access.thread()) >= access.epoch());
  }

  private void resolve(PastAccess earlier, PastAccess later) {
    // A known execution has no such pair, except where a thread runs on beyond its part in it.
    if (!run.script().isSearch() && !run.script().isPastItsPart(run.current())) {
      return;
    }
    boolean laterIsWider = later.slot().size() > earlier.slot().size();
    Slot narrow = (laterIsWider ? earlier : later).slot();
    int length = Array.getLength(narrow.shadow.object);
    ByteRanges ranges = linker.traits(narrow.shadow.object.getClass()).elements().ranges();
    if ((laterIsWider ? later : earlier).divisible()
        && ranges.grain(length, narrow.firstByte()) > narrow.size()) {
      throw termination.restart(() -> ranges.split(length, narrow.firstByte(), narrow.size()));
    }
    throw termination.refuse(
        later.site(),
        "accesses of different sizes cannot be checked when they race: "
            + describe(later)
            + " overlaps "
            + describe(earlier)
            + ", and neither happens before the other. Order them, or give both the same size");
  }

  private String describe(PastAccess access) {
    LinkedSite site = access.site();
    long first = access.slot().firstByte();
    int size = access.slot().size();
    return "%s's %s %s of %s%s"
        .formatted(
            run.thread(access.thread()).displayName(),
            Spelling.of(site.access.mode()),
            access.writes() ? "write" : "read",
            size == 1 ? "byte " + first : "bytes " + first + ".." + (first + size - 1),
            site.site.source().line() > 0 ? " at " + site.site.source() : "");
  }

  /** Fills in what was done to an element before its word had a record. */
  private void recallAccesses(Word word, Slot slot) {
    if (slot.writer != NONE) {
      LinkedSite site = Objects.requireNonNull(slot.writeSite);
      recall(word, slot, slot.writer, slot.writeEpoch, slot.writeTick, true, site);
    }
    for (SilentRead read = slot.reads; read != null; read = read.next) {
      recall(word, slot, read.thread, read.epoch, 0, false, read.site);
    }
    Graph graph = run.graph();
    int event = slot.location == NONE ? NONE : graph.location(slot.location).newestAccess();
    for (; event != NONE; event = graph.earlierAccess(event)) {
      if (run.hasRun(event)) {
        boolean writes = Shape.mayWrite(graph.shape(event));
        int id = graph.site(event);
        LinkedSite site = id < 0 ? linker.engineSite("copyMemory") : linker.site(id);
        recall(word, slot, graph.thread(event), graph.position(event) + 1, 0, writes, site);
      }
    }
  }

  private static void recall(
      Word word, Slot slot, int thread, int epoch, int tick, boolean writes, LinkedSite site) {
    boolean divisible = site.plain && site.accessesBytes;
    word.accesses.add(new PastAccess(slot, thread, epoch, tick, writes, divisible, site));
  }

  private static void remember(Word word, PastAccess access) {
    for (int i = 0; i < word.accesses.size(); i++) {
      PastAccess old = word.accesses.get(i);
      if (old.thread() == access.thread()
          && old.writes() == access.writes()
          && old.divisible() == access.divisible()
          && old.slot().firstByte() == access.slot().firstByte()
          && old.slot().size() == access.slot().size()) {
        word.accesses.set(i, access);
        return;
      }
    }
    word.accesses.add(access);
  }
}
