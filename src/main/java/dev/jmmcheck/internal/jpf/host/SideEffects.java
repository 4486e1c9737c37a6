package dev.jmmcheck.internal.jpf.host;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a thread has, since a given time, changed an object that it did not allocate since
 * then. A loop iteration with no such side effect is a failed try.
 */
public final class SideEffects {
  /** The owner of state that is in no object, such as the set of threads and the outcomes. */
  static final int GLOBAL_STATE = 0;

  private final UndoLog undoLog;
  private final Map<Integer, Allocation> allocations = new HashMap<>();
  private final Map<Integer, Change> latest = new HashMap<>();
  private final Map<Integer, Change> latestRewrites = new HashMap<>();
  private long clock;

  private record Allocation(int thread, long time) {}

  /** A write; {@code allocated} is when this thread allocated the object, or 0 if another did. */
  private record Change(long time, long allocated, @Nullable Change earlier) {}

  SideEffects(UndoLog undoLog) {
    this.undoLog = undoLog;
  }

  /** A time later than all so far. */
  public long now() {
    return ++clock;
  }

  public void noteAllocation(int thread, int owner) {
    undoLog.put(allocations, owner, new Allocation(thread, now()));
  }

  public boolean allocatedSince(int thread, int owner, long time) {
    return allocationTime(thread, owner) > time;
  }

  private long allocationTime(int thread, int owner) {
    Allocation allocation = allocations.get(owner);
    return allocation != null && allocation.thread == thread ? allocation.time : 0;
  }

  public void note(int thread, int owner) {
    note(latest, thread, owner);
  }

  /** Notes a write of the value that was there, which changes nothing but can still race. */
  void noteRewrite(int thread, int owner) {
    note(latestRewrites, thread, owner);
  }

  private void note(Map<Integer, Change> byThread, int thread, int owner) {
    long allocated = allocationTime(thread, owner);
    // Whenever an earlier write to a younger object is a side effect, this write is one too.
    Change earlier = byThread.get(thread);
    while (earlier != null && earlier.allocated >= allocated) {
      earlier = earlier.earlier;
    }
    undoLog.put(byThread, thread, new Change(now(), allocated, earlier));
  }

  boolean anySince(int thread, long time) {
    return anySince(latest.get(thread), time);
  }

  boolean anyRewriteSince(int thread, long time) {
    return anySince(latestRewrites.get(thread), time);
  }

  private static boolean anySince(@Nullable Change newest, long time) {
    for (Change change = newest; change != null && change.time > time; change = change.earlier) {
      if (change.allocated < time) {
        return true;
      }
    }
    return false;
  }
}
