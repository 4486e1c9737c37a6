package dev.jmmcheck.internal.runtime.run;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.trace.Violation.Kind;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the deadlocks that no other thread can end, however long it runs on: threads that wait for
 * each other's locks, or for one whose holder has ended.
 */
final class LockCycles {
  private LockCycles() {}

  /** Such a deadlock, if it includes a thread that keeps the JVM alive. */
  static @Nullable Failure find(RunState run) {
    List<Integer> stuck =
        IntStream.range(0, run.threadLimit()).filter(id -> waitsForEver(run, id)).boxed().toList();
    boolean dropped =
        IntStream.range(0, run.threadLimit()).anyMatch(id -> hasFailedAssumption(run.thread(id)));
    if (dropped || stuck.stream().allMatch(id -> run.thread(id).daemon)) {
      return null;
    }
    List<Integer> reads = stuck.stream().map(id -> run.thread(id).lastEvent).toList();
    return new Failure(Kind.DEADLOCK, stuck, reads, null);
  }

  private static boolean hasFailedAssumption(ScenarioThread thread) {
    return thread.state == State.WAITING && thread.assumed;
  }

  private static boolean waitsForEver(RunState run, int id) {
    ScenarioThread thread = run.thread(id);
    // A chain of holders that is longer than there are threads has a cycle.
    for (int step = 0; step < run.threadLimit(); step++) {
      Shadow monitor = thread.state == State.WAITING ? thread.awaitedMonitor : null;
      if (monitor == null || monitor.monitorHolder == NONE) {
        return step > 0 && thread.state == State.DONE;
      }
      thread = run.thread(monitor.monitorHolder);
    }
    return true;
  }
}
