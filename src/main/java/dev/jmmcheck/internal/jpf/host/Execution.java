package dev.jmmcheck.internal.jpf.host;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.jpf.host.Reply.Status;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of the current execution's state that is outside JPF's heap, and the search's totals.
 */
public final class Execution {
  private final Request request;
  private final UndoLog undoLog = new UndoLog();
  private final Memory memory;
  private final Graph graph;
  private final ThreadStates threadStates;
  private final LibraryRaces libraryRaces;
  private final SideEffects sideEffects = new SideEffects(undoLog);
  private final Map<String, Long> outcomes = new TreeMap<>();
  private final Set<String> racyOutcomes = new TreeSet<>();
  private final Map<String, List<SourceLine>> assumptions = new TreeMap<>();
  private final OutcomeLog outcomeLog = new OutcomeLog(undoLog);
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
  private @Nullable String deferredRefusal;

  /** A throwable, by JPF's number for it, and the thread that it ended first. */
  private record Thrown(int throwable, String description, int firstThread) {}

  public Execution(Request request) {
    this.request = request;
    memory = new Memory(request.semantics(), undoLog);
    graph = memory.graph();
    threadStates = new ThreadStates(graph, undoLog);
    libraryRaces = new LibraryRaces(graph, undoLog);
    histories = new Histories(this, graph, undoLog, request.semantics().model());
    failedTries = new FailedTries(graph, undoLog, sideEffects);
    loops = new Loops(graph, undoLog, sideEffects, threadStates, histories, failedTries);
  }

  public UndoLog undoLog() {
    return undoLog;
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

  public ThreadStates threadStates() {
    return threadStates;
  }

  public SideEffects sideEffects() {
    return sideEffects;
  }

  public GraphKey key() {
    return new GraphKey(graph, failedTries.isSecondPass());
  }

  /** An action that brings back the present state. */
  public Runnable checkpoint() {
    int events = graph.size();
    int undoActions = undoLog.size();
    return () -> {
      graph.cutAfter(events - 1);
      undoLog.undoTo(undoActions);
    };
  }

  /** Until a thread starts, all that main does happens before everything, and is no event. */
  public boolean isInSetup() {
    return inSetup;
  }

  /** Whether accesses go straight to JPF's heap and make no events. */
  public boolean isSequential() {
    return inSetup || histories.isJudging();
  }

  public void endSetup() {
    if (inSetup) {
      inSetup = false;
      undoLog.onUndo(() -> inSetup = true);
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
      failedTries.notePublication(thread);
    }
    // A write of an unchanged value is still a side effect if it can follow another thread's write.
    boolean overwrites = access.operation().kind() == EventKind.WRITE && !memory.isOrdered(access);
    if (overwrites || (effect.wrote() && graph.operand(graph.size() - 1) != effect.found())) {
      sideEffects.note(thread, slot.owner());
    } else if (effect.wrote()) {
      sideEffects.noteRewrite(thread, slot.owner());
    }
    checkLength();
    return effect;
  }

  /** Notes an access that library code makes. */
  public void noteLibraryAccess(int thread, Slot slot, boolean writes, Supplier<String> what) {
    if (!isSequential()) {
      libraryRaces.note(thread, slot.key(), writes, false, what);
      failedTries.note(thread, graph.eventCount(thread), slot, writes, true);
    }
    if (writes) {
      sideEffects.note(thread, slot.owner());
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
    threadStates.start(parent, child);
    failedTries.notePublication(parent);
    outcomeLog.noteStart(parent, child, isCopy);
    sideEffects.note(parent, SideEffects.GLOBAL_STATE);
    checkLength();
    return child;
  }

  /** Joins a thread's children if all have ended, or else makes it wait for that. */
  public boolean join(int parent) {
    if (!threadStates.childrenHaveEnded(parent)) {
      threadStates.awaitChildren(parent);
      return false;
    }
    for (int child : threadStates.takeChildren(parent)) {
      memory.addUnlocated(parent, EventKind.JOIN, Mode.PLAIN, child);
    }
    return true;
  }

  public void record(int thread, String outcome) {
    outcomeLog.noteRecord(thread, outcome);
    sideEffects.note(thread, SideEffects.GLOBAL_STATE);
  }

  public void end(int thread) {
    threadStates.end(thread);
  }

  /** Ends a thread with a throwable. That of a child goes to its parent, which may yet catch it. */
  public void end(int thread, int throwable, String description) {
    threadStates.end(thread);
    Thrown failure =
        thrown.values().stream()
            .filter(earlier -> earlier.throwable == throwable)
            .findAny()
            .orElse(new Thrown(throwable, description, thread));
    undoLog.put(thrown, thread, failure);
    if (thread == 0) {
      fail(failure);
    }
  }

  /**
   * Fails because no thread can go on, unless a specification is to be asked whether it waits too.
   */
  public void standStill() {
    failIfThrown();
    if (!histories.checker().mayWaitForEver(threadStates.waiting())) {
      failAsLivelock();
    }
  }

  /** Ends an execution that stands still, once the specification has been asked. */
  public void endStandstill() {
    if (histories.checker().isLinearizable()) {
      countComplete();
    } else {
      failAsLivelock();
    }
  }

  private void failAsLivelock() {
    fail(Violation.Kind.LIVELOCK, "a thread waits for ever", threadStates.waiting());
  }

  /** Gives up on an execution that does not end. */
  public void reachLimit(String description) {
    failIfThrown();
    stop(Status.LIMITED, description);
  }

  /** A thread that threw may be why the others wait, so its throwable is reported instead. */
  private void failIfThrown() {
    for (int thread : threadStates.unjoined()) {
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

  /**
   * Rules out "verified" but lets the search go on. A failure that it finds is still sound, since
   * the embedded engine replays it on the real JDK.
   */
  public void refuseUnlessViolated(Supplier<String> reason) {
    if (deferredRefusal == null) {
      deferredRefusal = reason.get();
    }
  }

  /** Ends a search that has explored every execution. */
  public void exhaust() {
    if (deferredRefusal == null) {
      stop(Status.EXHAUSTED, "");
    } else {
      stop(Status.REFUSED, deferredRefusal);
    }
  }

  /** Notes what the result rests on, with the line that first made it so. */
  public void assume(Assumption assumption, Supplier<@Nullable SourceLine> line) {
    assumptions.computeIfAbsent(assumption.note(), note -> Stream.ofNullable(line.get()).toList());
  }

  public boolean hasStopped() {
    return status != Status.SEARCHING;
  }

  public Reply reply() {
    // A failure stands whatever was left unexplored.
    Map<String, List<SourceLine>> noteLines = status == Status.VIOLATED ? Map.of() : assumptions;
    List<String> notes = new ArrayList<>(noteLines.keySet());
    if (memory.sawLoadBuffering()) {
      notes.add(0, Assumption.LOAD_BUFFERING.note());
    }
    return new Reply(
        status,
        message,
        guide,
        executions,
        blocked,
        outcomes,
        notes,
        memory.sawRace(),
        racyOutcomes,
        noteLines);
  }
}
