package dev.jmmcheck.internal.jpf.host;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.jpf.host.Reply.Status;
import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.Violation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The execution that JPF is in, as far as its heap does not hold it, and the tally so far. */
public final class Execution {
  private final Request request;
  private final Trail trail = new Trail();
  private final Memory memory;
  private final Graph graph;
  private final Turns turns;
  private final LibraryRaces libraryRaces;
  private final Changes changes = new Changes(trail);
  private final Map<String, Long> outcomes = new TreeMap<>();
  private final Set<String> racyOutcomes = new TreeSet<>();
  private final OutcomeLog outcomeLog = new OutcomeLog(trail);
  private final Histories histories;
  private final FailedTries failedTries;
  private final Loops loops;
  private final Map<Integer, Thrown> thrown = new HashMap<>();
  private boolean inSetup = true;
  private long executions;
  private long blocked;
  private Status status = Status.SEARCHING;
  private String message = "";
  private @Nullable Trace guide;

  /** A throwable, by JPF's number for it, and the thread that it ended first. */
  private record Thrown(int throwable, String description, int firstThread) {}

  public Execution(Request request) {
    this.request = request;
    memory = new Memory(request.semantics(), trail);
    graph = memory.graph();
    turns = new Turns(graph, trail);
    libraryRaces = new LibraryRaces(graph, trail);
    histories = new Histories(this, graph, trail, request.semantics().model());
    failedTries = new FailedTries(graph, trail, changes);
    loops = new Loops(graph, trail, changes, turns, histories, failedTries);
  }

  public FailedTries failedTries() {
    return failedTries;
  }

  public Histories histories() {
    return histories;
  }

  public Loops loops() {
    return loops;
  }

  public Memory memory() {
    return memory;
  }

  public Turns turns() {
    return turns;
  }

  public Changes changes() {
    return changes;
  }

  public GraphKey key() {
    return new GraphKey(graph, failedTries.isSecondPass());
  }

  /** An action that brings back the present state. */
  public Runnable checkpoint() {
    int events = graph.size();
    int undoings = trail.size();
    return () -> {
      graph.cutAfter(events - 1);
      trail.undoTo(undoings);
    };
  }

  /** Until a thread starts, all that main does happens before everything, and is no event. */
  public boolean isInSetup() {
    return inSetup;
  }

  /** Whether the running thread acts on the heap alone, and makes no events. */
  public boolean isAlone() {
    return inSetup || histories.isJudging();
  }

  public void endSetup() {
    if (inSetup) {
      inSetup = false;
      trail.onUndo(() -> inSetup = true);
    }
  }

  /** Adds an access to the graph. */
  public Effect perform(int thread, Access access, Memory.Option option) {
    int position = graph.eventCount(thread);
    Effect effect = memory.perform(thread, access, option);
    Slot slot = access.slot();
    if (memory.racingAccess() != NONE) {
      fail(Violation.Kind.DATA_RACE, "a data race on " + slot.field(), List.of());
      return effect;
    }
    libraryRaces.note(thread, slot.key(), effect.wrote(), true, slot::field);
    boolean plain = access.operation().mode() == Mode.PLAIN;
    if (!graph.locationAt(graph.size() - 1).allowsRaces()) {
      failedTries.note(thread, position, slot, effect.wrote(), plain);
    }
    if (effect.wrote() && !memory.isOrdered(access)) {
      failedTries.noteExposure(thread);
    }
    // Writing a value again may overwrite another thread's, unless that would be a race.
    boolean overwrites = access.operation().kind() == EventKind.WRITE && !memory.isOrdered(access);
    if (overwrites || (effect.wrote() && graph.operand(graph.size() - 1) != effect.found())) {
      changes.note(thread, slot.owner());
    } else if (effect.wrote()) {
      changes.noteRewrite(thread, slot.owner());
    }
    checkLength();
    return effect;
  }

  /** Notes an access that library code makes. */
  public void noteLibraryAccess(int thread, Slot slot, boolean writes, Supplier<String> what) {
    if (!isAlone()) {
      libraryRaces.note(thread, slot.key(), writes, false, what);
      failedTries.note(thread, graph.eventCount(thread), slot, writes, true);
    }
    if (writes) {
      changes.note(thread, slot.owner());
    }
  }

  /** Notes an access by a class initialiser to what it has not made itself. */
  public void noteInitialiserAccess(Slot slot, boolean writes, Supplier<String> what) {
    if (writes) {
      throw new Refusal("a class initialiser that writes " + what.get() + " after threads start");
    }
    libraryRaces.note(LibraryRaces.ANY_THREAD, slot.key(), false, false, what);
  }

  public void fence(int thread, Mode mode) {
    memory.addUnlocated(thread, EventKind.FENCE, mode, 0);
    checkLength();
  }

  /** Starts a thread, and returns its number. */
  public int start(int parent, boolean isCopy) {
    endSetup();
    int child = graph.otherThread(memory.addUnlocated(parent, EventKind.START, Mode.PLAIN, 0));
    turns.start(parent, child);
    failedTries.noteExposure(parent);
    outcomeLog.noteStart(parent, child, isCopy);
    changes.note(parent, Changes.WORLD);
    checkLength();
    return child;
  }

  /** Joins a thread's children if all have ended, or else makes it wait for that. */
  public boolean join(int parent) {
    if (!turns.childrenHaveEnded(parent)) {
      turns.awaitChildren(parent);
      return false;
    }
    for (int child : turns.takeChildren(parent)) {
      memory.addUnlocated(parent, EventKind.JOIN, Mode.PLAIN, child);
    }
    return true;
  }

  public void record(int thread, String outcome) {
    outcomeLog.noteRecord(thread, outcome);
    changes.note(thread, Changes.WORLD);
  }

  public void end(int thread) {
    turns.end(thread);
  }

  /** Ends a thread with a throwable. That of a child goes to its parent, which may yet catch it. */
  public void end(int thread, int throwable, String description) {
    turns.end(thread);
    Thrown failure =
        thrown.values().stream()
            .filter(earlier -> earlier.throwable == throwable)
            .findAny()
            .orElse(new Thrown(throwable, description, thread));
    trail.put(thrown, thread, failure);
    if (thread == 0) {
      fail(failure);
    }
  }

  /**
   * Fails because no thread can go on, unless a specification is to be asked whether it waits too.
   */
  public void standStill() {
    failIfThrown();
    if (!histories.referee().mayStandStill(turns.waiting())) {
      failAsLivelock();
    }
  }

  /** Ends an execution that stands still, once the specification has been asked. */
  public void endStandstill() {
    if (histories.referee().isExplained()) {
      countComplete();
    } else {
      failAsLivelock();
    }
  }

  private void failAsLivelock() {
    fail(Violation.Kind.LIVELOCK, "a thread waits for ever", turns.waiting());
  }

  /** Gives up on an execution that does not end. */
  public void reachLimit(String description) {
    failIfThrown();
    stop(Status.LIMITED, description);
  }

  /** If others wait in vain for a thread that has thrown, the throwable is the failure. */
  private void failIfThrown() {
    for (int thread : turns.unjoined()) {
      Thrown failure = thrown.get(thread);
      if (failure != null) {
        fail(failure);
      }
    }
  }

  /** Counts the execution, which must be complete and not seen before in this pass. */
  public void countComplete() {
    if (histories.hasUncheckedClient()) {
      stop(
          Status.REFUSED,
          "the scenario makes a client of a specification, but never calls check()");
    }
    if (failedTries.isSecondPass()) {
      return;
    }
    executions++;
    String outcome = outcomeLog.outcome();
    if (outcome != null) {
      outcomes.merge(outcome, 1L, Long::sum);
      if (memory.hasAllowedRace()) {
        racyOutcomes.add(outcome);
      }
    }
  }

  public void countBlocked() {
    blocked++;
  }

  private void checkLength() {
    if (graph.size() > request.maxEvents()) {
      reachLimit("one execution has more than " + request.maxEvents() + " events (--max-events)");
    }
  }

  private void fail(Thrown failure) {
    fail(Violation.Kind.ASSERTION, failure.description, List.of(failure.firstThread));
  }

  /** Ends the search with the present graph as its failure. */
  void fail(Violation.Kind kind, String description, List<Integer> threads) {
    if (status == Status.SEARCHING) {
      guide = Guide.of(request, memory, kind, description, threads);
      stop(Status.VIOLATED, description);
    }
  }

  /** Ends the search. The first reason stands. */
  public void stop(Status reason, String description) {
    if (status == Status.SEARCHING) {
      status = reason;
      message = description;
    }
  }

  public boolean hasStopped() {
    return status != Status.SEARCHING;
  }

  public Reply reply() {
    List<String> notes = memory.sawLoadBuffering() ? List.of(LoadBuffering.NOTE) : List.of();
    return new Reply(
        status,
        message,
        guide,
        executions,
        blocked,
        outcomes,
        notes,
        memory.sawRace(),
        racyOutcomes);
  }
}
