package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.heap.Slot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the states that one thread goes through. A state is given by an earlier one and all that
 * the thread has read since. An <em>idle</em> iteration, which changes no local and nothing else
 * that the graph does not show, leads back to the state in which it began.
 */
public final class LocalStates {
  private static final int MAX_POINTS = 20_000;

  private static final int AT_HEAD = -1;
  private static final int AT_LOCK = -2;
  private static final int SILENT = -3;

  private final ScenarioThread thread;
  private final Graph graph;
  private final List<Point> points = new ArrayList<>();
  private final Map<Transition, Integer> states = new HashMap<>();
  private final Map<Integer, Visit> visits = new HashMap<>();
  private int state;
  private int position;
  private int hiddenChanges;
  private boolean quiet;
  private int lastLockTick = -1;

  /** The loop in which the thread is to stop before it next takes a lock, or -1. */
  public int stopsAtLock = -1;

  /** Whether it has once come to that lock in a new state, and so could not stop there. */
  public boolean passedLock;

  /**
   * A state after so many events.
   *
   * @param quiet whether no silent read lies between the last of them and the state
   */
  public record Point(int position, int state, boolean quiet) {}

  /**
   * An arrival at a loop's head.
   *
   * @param cycles how many of the idle iterations before it have closed a cycle
   * @param kept whether an iteration of this run of the loop has been kept from counting as idle
   */
  public record Visit(int state, List<Object> locks, int cycles, boolean kept) {}

  /** The scenario's objects must not be asked for a hash code. */
  private record Identity(@Nullable Object object) {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity that && that.object == object;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  private record Transition(
      int from, int hiddenChanges, int site, long what, long value, @Nullable Object detail) {}

  public LocalStates(ScenarioThread thread, Graph graph) {
    this.thread = thread;
    this.graph = graph;
    position = thread.position;
    hiddenChanges = thread.hiddenChangeCount;
  }

  /** Whether it has stopped following the thread, to save memory. */
  public boolean isFull() {
    return points.size() >= MAX_POINTS;
  }

  /** In order, up to where the thread stands. */
  public List<Point> points() {
    catchUp();
    return points;
  }

  /** The arrival at this tick, if it was followed. */
  public @Nullable Visit visitAt(int tick) {
    return visits.get(tick);
  }

  public void noteVisit(Visit visit) {
    visits.put(thread.tick, visit);
  }

  /** Follows the thread to a loop's head, and returns its state there. */
  public int arrive(int site) {
    catchUp();
    step(AT_HEAD, site, 0, null);
    return state;
  }

  /** The same after an idle iteration. */
  public void returnTo(Visit visit) {
    catchUp();
    state = visit.state;
    hiddenChanges = thread.hiddenChangeCount;
    points.add(new Point(position, state, quiet));
  }

  /** Follows the thread to where it takes a lock or a semaphore's permit. */
  public void arriveAtLock() {
    catchUp();
    lastLockTick = thread.tick;
    step(AT_LOCK, 0, 0, null);
  }

  public boolean hasLockedSince(int tick) {
    return lastLockTick >= tick;
  }

  public void readSilently(Slot slot) {
    catchUp();
    quiet = false;
    // Some state has no value that the engine can see.
    long write = slot.writer == thread.id ? 0 : (long) slot.writer << 32 | slot.writeEpoch;
    boolean reference = slot.field.type == ValueType.REFERENCE;
    Object detail = reference ? List.of(slot, new Identity(slot.reference())) : slot;
    step(SILENT, write, reference ? 0 : slot.bits(), detail);
  }

  private void catchUp() {
    // A failed try may have been taken back.
    while (!points.isEmpty() && points.get(points.size() - 1).position > thread.position) {
      points.remove(points.size() - 1);
    }
    position = Math.min(position, thread.position);
    while (position < thread.position) {
      int event = graph.eventAt(thread.id, position);
      boolean reads = graph.isRead(event);
      position += reads && graph.updates(event) ? 2 : 1;
      quiet = true;
      long what = (long) graph.locationOf(event) << 32 | graph.chosen(event);
      step(
          graph.site(event),
          what,
          reads ? graph.valueRead(event) : graph.operand(event),
          graph.kind(event));
    }
  }

  private void step(int site, long what, long value, @Nullable Object detail) {
    if (!isFull()) {
      int changes = thread.hiddenChangeCount - hiddenChanges;
      hiddenChanges = thread.hiddenChangeCount;
      var transition = new Transition(state, changes, site, what, value, detail);
      state =
          Objects.requireNonNullElse(
              states.putIfAbsent(transition, states.size() + 1), states.size());
      points.add(new Point(position, state, quiet));
    }
  }

  /** Is called before each change that the graph does not show, to keep it in its place. */
  void beforeHiddenChange() {
    catchUp();
  }
}
