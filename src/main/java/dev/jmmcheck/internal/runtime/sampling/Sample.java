package dev.jmmcheck.internal.runtime.sampling;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.reduction.Span;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.search.Exploration;
import dev.jmmcheck.internal.search.ForwardGraph;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs the scenario once, and lets {@link Decisions} pick each step. Every thread stops before each
 * of its events, so that all that could come next is known.
 */
@SuppressWarnings("ReferenceEquality") // There is one object for each thread.
final class Sample extends Script implements Exploration {
  /** What an event and a switch of threads cost, in units of {@link Work}. */
  private static final int EVENT_COST = 3;

  private static final int SWITCH_COST = 12;

  private final RunState run;
  private final Decisions decisions;
  private final ForwardGraph forward;
  private final List<Turn> turns = new ArrayList<>();
  private final List<ScenarioThread> ready = new ArrayList<>();
  private @Nullable ScenarioThread turn;
  private int option;

  Sample(RunState run, Consistency consistency, Decisions decisions) {
    this.run = run;
    this.decisions = decisions;
    forward =
        new ForwardGraph(
            consistency, (count, ofAccess) -> option = decisions.choose(count, ofAccess));
  }

  List<Turn> turns() {
    return turns;
  }

  long work() {
    return EVENT_COST * Work.ofRun(graph()) + (long) SWITCH_COST * switchesIn(turns);
  }

  static int switchesIn(List<Turn> turns) {
    int switches = 0;
    for (int i = 1; i < turns.size(); i++) {
      switches += turns.get(i).thread() == turns.get(i - 1).thread() ? 0 : 1;
    }
    return switches;
  }

  @Override
  public Graph graph() {
    return forward.graph();
  }

  @Override
  public int add(Step step) {
    turn = null;
    option = 0;
    int event = forward.add(step);
    turns.add(new Turn(step.thread, option, event));
    return event;
  }

  @Override
  public void retract(int firstEvent) {
    forward.retract(firstEvent);
    for (int i = turns.size() - 1; i >= 0 && turns.get(i).event() >= firstEvent; i--) {
      turns.set(i, new Turn(turns.get(i).thread(), turns.get(i).option(), NONE));
    }
  }

  @Override
  public int racingAccess() {
    return forward.racingAccess();
  }

  @Override
  public boolean isDeadEnd(int lastEvent) {
    return false;
  }

  @Override
  public boolean isSearch() {
    return true;
  }

  @Override
  public boolean retriesInRun() {
    return true;
  }

  @Override
  public void awaitsTurn(ScenarioThread thread, LinkedSite site) {
    if (thread.position == 0) {
      decisions.meet(thread);
    }
  }

  @Override
  public boolean isTurnOf(ScenarioThread thread) {
    return thread == turn;
  }

  @Override
  public @Nullable ScenarioThread giveTurn() {
    ready.clear();
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      if (mayRetry(thread) && hasNews(thread)) {
        // It runs up to the first event of its next try, which then waits for a turn.
        return thread;
      } else if (thread.state == State.NEEDS_TURN && !thread.nextStep.waits()) {
        ready.add(thread);
      }
    }
    if (!ready.isEmpty()) {
      turn = decisions.pick(ready);
      return turn;
    }
    return atStandstill();
  }

  /** Brings each thread that is left to where the search would leave it, to be judged alike. */
  private @Nullable ScenarioThread atStandstill() {
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      if (mayRetry(thread) && !Waiting.isStuck(graph(), id, thread.tryStart, this::inFailedTry)) {
        return thread;
      }
    }
    for (int id = 0; id < run.threadLimit(); id++) {
      if (run.thread(id).state == State.NEEDS_TURN) {
        turn = run.thread(id);
        return turn;
      }
    }
    return null;
  }

  private static boolean mayRetry(ScenarioThread thread) {
    return thread.state == State.WAITING && thread.mayRetry;
  }

  /** A lock that comes and goes is no news, or two threads that poll under it would never rest. */
  private boolean hasNews(ScenarioThread thread) {
    Graph graph = graph();
    for (int position = thread.tryStart; position < thread.position; position++) {
      int event = graph.eventAt(thread.id, position);
      if (graph.isRead(event)
          && (graph.shape(event) & Shape.BLOCKING) == 0
          && !isWrittenInCycleOf(thread, graph.locationOf(event))) {
        Location location = graph.locationAt(event);
        int newest = location.writeAt(location.writeCount());
        if (graph.valueOf(location, newest) != graph.valueRead(event) && !inFailedTry(newest)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isWrittenInCycleOf(ScenarioThread thread, int location) {
    Graph graph = graph();
    return thread.isInCycle()
        && new Span(thread.id, thread.tryStart, thread.position)
            .events(graph)
            .anyMatch(event -> graph.isWrite(event) && graph.locationOf(event) == location);
  }

  private boolean inFailedTry(int event) {
    ScenarioThread thread = run.thread(graph().thread(event));
    return thread.state == State.WAITING && graph().position(event) >= thread.tryStart;
  }
}
