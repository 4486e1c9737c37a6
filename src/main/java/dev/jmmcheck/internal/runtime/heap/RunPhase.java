package dev.jmmcheck.internal.runtime.heap;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import org.jspecify.annotations.Nullable;

/** Says whether accesses are events just now, or else why they may use real memory. */
public final class RunPhase {
  private boolean alone;
  private boolean direct;
  private boolean aside;
  private @Nullable ClassState earlyInitializer;
  private @Nullable Labels labels;
  private @Nullable RunListener listener;

  /**
   * Begins with the main thread alone.
   *
   * @param newLabels null if the run needs no names
   */
  public void begin(@Nullable Labels newLabels) {
    set(true, false, newLabels);
  }

  /** Whether only the main thread exists: it has started no other, or has joined them all. */
  public boolean isAlone() {
    return alone;
  }

  /** Whether an access need do no more than use real memory. */
  public boolean isDirect() {
    return direct;
  }

  /** Whether the running code is no part of the execution: a sequential model, or a predicate. */
  public boolean isAside() {
    return aside;
  }

  /** The class whose initialiser is running early; see {@code EarlyInitialization}. */
  public @Nullable ClassState earlyInitializer() {
    return earlyInitializer;
  }

  public @Nullable Labels labels() {
    return labels;
  }

  /** Null unless the run is being recorded; see {@code Memo}. */
  public @Nullable RunListener listener() {
    return listener;
  }

  public void setListener(@Nullable RunListener newListener) {
    listener = newListener;
  }

  /** Precedes what depends on, or affects, other threads in a way that no listener is told of. */
  public void noteUnrecordable() {
    if (listener != null) {
      listener.actsOtherwise();
    }
  }

  public void setEarlyInitializer(@Nullable ClassState initializer) {
    if (initializer != null) {
      noteUnrecordable();
    }
    earlyInitializer = initializer;
    direct = alone && initializer == null && labels == null;
  }

  public void endSetup() {
    alone = false;
    direct = false;
  }

  public void beginEpilogue() {
    set(true, aside, labels);
    if (listener != null) {
      direct = false;
      listener.beginsEpilogue();
    }
  }

  /** Begins to run code aside, and returns what ends that. */
  public Runnable beginAside(@Nullable Labels ownLabels) {
    boolean wasAlone = alone;
    Labels earlierLabels = labels;
    set(true, true, ownLabels);
    return () -> set(wasAlone, false, earlierLabels);
  }

  /** Lets reports name an object after the variable that holds it. */
  @SuppressWarnings("ReferenceEquality")
  public void noteHolder(@Nullable Object value, Slot holder, LinkedSite site) {
    // The inside of a JDK collection is no name for the scenario's own objects.
    if (labels != null
        && value != null
        && value != holder.shadow.object
        && !(site.site.origin() == Origin.FOREIGN && Program.hasDefined(value.getClass()))) {
      labels.noteHolder(value, holder);
    }
  }

  private void set(boolean newAlone, boolean newAside, @Nullable Labels newLabels) {
    alone = newAlone;
    aside = newAside;
    labels = newLabels;
    setEarlyInitializer(null);
  }
}
