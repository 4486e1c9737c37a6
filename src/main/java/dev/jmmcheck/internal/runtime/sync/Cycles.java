package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.CycleFinder;
import dev.jmmcheck.internal.runtime.reduction.Detours;
import dev.jmmcheck.internal.runtime.reduction.Retries;
import dev.jmmcheck.internal.runtime.reduction.Span;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.LocalStates;
import dev.jmmcheck.internal.runtime.threads.LocalStates.Point;
import dev.jmmcheck.internal.runtime.threads.LocalStates.Visit;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.SilentWrites;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.trace.Violation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Stops a thread whose iterations write, but have brought it and memory back to an earlier state:
 * alone, as when it takes back an increment, or together with threads that undo its work. {@link
 * Detours} says why no execution is lost, and {@link CyclingThreads} judges the run's end.
 *
 * <p>The decision depends only on the causes of the thread's last event, as the search requires.
 */
public final class Cycles {
  /** A loop is watched once an iteration has made the same events this often. */
  private static final int REPEATS = 3;

  /** Later iterations are not compared, since each comparison goes through all earlier ones. */
  private static final int MAX_COMPARED = 23;

  /** A sample goes on for a while, so that another thread may see several tries. */
  private static final int CYCLES_IN_SAMPLES = 2;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Retries retries;
  private final Detours detours;
  private final Blocking blocking;
  private final Time time;
  private final Guards guards;
  private final Set<Integer> watched = new HashSet<>();

  /**
   * An iteration that has just ended, or with a tick of 0 the entry to a loop.
   *
   * @param start the position at which it began
   * @param failed whether it was a failed try, which has been dealt with
   * @param number its number among the iterations of this run of the loop
   */
  record Iteration(int site, int tick, int start, boolean sameLocals, boolean failed, int number) {}

  public Cycles(
      Linker linker,
      RunState run,
      RunPhase phase,
      Termination termination,
      Retries retries,
      Detours detours,
      Blocking blocking,
      Time time,
      Guards guards) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.retries = retries;
    this.detours = detours;
    this.blocking = blocking;
    this.time = time;
    this.guards = guards;
  }

  /** Whether {@link #atHead} has anything to do after so many iterations. */
  boolean isInterested(boolean sameLocals, int iterations) {
    return (sameLocals && iterations >= REPEATS) || !watched.isEmpty() || run.script().showsCycle();
  }

  void atHead(ScenarioThread self, Iteration last) {
    if (phase.isAlone() || phase.earlyInitializer() != null) {
      return;
    }
    LinkedSite loop = linker.site(last.site);
    boolean isWatched =
        run.script().showsCycle() ? loop.site.origin() == Origin.USER : watched.contains(loop.id);
    if (!isWatched && detours.isEnabled() && repeatsItself(self, loop, last)) {
      if (isIdle(self, last)) {
        throw termination.restart(() -> watched.add(loop.id));
      }
      trackWritesThatCancel(self, last);
    }
    if (isWatched) {
      phase.noteUnrecordable();
    }
    if (isWatched && (self.states == null || (self.states.isFull() && run.script().isReplay()))) {
      self.states = new LocalStates(self, run.graph());
    }
    LocalStates states = self.states;
    if (states == null || states.isFull()) {
      return;
    }
    List<Object> locks = self.threadState == null ? List.of() : self.threadState.heldLocks();
    Visit before = states.visitAt(last.tick);
    if (before == null || !isIdle(self, last) || !areSame(before.locks(), locks)) {
      states.noteVisit(new Visit(states.arrive(loop.id), locks, 0, false));
      if (last.tick == 0 && isOfSemaphore(loop, "acquire")) {
        beforeLocking();
      }
    } else if (!before.kept() && !last.failed && mustKeep(self, last)) {
      states.noteVisit(new Visit(states.arrive(loop.id), locks, 0, true));
    } else {
      states.returnTo(before);
      List<Span> cycle = isWatched && !last.failed ? cycleOf(self, last) : null;
      int cycles = before.cycles() + (cycle == null ? 0 : 1);
      states.noteVisit(new Visit(before.state(), locks, cycles, before.kept()));
      if (cycle != null) {
        afterCycle(self, states, last, cycle, cycles);
      }
    }
  }

  /** Is called before the current thread takes a lock or a semaphore's permit. */
  void beforeLocking() {
    ScenarioThread self = run.current();
    LocalStates states = self.states;
    if (states == null || states.isFull() || phase.isAlone() || phase.earlyInitializer() != null) {
      return;
    }
    states.arriveAtLock();
    int loop = states.stopsAtLock;
    states.stopsAtLock = -1;
    if (loop >= 0) {
      states.passedLock = spansToHere(self, states).isEmpty();
      if (!states.passedLock) {
        stop(self, states, loop);
      }
    }
  }

  static boolean isOfSemaphore(LinkedSite site, String methodPrefix) {
    return site.site.origin() == Origin.WRAPPER
        && site.site.source().className().endsWith("Semaphore")
        && site.site.source().methodName().startsWith(methodPrefix);
  }

  private @Nullable List<Span> cycleOf(ScenarioThread self, Iteration last) {
    boolean matters = blocking.mustNotWait() || !detours.hasGivenUp();
    return matters && self.position > last.start
        ? CycleFinder.cycleBefore(run, self, last.start)
        : null;
  }

  private void afterCycle(
      ScenarioThread self, LocalStates states, Iteration last, List<Span> cycle, int cycles) {
    boolean sampling = run.script().retriesInRun();
    if (blocking.mustNotWait()) {
      // A sample has failed at the first cycle too, so only a trace can go on here.
      if (!run.script().hasMoreFor(self)) {
        termination.fail(notLockFree(cycle));
      }
    } else if (cycles > (sampling ? CYCLES_IN_SAMPLES : detours.cyclesAllowedIn(last.site))) {
      detours.requireOrderOf(cycle);
      // A thread that unlocks and locks again must not keep the lock from the others.
      if (states.hasLockedSince(last.tick) && !states.passedLock) {
        states.stopsAtLock = last.site;
      } else {
        stop(self, states, last.site);
      }
    }
  }

  private void stop(ScenarioThread self, LocalStates states, int loop) {
    int tryStart =
        spansToHere(self, states).stream()
            .filter(span -> CyclingThreads.canRepeatAlone(run.graph(), span))
            .mapToInt(Span::start)
            .findFirst()
            .orElse(self.position);
    // Chance ends a sample's cycle of several threads.
    if (run.script().repeatsTryOf(self)
        || (run.script().retriesInRun() && tryStart == self.position)) {
      return;
    }
    blocking.beforeWaitingInLoop(tryStart);
    Guards.beforeWaiting(self, self.tick);
    blocking.waitInCycle(self, tryStart, loop);
    guards.afterWaiting(self);
  }

  private List<Span> spansToHere(ScenarioThread self, LocalStates states) {
    List<Point> points = states.points();
    return Span.of(run.graph(), self, points.get(points.size() - 1)::equals);
  }

  private Failure notLockFree(List<Span> cycle) {
    Graph graph = run.graph();
    List<Integer> accesses =
        cycle.stream()
            .flatMapToInt(span -> span.events(graph))
            .filter(
                event -> graph.isRead(event) || (graph.isWrite(event) && !graph.isUpdate(event)))
            .sorted()
            .boxed()
            .toList();
    List<Integer> threads = cycle.stream().map(Span::thread).toList();
    return new Failure(Violation.Kind.NOT_LOCK_FREE, threads, accesses, null);
  }

  private static boolean isIdle(ScenarioThread self, Iteration last) {
    ThreadState state = self.threadState;
    return last.sameLocals
        && !self.hiddenChanges.anySince(last.tick)
        && (state == null
            || (state.clockTick <= last.tick
                && state.collectorTick < last.tick
                && !Guards.outlastsStandstill(self, last.tick)));
  }

  /** As with a failed try, a later race or the clock may show that an iteration was made. */
  private boolean mustKeep(ScenarioThread self, Iteration last) {
    return !run.script().isReplay()
        && retries.isNeeded(
            self,
            last.start,
            time.hasPassedVisibly(self, last.tick)
                || guards.couldTellOfTry(self, last.tick, linker.site(last.site)));
  }

  /** Others may see a plain write before it is taken back, so it has to be an event. */
  private void trackWritesThatCancel(ScenarioThread self, Iteration last) {
    SilentWrites writes = self.silentWrites;
    List<LinkedField> fields =
        writes != null && writes.tick == last.tick ? writes.fieldsIfUndone() : List.of();
    if (!fields.isEmpty()) {
      throw termination.restart(() -> fields.forEach(LinkedField::track));
    }
    self.silentWrites = new SilentWrites(self.tick);
  }

  private boolean repeatsItself(ScenarioThread self, LinkedSite loop, Iteration last) {
    if (last.number < REPEATS
        || last.number > MAX_COMPARED
        || last.failed
        || loop.site.origin() != Origin.USER
        || !run.script().isSearch()
        || !last.sameLocals) {
      return false;
    }
    Graph graph = run.graph();
    return new Span(self.id, last.start, self.position).events(graph).anyMatch(graph::isWrite)
        && IntStream.rangeClosed(0, last.start)
                .filter(earlier -> isRepeatedAt(self, earlier, last.start))
                .count()
            >= REPEATS;
  }

  /** Whether the thread's events from {@code start} on are also those from {@code earlier} on. */
  private boolean isRepeatedAt(ScenarioThread self, int earlier, int start) {
    Graph graph = run.graph();
    for (int i = 0; start + i < self.position; i++) {
      int one = graph.eventAt(self.id, earlier + i);
      int other = graph.eventAt(self.id, start + i);
      if (graph.site(one) != graph.site(other)
          || graph.locationOf(one) != graph.locationOf(other)
          || graph.operand(one) != graph.operand(other)) {
        return false;
      }
    }
    return true;
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean areSame(List<Object> locks, List<Object> others) {
    return locks.size() == others.size()
        && IntStream.range(0, locks.size()).allMatch(i -> locks.get(i) == others.get(i));
  }
}
