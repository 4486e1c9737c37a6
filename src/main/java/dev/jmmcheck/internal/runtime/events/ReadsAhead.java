package dev.jmmcheck.internal.runtime.events;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.FutureReads;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.trace.FutureValue;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * Runs the threads of a cycle. A thread reads from the future, goes on just as far as the writes
 * that the cycle needs, and then waits until the write that it has read has run. So its code never
 * uses what the writer has yet to do, and nothing fails before the cycle has closed.
 */
@SuppressWarnings("ReferenceEquality") // There is one object for each thread.
public final class ReadsAhead {
  private final RunState run;
  private final Scheduler scheduler;
  private final Termination termination;
  private final Heap heap;
  private final FutureObjects objects;

  /** The threads that let all others run first, each with the place of its read. */
  private final Map<ScenarioThread, Integer> yielding = new HashMap<>();

  private Map<Integer, FutureValue> values = Map.of();

  public ReadsAhead(RunState run, Scheduler scheduler, Heap heap, FutureObjects objects) {
    this.run = run;
    this.scheduler = scheduler;
    termination = scheduler.termination();
    this.heap = heap;
    this.objects = objects;
  }

  public void reset() {
    yielding.clear();
  }

  /** Sets what the future reads of the next runs' graphs get, by event. */
  public void expect(Map<Integer, FutureValue> byEvent) {
    values = byEvent;
  }

  public FutureValue valueOf(int futureRead) {
    return Objects.requireNonNull(values.get(futureRead));
  }

  /** The value in the graph's numbering, for a read that is being added; empty if there is none. */
  public OptionalLong bitsOf(FutureValue value, ValueType type, LinkedSite site) {
    boolean ofReference = type == ValueType.REFERENCE;
    if (value.type() == null) {
      try {
        long bits = Long.parseLong(value.text());
        return ofReference && bits != 0 ? OptionalLong.empty() : OptionalLong.of(bits);
      } catch (NumberFormatException e) {
        return OptionalLong.empty();
      }
    }
    Object object = ofReference ? objects.objectOf(value) : null;
    return object == null
        ? OptionalLong.empty()
        : OptionalLong.of(heap.nameOf(object, site, run.graph()));
  }

  /**
   * Precedes an access.
   *
   * @param event NONE if it is about to be added
   */
  void beforeAccess(ScenarioThread self, int event, LinkedSite site) {
    Graph graph = run.graph();
    if (event == NONE) {
      if (run.script().isAtFutureRead()) {
        letOthersRun(self, graph.size());
      }
      return;
    }
    FutureReads reads = graph.futureReads();
    for (int i = 0; i < reads.count(); i++) {
      int source = graph.source(reads.at(i));
      if (source < event && !run.hasRun(source)) {
        scheduler.awaitSource(source);
      }
    }
    if (graph.isRead(event) && graph.source(event) > event) {
      letOthersRun(self, event);
      FutureValue value = valueOf(event);
      if (value.type() != null
          && !heap.bind(objects.objectOf(value), graph.valueRead(event), site)) {
        throw termination.refuseAsUnrepeatable("an object that is read from the future is another");
      }
    }
  }

  void afterAccess(ScenarioThread self) {
    if (!mayGoOn(self)) {
      scheduler.awaitAhead(() -> mayGoOn(self));
    }
  }

  /** An object that the JDK makes can only be read once its thread has got it. */
  private void letOthersRun(ScenarioThread self, int place) {
    yielding.put(self, place);
    scheduler.awaitAhead(() -> noOtherCanRun(self, place));
    yielding.remove(self);
  }

  private boolean noOtherCanRun(ScenarioThread self, int place) {
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread other = run.thread(id);
      Integer otherPlace = yielding.get(other);
      if (other != self && (otherPlace == null ? scheduler.canRun(other) : otherPlace < place)) {
        return false;
      }
    }
    return true;
  }

  private boolean mayGoOn(ScenarioThread self) {
    Graph graph = run.graph();
    FutureReads reads = graph.futureReads();
    int next =
        self.position < graph.eventCount(self.id)
            ? graph.eventAt(self.id, self.position)
            : Integer.MAX_VALUE;
    for (int i = 0; i < reads.count(); i++) {
      int read = reads.at(i);
      if (graph.thread(read) == self.id
          && run.hasRun(read)
          && (reads.isPending(read)
              ? !scheduler.mayAdd(self)
              : next > graph.source(read) && !run.hasRun(graph.source(read)))) {
        return false;
      }
    }
    return true;
  }
}
