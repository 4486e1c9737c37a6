package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.search.Search;

/**
 * Watches a search from the inside, on its workers' threads. A plain check has this class itself.
 */
public class Observer {
  static final Observer NOBODY = new Observer();

  /** Is shown each worker's execution before its first run. */
  public void meet(Execution execution) {}

  /**
   * Is shown each complete execution before it is counted, and may run it again.
   *
   * @param isFirst whether it begins a segment; with one worker, the search has started afresh
   * @return how the last run ended
   */
  public Ending completed(Search search, Execution execution, boolean isFirst) {
    return Ending.COMPLETE;
  }
}
