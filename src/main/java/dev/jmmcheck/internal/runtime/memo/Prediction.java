package dev.jmmcheck.internal.runtime.memo;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.runtime.memo.Action.Kind;
import dev.jmmcheck.internal.runtime.memo.Action.Validation;
import dev.jmmcheck.internal.runtime.reduction.ValidationFacts;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.search.Search;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Does to a graph what a run would, with the {@link KnownRuns} in place of the threads. New events
 * come in the order of {@code FixedOrder}. Each method that returns a boolean gives false if the
 * known runs do not tell what happens.
 *
 * <p>A graph mostly begins like the one before, so a prediction goes back only to where they
 * differ.
 */
@SuppressWarnings("NullAway.Init") // The graph is set by each prediction.
final class Prediction {
  private final KnownRuns known;
  private final int maxEvents;
  private final Step step = new Step();
  private Graph graph;
  private long pass = -1;

  /** How many events the graph had at first. */
  private int given;

  private boolean inEpilogue;

  /** How many threads have stopped after a failed try. */
  private int waiters;

  /** Whether the last prediction has failed at such a stop, of which only a run can tell more. */
  private boolean failedAtWait;

  // By thread.
  private Action[] next = new Action[8];
  private int[] lastEvents = new int[8];
  private int threads;

  /** The threads from the main one's current wait up to this one have ended. */
  private int awaited;

  /** The threads between the main one and this one have ended. */
  private int firstLive;

  /** Whether a thread has ended that has recorded something. */
  private boolean hasOutcome;

  /** The id of each object's name, by its number in the graph. */
  private long[] nameIds = new long[16];

  /** One for each step so far, which is an event or the two of an update. */
  private Turn[] turns = {};

  private int turnCount;
  private Variable.Saved[] saved = {};
  private int savedCount;
  private Name[] numbered = {};
  private int numberedCount;

  /** The action that the last prediction has found unknown, if any. */
  private @Nullable Action stoppedAt;

  /** A step of a thread, and the state just before it. */
  @SuppressWarnings("NullAway.Init") // Each is set before it is read.
  private static final class Turn {
    int event;
    int thread;

    int source;

    /** Whether the next three matter. Graphs that begin alike may number objects differently. */
    boolean hasDetails;

    long operand;
    long expected;
    long initialValue;

    Action action;
    int lastEvent;
    Action ofMain;
    int threads;
    int awaited;
    int firstLive;
    boolean hasOutcome;
    int waiters;
    int savedCount;
    int numberedCount;
  }

  Prediction(KnownRuns known, int maxEvents) {
    this.known = known;
    this.maxEvents = maxEvents;
  }

  /**
   * Extends the search's graph until the execution is complete, or is blocked for good. Returns
   * null if it cannot tell how the run ends, and may then have added some events.
   */
  @Nullable Ending extend(Search search) {
    graph = search.graph();
    stoppedAt = null;
    failedAtWait = false;
    inEpilogue = false;
    given = graph.size();
    int first = pass == known.lastPass() && turnCount > 0 ? goBack() : begin();
    if (first == NONE || !follow(first)) {
      return null;
    }
    for (int thread = 0; waiters > 0 && thread < threads; thread++) {
      if (next[thread].kind == Kind.WAIT && search.isDeadEnd(lastEvents[thread])) {
        return endingOfDeadEnd(thread);
      }
    }
    return addEvents(search);
  }

  /** Tells the search what a run would of the threads that have ended. */
  void noteEnds(Search search) {
    for (int event = search.changedEvent(); event < graph.size(); event++) {
      int thread = graph.thread(event);
      if (lastEvents[thread] == event && next[thread].kind == Kind.END) {
        search.noteEndOfThread(event);
      }
    }
  }

  /** Whether the last one has failed where a recording would most likely not help. */
  boolean hasMetUnrecordable() {
    return stoppedAt != null ? stoppedAt.stopsRecording : failedAtWait;
  }

  /** What the threads of the last complete prediction have recorded, joined as a run joins it. */
  @Nullable String outcome() {
    if (!hasOutcome) {
      return null;
    }
    String first = null;
    StringBuilder all = null;
    int child = 0;
    for (String ofMain : Objects.requireNonNull(next[0].records)) {
      @Nullable String[] ofChild = ofMain == null ? next[++child].records : null;
      for (int i = 0; i < (ofChild == null ? 1 : ofChild.length); i++) {
        String text = ofChild == null ? ofMain : ofChild[i];
        if (first == null) {
          first = text;
        } else {
          all = (all == null ? new StringBuilder(first) : all).append(", ").append(text);
        }
      }
    }
    return all == null ? first : all.toString();
  }

  /** Returns the first event to follow, or NONE. */
  private int begin() {
    pass = known.nextPass();
    threads = 1;
    awaited = 0;
    firstLive = 1;
    hasOutcome = false;
    waiters = 0;
    turnCount = 0;
    savedCount = 0;
    numberedCount = 0;
    lastEvents[0] = NONE;
    return goOn(0, known.root()) ? 0 : NONE;
  }

  /**
   * Undoes the steps from the first that the graph does not share, and returns its event. The last
   * is never kept, since it may be unfinished, and the epilogue that follows it reads the graph.
   */
  private int goBack() {
    int kept = 0;
    while (kept < turnCount - 1 && isShared(turns[kept])) {
      kept++;
    }
    while (turnCount > kept) {
      Turn turn = turns[--turnCount];
      next[turn.thread] = turn.action;
      lastEvents[turn.thread] = turn.lastEvent;
    }
    Turn first = turns[kept];
    next[0] = first.ofMain;
    threads = first.threads;
    awaited = first.awaited;
    firstLive = first.firstLive;
    hasOutcome = first.hasOutcome;
    waiters = first.waiters;
    while (savedCount > first.savedCount) {
      saved[--savedCount].restore();
    }
    while (numberedCount > first.numberedCount) {
      numbered[--numberedCount].numberedIn = 0;
    }
    return first.event;
  }

  /** After the same events, a thread's next is the same if it has the same source. */
  private boolean isShared(Turn turn) {
    return turn.event < given
        && graph.thread(turn.event) == turn.thread
        && graph.source(turn.event) == turn.source
        && (!turn.hasDetails || hasSameDetails(turn));
  }

  private boolean hasSameDetails(Turn turn) {
    return graph.chosen(turn.event) == 0
        && graph.operand(turn.event) == turn.operand
        && graph.expected(turn.event) == turn.expected
        && graph.locationAt(turn.event).initialValue() == turn.initialValue;
  }

  private Turn beginTurn(int thread, int event) {
    if (turnCount == turns.length) {
      turns = Arrays.copyOf(turns, 2 * turnCount + 8);
      Arrays.setAll(turns, i -> i < turnCount ? turns[i] : new Turn());
    }
    Turn turn = turns[turnCount++];
    turn.event = event;
    turn.thread = thread;
    turn.action = next[thread];
    turn.lastEvent = lastEvents[thread];
    turn.ofMain = next[0];
    turn.threads = threads;
    turn.awaited = awaited;
    turn.firstLive = firstLive;
    turn.hasOutcome = hasOutcome;
    turn.waiters = waiters;
    turn.savedCount = savedCount;
    turn.numberedCount = numberedCount;
    return turn;
  }

  private boolean follow(int first) {
    for (int event = first; event < given; event = lastEvents[graph.thread(event)] + 1) {
      Turn turn = beginTurn(graph.thread(event), event);
      Action action = turn.action;
      if (!action.isEvent
          || action.shape != (graph.shape(event) & ~Hints.VALIDATES)
          || action.site != graph.site(event)
          || !bind(action, turn.thread, event)
          || !pass(turn, event)) {
        return false;
      }
    }
    return true;
  }

  /** Ties the action's variable and objects to the numbers that the graph has for them. */
  private boolean bind(Action action, int thread, int event) {
    Variable variable = action.variable;
    if (variable == null) {
      return true;
    }
    if (!enter(variable, action, thread)) {
      return false;
    }
    if (variable.location == NONE) {
      variable.assign(graph.locationOf(event));
      if (!isSame(variable, variable.value, graph.locationAt(event).initialValue())) {
        return false;
      }
    }
    return variable.location == graph.locationOf(event)
        && graph.chosen(event) == 0
        && isSame(variable, action.expected, graph.expected(event))
        && isSame(variable, action.operand, graph.operand(event));
  }

  private boolean isSame(Variable variable, long value, long inGraph) {
    if (!variable.holdsReferences || value == 0 || inGraph == 0) {
      return value == inGraph;
    }
    if (value < 0) {
      return false;
    }
    Name name = known.name(value);
    if (name.numberedIn != pass) {
      number(name, (int) inGraph);
    }
    return name.number == inGraph;
  }

  private @Nullable Ending addEvents(Search search) {
    int thread = graph.size() == 0 ? 0 : graph.thread(graph.size() - 1);
    while (true) {
      while (next[thread].isEvent) {
        Turn turn = beginTurn(thread, graph.size());
        if (graph.size() >= maxEvents
            || !keepsPair(turn)
            || !describe(turn.action, thread)
            || !addValidation(turn.action)) {
          return null;
        }
        int event = search.add(step);
        if (search.isAbandoned()) {
          return Ending.BLOCKED;
        } else if (search.racingAccess() != NONE || !pass(turn, event)) {
          return null;
        } else if (next[thread].kind == Kind.WAIT && mayBePostponed(thread)) {
          failedAtWait = true;
          return null;
        } else if (next[thread].kind == Kind.WAIT && search.isDeadEnd(lastEvents[thread])) {
          return endingOfDeadEnd(thread);
        }
      }
      while (firstLive < threads && next[firstLive].kind == Kind.END) {
        firstLive++;
      }
      thread = next[0].isEvent ? 0 : firstLive;
      while (thread < threads && !next[thread].isEvent) {
        thread++;
      }
      if (thread == threads) {
        return isConfirmationDue() ? null : endingOfStandstill();
      }
    }
  }

  /** Threads that are stuck for good are a failure, which is left to a run. */
  private @Nullable Ending endingOfStandstill() {
    if (waiters == 0) {
      return next[0].kind == Kind.END ? Ending.COMPLETE : null;
    }
    for (int thread = 0; thread < threads; thread++) {
      if (next[thread].kind == Kind.WAIT
          && !Waiting.isStuck(graph, thread, tryStart(thread), this::isInFailedTry)) {
        return Ending.BLOCKED;
      }
    }
    failedAtWait = true;
    return null;
  }

  /** After an older event, which threads have ended depends on how a run follows the graph. */
  private @Nullable Ending endingOfDeadEnd(int thread) {
    failedAtWait = lastEvents[thread] != graph.size() - 1 || isConfirmationDue();
    return failedAtWait ? null : Ending.BLOCKED;
  }

  /** Whether {@code WaitingInPlace} could take back a thread's failed try. */
  private boolean mayBePostponed(int thread) {
    return graph.eventAt(thread, tryStart(thread)) >= given;
  }

  private boolean isInFailedTry(int event) {
    int thread = graph.thread(event);
    return next[thread].kind == Kind.WAIT && graph.position(event) >= tryStart(thread);
  }

  private int tryStart(int waiter) {
    return graph.eventCount(waiter) - (int) next[waiter].operand;
  }

  /** Whether {@code Confirmations} lets a step be added without a refinement. */
  private boolean keepsPair(Turn turn) {
    int last = turn.lastEvent;
    if (last != graph.size() - 1
        && (graph.shape(last) & Hints.MAY_BE_CONFIRMED) != 0
        && Shape.mayWrite(turn.action.shape)) {
      return false;
    }
    return (turn.action.shape & Hints.CONFIRMS) != 0 || !isConfirmationDue();
  }

  /** Does to the step what {@code Validations} would. */
  private boolean addValidation(Action action) {
    if ((step.shape & Hints.RETRIES_UNLESS_EXPECTED) == 0
        || action.validation == Validation.NEVER) {
      return true;
    }
    int load = ValidationFacts.loadBefore(graph, step);
    if (load == NONE || action.validation == Validation.UNKNOWN) {
      return load == NONE;
    }
    step.shape |= Hints.VALIDATES;
    int change = ValidationFacts.firstChangeAfter(graph, load);
    step.failsForGood = change != NONE;
    for (int id = 0; step.failsForGood && id < threads; id++) {
      Action other = next[id];
      int last = lastEvents[id];
      if (id == step.thread || graph.causes(change, last)) {
        continue;
      }
      if (other.kind == Kind.END && graph.thread(last) != id) {
        // A thread with no events may not have been run yet.
        return false;
      }
      step.failsForGood =
          other.kind == Kind.END
              || (other.kind == Kind.AWAIT
                  && other.site <= step.thread
                  && step.thread <= other.operand);
    }
    return true;
  }

  private boolean isConfirmationDue() {
    int newest = graph.size() - 1;
    return newest != NONE
        && (graph.shape(newest) & Hints.MAY_BE_CONFIRMED) != 0
        && (graph.shape(newest) & Hints.confirmedOn(graph.valueRead(newest))) != 0;
  }

  private boolean describe(Action action, int thread) {
    step.reset(thread, action.shape, action.site).operand = action.operand;
    Variable variable = action.variable;
    if (variable == null) {
      return true;
    }
    if (!enter(variable, action, thread) || (variable.holdsReferences && variable.value < 0)) {
      return false;
    }
    step.expected = inGraph(variable, action.expected);
    step.operand = inGraph(variable, action.operand);
    if (variable.location == NONE) {
      variable.assign(
          graph.addLocation(variable.key, inGraph(variable, variable.value), variable.allowsRaces));
    }
    step.location = variable.location;
    return true;
  }

  private boolean enter(Variable variable, Action event, int thread) {
    if (variable.watched || !variable.isUsedIn(pass)) {
      aboutToChange(variable);
    }
    if (!variable.watched) {
      return true;
    }
    boolean writes = Shape.mayWrite(event.shape);
    variable.noteEvent(writes);
    return variable.isOrderedBefore(graph, thread, lastEvents[thread], writes);
  }

  private void aboutToChange(Variable variable) {
    if (savedCount == saved.length) {
      saved = Arrays.copyOf(saved, 2 * savedCount + 8);
      Arrays.setAll(saved, i -> i < savedCount ? saved[i] : new Variable.Saved());
    }
    saved[savedCount++].save(variable);
    variable.enter(pass);
  }

  /** Takes a thread past an event, and on to its next. */
  private boolean pass(Turn turn, int event) {
    Action action = turn.action;
    int thread = turn.thread;
    Variable variable = action.variable;
    turn.source = graph.source(event);
    turn.hasDetails =
        variable != null && (variable.holdsReferences || (action.shape & Shape.MAY_FAIL) != 0);
    if (turn.hasDetails) {
      turn.operand = graph.operand(event);
      turn.expected = graph.expected(event);
      turn.initialValue = graph.locationAt(event).initialValue();
    }
    long found = 0;
    int last = event;
    if (graph.isRead(event)) {
      found = fromGraph(Objects.requireNonNull(variable), graph.valueRead(event));
      last += graph.updates(event) ? 1 : 0;
    }
    lastEvents[thread] = last;
    return (action.child == null || start(action.child, event))
        && goOn(thread, action.after(found));
  }

  private boolean start(Action first, int event) {
    if (threads == next.length) {
      next = Arrays.copyOf(next, 2 * threads);
      lastEvents = Arrays.copyOf(lastEvents, 2 * threads);
    }
    lastEvents[threads] = event;
    return graph.otherThread(event) == threads && goOn(threads++, first);
  }

  /** Makes a thread's actions up to its next event, its end, or a wait. */
  private boolean goOn(int thread, @Nullable Action first) {
    if (first != null && first.isEvent) {
      next[thread] = first;
      return true;
    }
    return goOnWithoutEvents(thread, first);
  }

  private boolean goOnWithoutEvents(int thread, @Nullable Action first) {
    for (Action action = first; action != null; ) {
      next[thread] = action;
      Kind kind = action.kind;
      if (kind == Kind.END) {
        hasOutcome |= action.hasRecorded;
        return thread != awaited || thread == 0 || goOnWithoutEvents(0, next[0]);
      } else if (action.isEvent || (kind == Kind.AWAIT && mustWait(action))) {
        return true;
      } else if (kind == Kind.WAIT) {
        waiters++;
        return true;
      } else if (kind == Kind.READ || kind == Kind.WRITE) {
        action = access(action, thread);
      } else if (kind == Kind.UNKNOWN || !passesGuard(action, thread)) {
        stoppedAt = action;
        return false;
      } else {
        inEpilogue |= kind == Kind.EPILOGUE;
        action = action.after(0);
      }
    }
    return false;
  }

  private boolean passesGuard(Action action, int thread) {
    if (action.kind == Kind.REQUIRE_UNSHARED) {
      Variable variable = Objects.requireNonNull(action.variable);
      return !variable.isUsedIn(pass) || variable.isUnshared(thread);
    }
    if (action.kind == Kind.REQUIRE_PAST) {
      return ValidationFacts.followsItsPast(graph, lastEvents[thread]);
    }
    return action.kind != Kind.REQUIRE_ORDER || graph.everyCauseHappensBefore(lastEvents[thread]);
  }

  private boolean mustWait(Action wait) {
    for (awaited = Math.max(awaited, wait.site); awaited <= wait.operand; awaited++) {
      if (next[awaited].kind != Kind.END) {
        return true;
      }
    }
    awaited = 0;
    return false;
  }

  /** Makes an access that is no event, with the checks of {@code SilentAccesses}. */
  private @Nullable Action access(Action action, int thread) {
    Variable variable = Objects.requireNonNull(action.variable);
    boolean writes = action.kind == Kind.WRITE;
    int last = lastEvents[thread];
    aboutToChange(variable);
    if (inEpilogue && variable.location != NONE) {
      Location location = graph.location(variable.location);
      long newest = graph.valueOf(location, location.writeAt(location.writeCount()));
      variable.leaveGraph(fromGraph(variable, newest));
    } else if (!inEpilogue
        && (followsEvent(variable, writes)
            || !variable.isOrderedBefore(graph, thread, last, writes))) {
      return null;
    }
    Action after = action.after(variable.value);
    int epoch = last == NONE || graph.thread(last) != thread ? 1 : graph.position(last) + 2;
    if (writes) {
      variable.write(thread, epoch, action.operand);
    } else {
      variable.read(thread, epoch);
    }
    return after;
  }

  private static boolean followsEvent(Variable variable, boolean writes) {
    return variable.location != NONE && (writes || variable.hasWriteEvent);
  }

  private long fromGraph(Variable variable, long value) {
    return variable.holdsReferences && value != 0 ? nameIds[(int) value] : value;
  }

  private long inGraph(Variable variable, long value) {
    if (!variable.holdsReferences || value == 0) {
      return value;
    }
    Name name = known.name(value);
    if (name.numberedIn != pass) {
      number(name, graph.addObject());
    }
    return name.number;
  }

  private void number(Name name, int number) {
    if (number >= nameIds.length) {
      nameIds = Arrays.copyOf(nameIds, 2 * number);
    }
    nameIds[number] = name.id;
    if (numberedCount == numbered.length) {
      numbered = Arrays.copyOf(numbered, 2 * numberedCount + 8);
    }
    numbered[numberedCount++] = name;
    name.numberedIn = pass;
    name.number = number;
  }
}
