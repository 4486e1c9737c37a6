package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.TimedWaits;
import dev.jmmcheck.internal.trace.Assumption;

/**
 * Bounds a periodic task, which may run any number of times before another thread stops it. Once a
 * worker has waited out {@link #ENDLESS} periods in an execution, the search starts again. Then a
 * worker may wait out {@link #BOUND} periods at any moment, and the next one expires as {@link
 * Guards} do, after which the count starts anew. That is an {@link Assumption}.
 */
final class PeriodicTasks {
  private static final int ENDLESS = 16;
  private static final int BOUND = 3;

  private final RunState run;
  private final Termination termination;
  private final Heap heap;
  private final Memory memory;
  private final Assumptions assumptions;
  private final LinkedSite site;

  /** Is tracked once there is a bound. A trace shows that by the reads of it. */
  private final LinkedField bounded;

  PeriodicTasks(
      Linker linker,
      RunState run,
      Termination termination,
      Heap heap,
      Memory memory,
      Assumptions assumptions) {
    this.run = run;
    this.termination = termination;
    this.heap = heap;
    this.memory = memory;
    this.assumptions = assumptions;
    site = linker.engineSite("read");
    bounded =
        linker.newField(LinkedField.Kind.FIELD, ValueType.BOOLEAN, "java.lang.System.periods");
  }

  /** Whether the period that the current thread begins lasts until no thread can go on. */
  boolean postponesRun() {
    TimedWaits waits = run.current().threadState().waits;
    if (bounded.tracked && waits.periodsExpired - waits.periodsAtStandstill >= BOUND) {
      memory.touch(heap.shadowOfOlder(System.class, -1).hiddenState(bounded), site, false);
      assumptions.note(Assumption.PERIODIC_TASKS, site);
      return true;
    } else if (!bounded.tracked && waits.periodsExpired >= ENDLESS && run.script().isSearch()) {
      throw termination.restart(bounded::track);
    }
    return false;
  }
}
