package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.threads.Ending;
import org.jspecify.annotations.Nullable;

/** A stretch of the order in which one worker alone would go through the search. */
final class Segment {
  /**
   * Why a segment ended early.
   *
   * @param where the run that ended it
   * @param limit which limit, for that ending
   * @param error what to throw, for that ending
   */
  record Stop(Ending ending, WorkItem where, @Nullable String limit, @Nullable Throwable error) {}

  final WorkItem item;
  final Tally tally = new Tally();
  boolean taken;
  boolean finished;
  @Nullable Stop stop;

  /** Whether an earlier segment has stopped, so that one worker would never have got here. */
  volatile boolean cancelled;

  Segment(WorkItem item) {
    this.item = item;
  }
}
