package dev.jmmcheck.internal.runtime.events;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.heap.Freeze;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Final fields. A thread that can only have got an object after its constructor ended reads them as
 * constructed, with no event, and sees what the constructor had made reachable through them. If the
 * object may have escaped earlier, they are plain fields.
 */
public final class Finals {
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final EarlyInitialization early;
  private final FutureObjects futureObjects;

  public Finals(
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      EarlyInitialization early,
      FutureObjects futureObjects) {
    this.futureObjects = futureObjects;
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    this.early = early;
  }

  public void freeze(Object object, int classId) {
    if (phase.earlyInitializer() == null) {
      ScenarioThread self = run.current();
      Shadow shadow = heap.shadow(object);
      shadow.freezes =
          new Freeze(
              classId,
              self.id,
              self.epoch(),
              self.lastEvent,
              self.nextTick() - 1,
              shadow.name != 0,
              shadow.freezes);
      RunListener listener = phase.listener();
      if (listener != null) {
        listener.froze(shadow, classId);
      }
    }
  }

  /** Precedes a write to a final field outside its constructor, as by reflection. */
  public void noteLateWrite(Shadow holder, LinkedField field) {
    // What the main thread has made and changes while alone, all others see as constructed.
    if (!phase.isAlone() || holder.maker == Graph.NONE) {
      requirePlain(field);
    }
  }

  /** Has a final field that can change be an ordinary one, with no guarantee to its readers. */
  public void requirePlain(LinkedField field) {
    if (field.isFinal) {
      throw termination.restartEvenInReplay(field::dropFinal);
    }
  }

  /** Whether the current thread reads the field as constructed. If not, the field is tracked. */
  public boolean isFrozen(@Nullable Shadow shadow, LinkedField field) {
    ScenarioThread self = run.current();
    if (run.isCyclic() && shadow != null && isOfTheFuture(shadow, field)) {
      throw futureObjects.endAtEarlyUse();
    }
    if (shadow == null || shadow.maker == self.id || shadow.maker == Graph.NONE) {
      return true;
    }
    RunListener listener = phase.listener();
    if (listener != null) {
      listener.readsFinal(shadow, field.declaringClassId);
    }
    if (phase.isAlone() || phase.earlyInitializer() != null) {
      return true;
    }
    Freeze freeze = freezeOf(shadow, field);
    if (freeze != null && countsOn(freeze, self.lastEvent)) {
      if (shadow.birthPosition + 1 < freeze.epoch()) {
        // The constructor may have started threads.
        run.groups.noteConflict(freeze.thread(), freeze.epoch());
      }
      return true;
    }
    if (!field.tracked) {
      throw termination.restart(() -> field.track());
    }
    return false;
  }

  /** Passes on the value of a frozen field. */
  public @Nullable Object readThrough(
      @Nullable Object value, @Nullable Shadow holder, LinkedField field) {
    if (holder == null) {
      if (value != null && phase.earlyInitializer() != null) {
        early.reachedEarly(value, null);
      }
      return value;
    }
    Freeze freeze = freezeOf(holder, field);
    ScenarioThread self = run.current();
    if (value != null
        && freeze != null
        && freeze.thread() != self.id
        && phase.earlyInitializer() == null
        && run.graph().happenedCount(self.lastEvent, freeze.thread()) < freeze.epoch()) {
      grantView(value, freeze);
      return value;
    }
    return reached(value, holder);
  }

  /** Passes on a value found in an object, and with it what is known of how that was reached. */
  public @Nullable Object reached(@Nullable Object value, Shadow holder) {
    if (value != null) {
      if (phase.earlyInitializer() != null) {
        early.reachedEarly(value, holder);
      } else if (holder.finalViews != null) {
        Freeze view = holder.finalView(run.current().id);
        if (view != null) {
          grantView(value, view);
        }
      }
    }
    return value;
  }

  /** Whether only a pending read can have led the current thread to the object. */
  private boolean isOfTheFuture(Shadow shadow, LinkedField field) {
    ScenarioThread self = run.current();
    Freeze freeze = freezeOf(shadow, field);
    return shadow.isPlaceholder
        || (run.graph().futureReads().isPendingIn(self.id)
            && shadow.maker != self.id
            && freeze != null
            && !freeze.escaped()
            && !countsOn(freeze, self.lastEvent));
  }

  /** A reference that escaped early carries no guarantee, whatever else its reader has seen. */
  private boolean countsOn(Freeze freeze, int event) {
    int seen =
        freeze.escaped()
            ? run.graph().happenedCount(event, freeze.thread())
            : run.graph().causeCount(event, freeze.thread());
    return seen >= freeze.epoch();
  }

  private void grantView(Object object, Freeze freeze) {
    Shadow shadow = heap.shadow(object);
    int thread = run.current().id;
    @Nullable Freeze[] views = shadow.finalViews == null ? new Freeze[0] : shadow.finalViews;
    views = thread < views.length ? views : Arrays.copyOf(views, thread + 1);
    Freeze known = views[thread];
    if (known == null || known.thread() != freeze.thread() || known.tick() < freeze.tick()) {
      views[thread] = freeze;
    }
    shadow.finalViews = views;
  }

  private static @Nullable Freeze freezeOf(Shadow shadow, LinkedField field) {
    Freeze freeze = shadow.freezes;
    while (freeze != null && freeze.classId() != field.declaringClassId) {
      freeze = freeze.earlier();
    }
    return freeze;
  }
}
