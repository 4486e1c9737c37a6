package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Ties threads to their stand-ins, and knows how much of {@code Thread} the scenario needs. */
@SuppressWarnings("ReferenceEquality") // A thread has one stand-in.
final class ThreadObjects {
  /** Sets apart the numbers that different threads give out. */
  private static final long NUMBERS_PER_THREAD = 1_000;

  // Each is tracked once its field is in use. A trace shows that by the events on that field.
  final LinkedField interrupts;
  final LinkedField ends;
  final LinkedField queues;
  final LinkedField pools;
  final LinkedField starts;
  final LinkedField lastNotify;

  private final Execution execution;
  private final boolean spuriousWakeups;

  ThreadObjects(Execution execution, Semantics semantics) {
    this.execution = execution;
    spuriousWakeups = semantics.spuriousWakeups();
    interrupts = flag("java.lang.Thread.interrupted");
    ends = flag("java.lang.Thread.ended");
    queues = flag("java.lang.Thread.queues");
    pools = flag("java.lang.Thread.pools");
    starts = flag("java.lang.Thread.running");
    lastNotify = flag("java.lang.Thread.notifies");
  }

  /** Starts the search again with the flag in use, unless it is so already. */
  void require(LinkedField flag) {
    if (!flag.tracked) {
      throw execution.restartEvenInReplay(() -> flag.tracked = true);
    }
  }

  Object current(LongFunction<Object> maker) {
    execution.statics.requireOrder();
    Strand self = execution.current;
    if (self.threadObject == null) {
      execution.copies.revealIdentityOf(self);
      // However late it is made, it is older than every loop, so that changes to it count.
      int tick = self.tick;
      self.tick = 0;
      self.threadObject = maker.apply(placeOf(self));
      self.tick = tick;
      self.lastBirthTick = tick;
    }
    return self.threadObject;
  }

  /** A number that depends only on who asks and on how many it has asked for. */
  long nextNumber() {
    Strand self = execution.current;
    return placeOf(self) * NUMBERS_PER_THREAD + self.threadState().threadsMade++;
  }

  /**
   * The thread of a stand-in, if its start is among the causes of the current thread's next step.
   */
  @Nullable Strand startedAs(Object threadObject) {
    Strand self = execution.current;
    for (int id = 1; id < execution.scheduler.strandLimit(); id++) {
      Strand strand = execution.scheduler.strand(id);
      if (strand.state != Strand.State.UNUSED && strand.threadObject == threadObject) {
        int start = strand.startEvent;
        Graph graph = execution.graph;
        return graph.causeCount(self.lastEvent, graph.thread(start)) > graph.position(start)
            ? strand
            : null;
      }
    }
    return null;
  }

  /** Each thread may wake up spuriously once, at any of its waits. */
  boolean wakesSpuriously() {
    Strand self = execution.current;
    if (!spuriousWakeups
        || self.threadState().wokeSpuriously
        || Intrinsics.choose(2, "wakes up spuriously") == 0) {
      return false;
    }
    self.threadState().wokeSpuriously = true;
    self.changedOldState();
    return true;
  }

  private LinkedField flag(String name) {
    return execution.linker.newField(LinkedField.Kind.FIELD, ValueType.BOOLEAN, name);
  }

  private static long placeOf(Strand strand) {
    return strand.parent == null
        ? 0
        : placeOf(strand.parent) * NUMBERS_PER_THREAD + strand.rank + 1;
  }
}
