package dev.jmmcheck.internal.runtime.sync;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.CycleFinder;
import dev.jmmcheck.internal.runtime.reduction.Detours;
import dev.jmmcheck.internal.runtime.reduction.Span;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.trace.Assumption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges the threads that {@link Cycles} has stopped, once no thread can go on. Such a thread's
 * failed try is its last cycle, if it can make that alone, and is empty otherwise.
 */
public final class CyclingThreads {
  private final Linker linker;
  private final RunState run;
  private final Detours detours;
  private final Assumptions assumptions;

  public CyclingThreads(Linker linker, RunState run, Detours detours, Assumptions assumptions) {
    this.linker = linker;
    this.run = run;
    this.detours = detours;
    this.assumptions = assumptions;
  }

  /** Whether each read of a span finds what the span itself would leave there. */
  static boolean canRepeatAlone(Graph graph, Span span) {
    Map<Integer, Long> values = new HashMap<>();
    span.events(graph)
        .filter(graph::isWrite)
        .forEach(write -> values.put(graph.locationOf(write), graph.operand(write)));
    for (int event : span.events(graph).toArray()) {
      if (graph.isWrite(event)) {
        values.put(graph.locationOf(event), graph.operand(event));
      } else if (graph.isRead(event)) {
        long value = graph.valueRead(event);
        if (values.computeIfAbsent(graph.locationOf(event), unused -> value) != value) {
          return false;
        }
      }
    }
    return true;
  }

  /** See {@link Detours#refinement}. */
  public @Nullable Runnable refinement() {
    return detours.refinement();
  }

  /** Whether one of them might do something new, or let go of a lock that another waits for. */
  public boolean anyCouldGoOn() {
    return anyIsStopped()
        && waiting()
            .anyMatch(
                thread ->
                    thread.isInCycle()
                        ? !isStuck(thread) || readsOf(thread).anyMatch(this::mayBeFreeing)
                        : thread.states == null && readsOf(thread).anyMatch(this::missesLock));
  }

  /**
   * The refinement to make instead of judging a standstill, if any. A thread that only waits might
   * be freed by seeing another's try half done, or might not, so neither verdict is certain.
   */
  public @Nullable Runnable refinementOfStandstill() {
    boolean doubtful =
        anyIsStopped()
            && run.script().isSearch()
            && threads().anyMatch(thread -> thread.state != State.DONE && !thread.daemon)
            && waiting().flatMapToInt(this::readsOf).anyMatch(this::mayBeFreeing);
    return doubtful ? detours.givingUp() : null;
  }

  /** Gives the note if the run could go round for ever with each thread taking its turns. */
  public void noteFairCycle() {
    if (!anyIsStopped()) {
      return;
    }
    List<ScenarioThread> stopped = waiting().filter(ScenarioThread::isInCycle).toList();
    IntPredicate counts = event -> threadOf(event).isInCycle() || !isInFailedTry(event);
    if (CycleFinder.hasFairCycle(run, counts, id -> mayStay(run.thread(id)))) {
      for (ScenarioThread thread : stopped) {
        assumptions.note(Assumption.FAIR_CYCLE, linker.site(thread.cycleLoop).site.source());
      }
    }
  }

  /** Whether a fair run may leave a thread where it is. One that is blocked gets its turn. */
  private boolean mayStay(ScenarioThread thread) {
    if (thread.state != State.WAITING || thread.isInCycle()) {
      return thread.state == State.DONE
          || thread.state == State.JOINING
          || thread.state == State.UNUSED;
    }
    IntPredicate comesAndGoes =
        write -> threadOf(write).isInCycle() ? !thread.blocks : isInFailedTry(write);
    return !thread.cut
        && !thread.assumed
        && tryOf(thread).events(run.graph()).allMatch(event -> run.graph().chosen(event) == 0)
        && readsOf(thread).allMatch(read -> writesAfter(read).allMatch(comesAndGoes));
  }

  private boolean isStuck(ScenarioThread thread) {
    Graph graph = run.graph();
    Map<Integer, Long> values = new HashMap<>();
    for (int event : tryOf(thread).events(graph).toArray()) {
      if (graph.chosen(event) != 0) {
        return false;
      } else if (graph.locationOf(event) != NONE) {
        // Any other write may have come with a silent one, which the next try would see.
        if (!writesAfter(event).allMatch(this::isInFailedTry)) {
          return false;
        }
        values.put(
            graph.locationOf(event),
            graph.isRead(event) ? graph.valueRead(event) : graph.operand(event));
      }
    }
    return !values.isEmpty()
        && values.entrySet().stream()
            .allMatch(left -> left.getValue() == newestValueOf(graph.location(left.getKey())));
  }

  private long newestValueOf(Location location) {
    return run.graph().valueOf(location, location.writeAt(location.writeCount()));
  }

  /** Whether a read might end its loop if it saw another thread's try half done. */
  private boolean mayBeFreeing(int read) {
    return isChangedByAnotherCycle(read) && !ignoresValue(read);
  }

  private boolean missesLock(int read) {
    return isOfLock(read) && !run.graph().updates(read) && isChangedByAnotherCycle(read);
  }

  /** Whether a thread would do the same, if later, whatever the read had found. */
  private boolean ignoresValue(int read) {
    Graph graph = run.graph();
    if (isOfLock(read)) {
      return graph.updates(read);
    } else if (graph.site(read) < 0) {
      return false;
    }
    LinkedSite site = linker.site(graph.site(read));
    return site.access.answer() == Access.Answer.UNUSED
        || (threadOf(read).isInCycle()
            && (Cycles.isOfSemaphore(site, "take") || Cycles.isOfSemaphore(site, "release")));
  }

  private boolean isOfLock(int read) {
    return (run.graph().shape(read) & Shape.BLOCKING) != 0;
  }

  private boolean isChangedByAnotherCycle(int read) {
    Graph graph = run.graph();
    return waiting()
        .filter(thread -> thread.isInCycle() && thread.id != graph.thread(read))
        .flatMapToInt(thread -> tryOf(thread).events(graph))
        .anyMatch(
            event ->
                graph.isWrite(event)
                    && graph.locationOf(event) == graph.locationOf(read)
                    && graph.operand(event) != graph.valueRead(read));
  }

  /** Those after a write, or after the source of a read, in coherence order. */
  private IntStream writesAfter(int access) {
    Graph graph = run.graph();
    Location location = graph.locationAt(access);
    int place = graph.place(graph.isRead(access) ? graph.source(access) : access);
    return IntStream.rangeClosed(place + 1, location.writeCount()).map(location::writeAt);
  }

  private boolean isInFailedTry(int event) {
    ScenarioThread thread = threadOf(event);
    return thread.state == State.WAITING && run.graph().position(event) >= thread.tryStart;
  }

  public boolean anyIsStopped() {
    for (int id = 0; id < run.threadLimit(); id++) {
      if (run.thread(id).isInCycle()) {
        return true;
      }
    }
    return false;
  }

  private IntStream readsOf(ScenarioThread thread) {
    return tryOf(thread).events(run.graph()).filter(run.graph()::isRead);
  }

  private static Span tryOf(ScenarioThread thread) {
    return new Span(thread.id, thread.tryStart, thread.position);
  }

  private ScenarioThread threadOf(int event) {
    return run.thread(run.graph().thread(event));
  }

  private Stream<ScenarioThread> waiting() {
    return threads().filter(thread -> thread.state == State.WAITING);
  }

  private Stream<ScenarioThread> threads() {
    return IntStream.range(0, run.threadLimit())
        .mapToObj(run::thread)
        .filter(thread -> thread.state != State.UNUSED);
  }
}
