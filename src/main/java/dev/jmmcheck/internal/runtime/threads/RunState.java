package dev.jmmcheck.internal.runtime.threads;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.search.Exploration;
import java.util.Arrays;

/** Where one run stands: the graph that it follows, its threads, and the one that is running. */
@SuppressWarnings("NullAway.Init") // The graph and the exploration are set by each run.
public final class RunState {
  public final TaskGroups groups = new TaskGroups(this);

  private Exploration exploration;
  private Graph graph;
  private Script script = Script.UNSCRIPTED;
  private ScenarioThread[] threads = {new ScenarioThread(0)};
  private int threadLimit = 1;
  private ScenarioThread current = threads[0];
  private int givenEvents;
  private int eventsToFollow;
  private boolean cyclic;

  /** Begins a run in which only the main thread exists. */
  public void begin(Exploration newExploration, Script newScript) {
    exploration = newExploration;
    graph = newExploration.graph();
    script = newScript;
    cyclic = graph.futureReads().count() > 0 || newScript.addsFutureReads();
    givenEvents = graph.size();
    eventsToFollow = givenEvents;
    for (int id = 0; id < threadLimit; id++) {
      threads[id].retire();
    }
    groups.reset();
    threadLimit = 1;
    reserve(graph.threadLimit());
    current = threads[0];
    current.begin(null, null, NONE);
  }

  public Exploration exploration() {
    return exploration;
  }

  public Graph graph() {
    return graph;
  }

  public Script script() {
    return script;
  }

  /** Whether some read of this run comes before its write. */
  public boolean isCyclic() {
    return cyclic;
  }

  /** Frees the code that runs after the run's end from its script. */
  public void dropScript() {
    script = Script.UNSCRIPTED;
  }

  public ScenarioThread current() {
    return current;
  }

  public void setCurrent(ScenarioThread thread) {
    current = thread;
  }

  public ScenarioThread thread(int id) {
    return threads[id];
  }

  /** One more than the highest number of a thread. */
  public int threadLimit() {
    return threadLimit;
  }

  /** Makes a child of the current thread, which runs when the scheduler picks it. */
  public ScenarioThread startThread(int id, Runnable task, int startEvent) {
    reserve(id + 1);
    threads[id].begin(current, task, startEvent);
    return threads[id];
  }

  /** How many events the graph had when the run began. */
  public int givenEvents() {
    return givenEvents;
  }

  /** Whether some of those events have not run yet. */
  public boolean isFollowing() {
    return eventsToFollow > 0;
  }

  public void noteFollowed(int events) {
    eventsToFollow -= events;
  }

  public boolean hasRun(int event) {
    return threads[graph.thread(event)].position > graph.position(event);
  }

  /** Sums up what the threads have written between their events, to compare two runs. */
  public long digest() {
    long digest = 0;
    for (int id = 0; id < threadLimit; id++) {
      digest = 31 * digest + (threads[id].state == State.UNUSED ? 0 : threads[id].digest);
    }
    return digest;
  }

  private void reserve(int limit) {
    if (limit > threads.length) {
      int known = threads.length;
      threads = Arrays.copyOf(threads, 2 * limit);
      for (int id = known; id < threads.length; id++) {
        threads[id] = new ScenarioThread(id);
      }
    }
    threadLimit = Math.max(threadLimit, limit);
  }
}
