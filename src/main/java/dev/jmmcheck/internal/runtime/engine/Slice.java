package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.threads.Ending;
import org.jspecify.annotations.Nullable;

/**
 * What has come of exploring a work item for a budget.
 *
 * @param rest what is left of the item if the budget has run out first
 * @param stop the failure, restart or limit that was met, if any
 * @param classes how many the worker had rewritten after its first run
 * @param exclusive whether the scenario changes state outside the JVM, so that no two of its runs
 *     may overlap
 */
public record Slice(
    Totals totals, @Nullable Range rest, @Nullable Stop stop, int classes, boolean exclusive) {
  /** For an item that could not be explored. */
  public static Slice refused(WorkItem item, @Nullable String reason) {
    var stop = new Stop(Ending.ERROR, item.range().first(), reason);
    return new Slice(Totals.NONE, null, stop, 0, false);
  }
}
