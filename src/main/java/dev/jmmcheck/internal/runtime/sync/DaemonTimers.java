package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.trace.Assumption;

/**
 * Bounds the housekeeping of daemon threads, which wake up now and then for as long as the JVM
 * runs. Once {@link #ENDLESS} long waits of one daemon have expired in an execution, the search
 * starts again. Then a daemon's first long wait may expire at any moment, and its others expire as
 * {@link Guards} do. That is an {@link Assumption}.
 */
final class DaemonTimers {
  private static final int ENDLESS = 16;

  private final RunState run;
  private final Termination termination;
  private final Heap heap;
  private final Memory memory;
  private final Assumptions assumptions;
  private final LinkedSite site;

  /** Is tracked once there is a bound. A trace shows that by the reads of it. */
  private final LinkedField bounded;

  DaemonTimers(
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
        linker.newField(LinkedField.Kind.FIELD, ValueType.BOOLEAN, "java.lang.System.daemonTimers");
  }

  /** Whether the long wait that the current thread begins lasts until no thread can go on. */
  boolean postponesExpiry() {
    ScenarioThread self = run.current();
    int expired = self.daemon ? self.threadState().waits.longWaitsExpired : 0;
    if (bounded.tracked && expired > 0) {
      memory.touch(heap.shadowOfOlder(System.class, -1).hiddenState(bounded), site, false);
      assumptions.note(Assumption.DAEMON_TIMERS, site);
      return true;
    } else if (expired >= ENDLESS && run.script().isSearch()) {
      throw termination.restart(bounded::track);
    }
    return false;
  }
}
