package dev.jmmcheck.internal.runtime.memo;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.runtime.memo.Action.Kind;
import dev.jmmcheck.internal.search.Exploration;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Does to a graph what a run would, with the {@link KnownRuns} in place of the threads. New events
 * come in the order of {@code FixedOrder}. Each method that returns a boolean gives false if the
 * known runs do not tell what happens.
 */
@SuppressWarnings("NullAway.Init") // The graph is set by each prediction.
final class Prediction {
  private final KnownRuns known;
  private final int maxEvents;
  private final Step step = new Step();
  private Graph graph;
  private long pass;
  private boolean inEpilogue;

  // By thread.
  private Action[] next = new Action[8];
  private int[] lastEvents = new int[8];
  private int threads;

  /** The threads from the main one's current wait up to this one have ended. */
  private int awaited;

  /** The id of each object's name, by its number in the graph. */
  private long[] nameIds = new long[16];

  Prediction(KnownRuns known, int maxEvents) {
    this.known = known;
    this.maxEvents = maxEvents;
  }

  /** Extends the graph to a complete execution, or else leaves it as it was. */
  boolean complete(Exploration exploration) {
    graph = exploration.graph();
    pass = known.nextPass();
    inEpilogue = false;
    threads = 1;
    awaited = 0;
    lastEvents[0] = NONE;
    int given = graph.size();
    if (!goOn(0, known.root()) || !follow(given)) {
      return false;
    }
    if (!extend(exploration)) {
      if (graph.size() > given) {
        exploration.retract(given);
      }
      return false;
    }
    for (int thread = 0; thread < threads; thread++) {
      if (graph.eventCount(thread) > 0) {
        exploration.noteEndOfThread(lastEvents[thread]);
      }
    }
    return true;
  }

  /** What the threads of the last complete prediction have recorded, joined as a run joins it. */
  @Nullable String outcome() {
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

  private boolean follow(int given) {
    for (int event = 0; event < given; event = lastEvents[graph.thread(event)] + 1) {
      int thread = graph.thread(event);
      Action action = next[thread];
      if (!action.isEvent()
          || action.shape != graph.shape(event)
          || action.site != graph.site(event)
          || !bind(action, thread, event)
          || !pass(action, thread, event)) {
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
    if (name.numberedIn != pass) {
      number(name, (int) inGraph);
    }
    return name.number == inGraph;
  }

  private boolean extend(Exploration exploration) {
    int thread = graph.size() == 0 ? 0 : graph.thread(graph.size() - 1);
    int firstLive = 1;
    while (true) {
      while (next[thread].isEvent()) {
        Action action = next[thread];
        if (graph.size() >= maxEvents
            || !describe(action, thread)
            || !pass(action, thread, exploration.add(step))
            || exploration.racingAccess() != NONE) {
          return false;
        }
      }
      while (firstLive < threads && next[firstLive].kind == Kind.END) {
        firstLive++;
      }
      // Only the main thread ever waits.
      thread = next[0].isEvent() ? 0 : firstLive;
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
    variable.enter(pass);
    if (!variable.watched) {
      return true;
    }
    boolean writes = Shape.mayWrite(event.shape);
    variable.hasWriteEvent |= writes;
    return variable.isOrderedBefore(graph, thread, lastEvents[thread], writes);
  }

  /** Takes a thread past an event, and on to its next. */
  private boolean pass(Action action, int thread, int event) {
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
    if (first != null && first.isEvent()) {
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
        return thread != awaited || thread == 0 || goOnWithoutEvents(0, next[0]);
      } else if (action.isEvent() || (kind == Kind.AWAIT && mustWait(action))) {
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
    variable.enter(pass);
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
    name.numberedIn = pass;
    name.number = number;
  }
}
