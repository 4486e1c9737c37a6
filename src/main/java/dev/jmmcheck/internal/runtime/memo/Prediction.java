package dev.jmmcheck.internal.runtime.memo;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.runtime.memo.Action.Kind;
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

  /** Counts the predictions, since each numbers the objects anew. */
  private long round;

  private boolean inEpilogue;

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

  /** A step of a thread, and the state just before it. */
  @SuppressWarnings("NullAway.Init") // Each is set before it is read.
  private static final class Turn {
    int event;
    int thread;

    /** What the event reads. It is no event if a later prediction may not keep the step. */
    int source;

    Action action;
    int lastEvent;
    Action ofMain;
    int threads;
    int awaited;
    int firstLive;
    boolean hasOutcome;
    int savedCount;
  }

  Prediction(KnownRuns known, int maxEvents) {
    this.known = known;
    this.maxEvents = maxEvents;
  }

  /** Extends the search's graph to a complete execution, or else leaves it as it was. */
  boolean complete(Search search) {
    graph = search.graph();
    round++;
    inEpilogue = false;
    int given = graph.size();
    int first = pass == known.lastPass() && turnCount > 0 ? goBack(given) : begin();
    if (first == NONE || !follow(first, given) || !extend(search)) {
      if (graph.size() > given) {
        search.retract(given);
      }
      return false;
    }
    for (int event = search.changedEvent(); event < graph.size(); event++) {
      if (lastEvents[graph.thread(event)] == event) {
        search.noteEndOfThread(event);
      }
    }
    return true;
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
    turnCount = 0;
    savedCount = 0;
    lastEvents[0] = NONE;
    return goOn(0, known.root()) ? 0 : NONE;
  }

  /**
   * Undoes the steps from the first that the graph does not share, and returns its event. The last
   * is never kept, since it may be unfinished, and the epilogue that follows it reads the graph.
   */
  private int goBack(int given) {
    int kept = 0;
    while (kept < turnCount - 1 && isShared(turns[kept], given)) {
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
    while (savedCount > first.savedCount) {
      saved[--savedCount].restore();
    }
    return first.event;
  }

  /** After the same events, a thread's next is the same if it has the same source. */
  private boolean isShared(Turn turn, int given) {
    return turn.event < given
        && graph.thread(turn.event) == turn.thread
        && graph.source(turn.event) == turn.source;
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
    turn.savedCount = savedCount;
    return turn;
  }

  private boolean follow(int first, int given) {
    for (int event = first; event < given; event = lastEvents[graph.thread(event)] + 1) {
      Turn turn = beginTurn(graph.thread(event), event);
      Action action = turn.action;
      if (!action.isEvent
          || action.shape != graph.shape(event)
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
      variable.location = graph.locationOf(event);
      if (!isSame(variable, variable.value, graph.locationAt(event).initialValue())) {
        return false;
      }
    }
    return variable.location == graph.locationOf(event)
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
    if (name.numberedIn != round) {
      number(name, (int) inGraph);
    }
    return name.number == inGraph;
  }

  private boolean extend(Search search) {
    int thread = graph.size() == 0 ? 0 : graph.thread(graph.size() - 1);
    while (true) {
      while (next[thread].isEvent) {
        Turn turn = beginTurn(thread, graph.size());
        if (graph.size() >= maxEvents
            || !describe(turn.action, thread)
            || !pass(turn, search.add(step))
            || search.racingAccess() != NONE) {
          return false;
        }
      }
      while (firstLive < threads && next[firstLive].kind == Kind.END) {
        firstLive++;
      }
      // Only the main thread ever waits.
      thread = next[0].isEvent ? 0 : firstLive;
      if (thread == threads) {
        return next[0].kind == Kind.END;
      }
    }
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
    step.operand = inGraph(variable, action.operand);
    if (variable.location == NONE) {
      variable.location =
          graph.addLocation(variable.key, inGraph(variable, variable.value), variable.allowsRaces);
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
    variable.hasWriteEvent |= writes;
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
    // Two graphs that begin alike may still number their objects differently.
    boolean hasObjects = action.variable != null && action.variable.holdsReferences;
    turn.source = hasObjects ? Step.UNKNOWN : graph.source(event);
    long found = 0;
    int last = event;
    if (graph.isRead(event)) {
      found = fromGraph(Objects.requireNonNull(action.variable), graph.valueRead(event));
      last += graph.isUpdate(event) ? 1 : 0;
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
      } else if (kind == Kind.READ || kind == Kind.WRITE) {
        action = access(action, thread);
      } else {
        inEpilogue |= kind == Kind.EPILOGUE;
        action = action.after(0);
      }
    }
    return false;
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
      variable.value = fromGraph(variable, newest);
      variable.location = NONE;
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
    if (name.numberedIn != round) {
      number(name, graph.addObject());
    }
    return name.number;
  }

  private void number(Name name, int number) {
    if (number >= nameIds.length) {
      nameIds = Arrays.copyOf(nameIds, 2 * number);
    }
    nameIds[number] = name.id;
    name.numberedIn = round;
    name.number = number;
  }
}
