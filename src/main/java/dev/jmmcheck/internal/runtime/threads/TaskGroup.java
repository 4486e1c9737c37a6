package dev.jmmcheck.internal.runtime.threads;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import java.util.ArrayList;
import java.util.List;

/** Threads that one parent has started alike and on the same task, with only starts in between. */
public final class TaskGroup {
  public final Launch launch;
  public final ScenarioThread parent;
  public final List<ScenarioThread> members = new ArrayList<>();

  /** The position of the first start among the parent's events. */
  public final int firstStart;

  /** The same for its first join of a member, or NONE. */
  int firstJoin = NONE;

  int joins;

  /** Whether this run has shown that it matters which member is which. */
  boolean toldApart;

  /**
   * What a thread is started on, and how.
   *
   * @param method the name and descriptor of the task's method
   * @param way is equal for threads that are started and joined alike
   */
  public record Launch(Object task, String method, Object way) {}

  TaskGroup(Launch launch, ScenarioThread parent, int firstStart) {
    this.launch = launch;
    this.parent = parent;
    this.firstStart = firstStart;
  }

  public boolean isToldApart() {
    return toldApart;
  }

  public void tellApart() {
    toldApart = true;
  }

  /** Whether the parent has joined some members and not all. */
  public boolean isPartlyJoined() {
    return joins > 0 && joins < members.size();
  }
}
