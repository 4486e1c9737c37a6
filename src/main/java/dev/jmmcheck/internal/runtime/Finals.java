package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.Graph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Final fields. A thread that can only have got an object after its constructor ended reads them as
 * constructed, with no event, and sees what the constructor had made reachable through them. If the
 * object may have escaped earlier, they are plain fields.
 */
final class Finals {
  private final Execution execution;
  private final Heap heap;

  Finals(Execution execution, Heap heap) {
    this.execution = execution;
    this.heap = heap;
  }

  void freeze(Object object, int classId) {
    if (execution.earlyInitializer == null) {
      Strand self = execution.current;
      Shadow shadow = heap.shadow(object);
      shadow.freezes =
          new Freeze(
              classId,
              self.id,
              self.epoch(),
              self.lastEvent,
              self.tick++,
              shadow.name != 0,
              shadow.freezes);
    }
  }

  /** Whether the current thread reads the field as constructed. If not, the field is tracked. */
  boolean isFrozen(@Nullable Shadow shadow, LinkedField field) {
    Strand self = execution.current;
    if (shadow == null
        || shadow.maker == self.id
        || shadow.maker == Graph.NONE
        || execution.alone
        || execution.earlyInitializer != null) {
      return true;
    }
    Freeze freeze = freezeOf(shadow, field);
    if (freeze != null && countsOn(freeze, self.lastEvent)) {
      return true;
    }
    if (!field.tracked) {
      throw execution.restart(() -> field.tracked = true);
    }
    return false;
  }

  /** Passes on the value of a frozen field. */
  @Nullable Object readThrough(@Nullable Object value, Shadow holder, LinkedField field) {
    Freeze freeze = freezeOf(holder, field);
    Strand self = execution.current;
    if (value != null
        && freeze != null
        && freeze.thread() != self.id
        && execution.earlyInitializer == null
        && execution.graph.happenedCount(self.lastEvent, freeze.thread()) < freeze.epoch()) {
      grantView(value, freeze);
      return value;
    }
    return reached(value, holder);
  }

  /** Passes on a value found in an object, and with it what is known of how that was reached. */
  @Nullable Object reached(@Nullable Object value, Shadow holder) {
    if (value != null) {
      if (execution.earlyInitializer != null) {
        execution.statics.reachedEarly(value, holder);
      } else if (holder.finalViews != null) {
        Freeze view = holder.finalView(execution.current.id);
        if (view != null) {
          grantView(value, view);
        }
      }
    }
    return value;
  }

  /** A reference that escaped early carries no guarantee, whatever else its reader has seen. */
  private boolean countsOn(Freeze freeze, int event) {
    int seen =
        freeze.escaped()
            ? execution.graph.happenedCount(event, freeze.thread())
            : execution.graph.causeCount(event, freeze.thread());
    return seen >= freeze.epoch();
  }

  private void grantView(Object object, Freeze freeze) {
    Shadow shadow = heap.shadow(object);
    int thread = execution.current.id;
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
