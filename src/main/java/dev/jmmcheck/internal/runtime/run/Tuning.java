package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.resume.Switching;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * How to search, and who watches. None of it affects the verdict of a search that ends.
 *
 * @param workers how many threads search, or {@link #AUTOMATIC}
 * @param onProgress is called several times a second, on the caller's thread
 * @param onComplete is shown each complete execution's graph, on a worker's thread. The engine may
 *     start again, so only the last {@code executions} graphs count.
 * @param extras they may find a violation where the search alone would not end
 */
public record Tuning(
    int workers,
    Set<Reduction> reductions,
    Consumer<Progress> onProgress,
    Consumer<Graph> onComplete,
    Set<Extra> extras,
    Switching switching) {
  /** One worker, and then one for each core once the search proves long. */
  public static final int AUTOMATIC = 0;

  public static final Tuning DEFAULT =
      new Tuning(
          1,
          EnumSet.complementOf(EnumSet.of(Reduction.SAME_TASKS)),
          progress -> {},
          graph -> {},
          Set.of(),
          Switching.RESUMABLE_WHEN_LONG);

  public Tuning {
    reductions = Set.copyOf(reductions);
  }

  public Tuning withWorkers(int count) {
    return new Tuning(count, reductions, onProgress, onComplete, extras, switching);
  }

  public Tuning without(Reduction... unwanted) {
    Set<Reduction> rest = EnumSet.noneOf(Reduction.class);
    rest.addAll(reductions);
    rest.removeAll(Set.of(unwanted));
    return new Tuning(workers, rest, onProgress, onComplete, extras, switching);
  }

  public Tuning using(Reduction wanted) {
    Set<Reduction> more = EnumSet.of(wanted);
    more.addAll(reductions);
    return new Tuning(workers, more, onProgress, onComplete, extras, switching);
  }

  public Tuning showingProgress(Consumer<Progress> listener) {
    return new Tuning(workers, reductions, listener, onComplete, extras, switching);
  }

  public Tuning showingGraphs(Consumer<Graph> listener) {
    return new Tuning(workers, reductions, onProgress, listener, extras, switching);
  }

  public Tuning with(Extra... wanted) {
    return new Tuning(workers, reductions, onProgress, onComplete, Set.of(wanted), switching);
  }

  public Tuning with(Switching other) {
    return new Tuning(workers, reductions, onProgress, onComplete, extras, other);
  }
}
