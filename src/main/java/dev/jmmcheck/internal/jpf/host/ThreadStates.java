package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.Waiting;
import java.util.ArrayList;
import java.util.List;

/**
 * What each thread waits for. Threads run, one after another, until each stands before a read or
 * cannot go on. Only then is there a choice, and the graph then decides the whole state.
 */
public final class ThreadStates {
  private final Graph graph;
  private final UndoLog undoLog;
  private final List<State> threads = new ArrayList<>();

  private enum Phase {
    RUNNING,
    BEFORE_READ,
    JOINING,
    /** After a try that only read. */
    WAITING,
    /** After a try that wrote what was there already. */
    WAITING_AFTER_WRITE,
    ENDED
  }

  /** {@code tryStart} is the position of the first event of a waiting thread's failed try. */
  private record State(Phase phase, int tryStart, List<Integer> children) {}

  ThreadStates(Graph graph, UndoLog undoLog) {
    this.graph = graph;
    this.undoLog = undoLog;
    threads.add(new State(Phase.RUNNING, 0, List.of()));
  }

  /**
   * The first call suspends the thread before its read. The second, once it is scheduled, returns
   * true.
   */
  public boolean isScheduledToRead(int thread) {
    if (threads.get(thread).phase == Phase.BEFORE_READ) {
      return true;
    }
    enter(thread, Phase.BEFORE_READ);
    return false;
  }

  public void finishRead(int thread) {
    enter(thread, Phase.RUNNING);
  }

  void waitForEver(int thread, int tryStart, boolean wrote) {
    Phase phase = wrote ? Phase.WAITING_AFTER_WRITE : Phase.WAITING;
    set(thread, new State(phase, tryStart, threads.get(thread).children));
  }

  void end(int thread) {
    enter(thread, Phase.ENDED);
  }

  /** A thread that can go on with no choice to make, or -1. */
  public int running() {
    for (int thread = 0; thread < threads.size(); thread++) {
      Phase phase = threads.get(thread).phase;
      if (phase == Phase.RUNNING || (phase == Phase.JOINING && childrenHaveEnded(thread))) {
        return thread;
      }
    }
    return -1;
  }

  public List<Integer> beforeRead() {
    return threadsIn(Phase.BEFORE_READ);
  }

  public List<Integer> waiting() {
    List<Integer> waiting = threadsIn(Phase.WAITING);
    waiting.addAll(threadsIn(Phase.WAITING_AFTER_WRITE));
    waiting.sort(null);
    return waiting;
  }

  /**
   * Whether a waiting thread's failed try read a write that has been overwritten. Such a graph
   * leads to no complete execution and to no livelock, so it is dropped.
   *
   * <p>A try that only read is also explored at a later point, where its races are found. A try
   * that wrote is not, so its graph is dropped only once no other thread can run.
   */
  public boolean hasStaleWait() {
    boolean othersGoOn = running() >= 0 || !beforeRead().isEmpty();
    for (int thread = 0; thread < threads.size(); thread++) {
      State state = threads.get(thread);
      boolean decided =
          state.phase == Phase.WAITING || (state.phase == Phase.WAITING_AFTER_WRITE && !othersGoOn);
      if (decided && !Waiting.isStuck(graph, thread, state.tryStart)) {
        return true;
      }
    }
    return false;
  }

  /** The children that have ended, and that their parents have not joined. */
  List<Integer> unjoined() {
    return threads.stream()
        .flatMap(state -> state.children.stream())
        .filter(child -> threads.get(child).phase == Phase.ENDED)
        .sorted()
        .toList();
  }

  public boolean mainHasEnded() {
    return threads.get(0).phase == Phase.ENDED;
  }

  void start(int parent, int child) {
    undoLog.add(threads, new State(Phase.RUNNING, 0, List.of()));
    List<Integer> children = new ArrayList<>(threads.get(parent).children);
    children.add(child);
    set(parent, new State(Phase.RUNNING, 0, children));
  }

  boolean childrenHaveEnded(int parent) {
    for (int child : threads.get(parent).children) {
      if (threads.get(child).phase != Phase.ENDED) {
        return false;
      }
    }
    return true;
  }

  void awaitChildren(int parent) {
    enter(parent, Phase.JOINING);
  }

  List<Integer> takeChildren(int parent) {
    List<Integer> children = threads.get(parent).children;
    set(parent, new State(Phase.RUNNING, 0, List.of()));
    return children;
  }

  private List<Integer> threadsIn(Phase phase) {
    List<Integer> found = new ArrayList<>();
    for (int thread = 0; thread < threads.size(); thread++) {
      if (threads.get(thread).phase == phase) {
        found.add(thread);
      }
    }
    return found;
  }

  private void enter(int thread, Phase phase) {
    set(thread, new State(phase, 0, threads.get(thread).children));
  }

  private void set(int thread, State state) {
    State old = threads.set(thread, state);
    undoLog.onUndo(() -> threads.set(thread, old));
  }
}
