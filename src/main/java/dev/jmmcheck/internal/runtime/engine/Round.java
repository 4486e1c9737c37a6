package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.sampling.Work;
import dev.jmmcheck.internal.scenario.Limits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One pass through the search's tree. A refinement or a deeper bound starts the next.
 *
 * @param earlierWork that of the passes before it
 * @param weight see {@code Work.weightOf}; 0 before the first run
 */
public record Round(
    List<WorkItem.Restart> refinements,
    int loopBound,
    long earlierWork,
    int weight,
    Deepening deepening) {
  static Round first(Check check) {
    return new Round(List.of(), Deepening.firstBound(check), 0, 0, Deepening.NONE);
  }

  /** Whether it comes later than another round of the same search. */
  public boolean isAfter(Round other) {
    return refinements.size() > other.refinements.size() || loopBound > other.loopBound;
  }

  WorkItem item(Range range) {
    return new WorkItem(refinements, loopBound, range);
  }

  /** The very first run is the same however the search is divided. */
  Round weighed(int classes) {
    return weight > 0
        ? this
        : new Round(refinements, loopBound, earlierWork, Work.weightOf(classes), deepening);
  }

  /** The round that follows once this one has ended at a stop or at its end; or null if none. */
  @Nullable Round next(Tally whole, @Nullable Stop stop, Limits limits) {
    long work = earlierWork + whole.work();
    if (stop == null) {
      Deepening deeper = deepening.after(loopBound, whole, limits);
      return deeper.nextBound() == 0
          ? null
          : new Round(refinements, deeper.nextBound(), work, weight, deeper);
    }
    if (!stop.restarts()) {
      return null;
    }
    List<WorkItem.Restart> more = new ArrayList<>(refinements);
    more.add(new WorkItem.Restart(loopBound, stop.path()));
    return new Round(List.copyOf(more), loopBound, work, weight, deepening);
  }

  /**
   * Why the result is incomplete if this is the last round, or null if it is not.
   *
   * @param limit what has stopped it before its end, if anything
   */
  @Nullable String whyIncomplete(Tally whole, @Nullable String limit, Limits limits) {
    Deepening last = limit == null ? deepening.after(loopBound, whole, limits) : deepening;
    return last.explain(limit, whole.executions > 0);
  }
}
