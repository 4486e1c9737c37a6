package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Leaves each {@link Feature} out until the scenario uses it. The stand-ins ask here, and so do the
 * shortcuts of {@code standin.shortcut}, where their own argument stands.
 *
 * <p><b>Skips:</b> the events of the feature's state, such as a read of the interrupt flag in each
 * blocking call.
 *
 * <p><b>Sound because:</b> state that no execution writes, or that none reads, changes no
 * execution.
 *
 * <p><b>Guard:</b> the first use calls {@link #require}, which starts the search again with the
 * feature. The executions up to that use are the same with and without it, so it is reached.
 */
public final class OnDemandFeatures {
  public final boolean takesShortcuts;

  private final RunState run;
  private final Termination termination;
  private final List<LinkedField> flags = new ArrayList<>();
  private final List<ScenarioThread> doubtful = new ArrayList<>();

  public OnDemandFeatures(
      Linker linker, RunState run, Termination termination, Set<Reduction> reductions) {
    this.run = run;
    this.termination = termination;
    takesShortcuts = reductions.contains(Reduction.SHORTCUTS);
    for (Feature feature : Feature.values()) {
      flags.add(linker.newField(LinkedField.Kind.FIELD, ValueType.BOOLEAN, feature.field));
      if (feature.reduction != null && !reductions.contains(feature.reduction)) {
        model(feature);
      }
    }
  }

  public void reset() {
    doubtful.clear();
  }

  public boolean isModelled(Feature feature) {
    return flags.get(feature.ordinal()).tracked;
  }

  /** Starts the search again with the feature, unless it is modelled already. */
  public void require(Feature feature) {
    if (!isModelled(feature)) {
      throw termination.restartEvenInReplay(() -> model(feature));
    }
  }

  /**
   * The same for a feature that shows in a trace before it makes any difference. A trace without it
   * is of an execution that is possible without it, and is replayed so.
   */
  public void requireInSearch(Feature feature) {
    if (!isModelled(feature) && run.script().isSearch()) {
      throw termination.restart(() -> model(feature));
    }
  }

  /** The refinement that adds a feature, or null if {@link #requireInSearch} would do nothing. */
  @Nullable Runnable refinementFor(Feature feature) {
    return run.script().isSearch() ? refinementAdding(feature) : null;
  }

  /** The same between two runs of a search. */
  @Nullable Runnable refinementAdding(Feature feature) {
    return isModelled(feature) ? null : () -> model(feature);
  }

  /** Says that the JDK's own code might not wait where the current thread is about to. */
  public void doubtWait() {
    doubtful.add(run.current());
  }

  /** The refinement to make instead of reporting that no thread can go on, if any. */
  public @Nullable Runnable refinementOfStandstill() {
    boolean inDoubt =
        !doubtful.isEmpty()
            && run.script().isSearch()
            && doubtful.stream().anyMatch(thread -> thread.state == State.WAITING);
    return inDoubt ? () -> model(Feature.QUEUES) : null;
  }

  private void model(Feature feature) {
    flags.get(feature.ordinal()).track();
  }
}
