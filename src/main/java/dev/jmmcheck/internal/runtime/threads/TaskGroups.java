package dev.jmmcheck.internal.runtime.threads;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.heap.Slot.SilentRead;
import dev.jmmcheck.internal.runtime.threads.ThreadState.Moment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link TaskGroup}s of one run, and what tells their members apart. The parent starts and
 * joins them one by one, so whatever it does in between is ordered with some members and not with
 * others.
 */
@SuppressWarnings("ReferenceEquality") // There is one object for each thread.
public final class TaskGroups {
  private final RunState run;
  private final List<TaskGroup> groups = new ArrayList<>();
  private final BitSet identified = new BitSet();
  private @Nullable TaskGroup[] byThread = new TaskGroup[0];

  TaskGroups(RunState run) {
    this.run = run;
  }

  void reset() {
    if (any()) {
      groups.clear();
      identified.clear();
      Arrays.fill(byThread, null);
    }
  }

  public boolean any() {
    return !groups.isEmpty();
  }

  public List<TaskGroup> all() {
    return groups;
  }

  public @Nullable TaskGroup of(ScenarioThread thread) {
    return thread.id < byThread.length ? byThread[thread.id] : null;
  }

  /** Whether a thread that the current one starts now would begin as the members have. */
  public boolean isOpen(TaskGroup group) {
    return group.parent == run.current() && hasDoneOnly(EventKind.START, group, group.firstStart);
  }

  /** Adds a thread that has just been started to a group, or to a new one. */
  public void add(ScenarioThread thread, @Nullable TaskGroup known, TaskGroup.Launch launch) {
    TaskGroup group = known;
    if (group == null) {
      group = new TaskGroup(launch, run.current(), run.graph().position(thread.startEvent));
      groups.add(group);
    }
    if (thread.id >= byThread.length) {
      byThread = Arrays.copyOf(byThread, 2 * thread.id);
    }
    byThread[thread.id] = group;
    group.members.add(thread);
  }

  /** Notes that something depends on which thread this is, and so on which its ancestors are. */
  public void noteIdentityOf(ScenarioThread thread) {
    for (ScenarioThread next = thread; next != null && any(); next = next.parent) {
      TaskGroup group = of(next);
      if (group != null) {
        group.tellApart();
        identified.set(next.id);
      }
    }
  }

  public boolean hasShownIdentity(ScenarioThread thread) {
    return identified.get(thread.id);
  }

  /** Precedes the event by which the current thread joins another. */
  public void noteJoinOf(ScenarioThread thread) {
    TaskGroup group = of(thread);
    if (group == null) {
      return;
    }
    if (group.parent != run.current()) {
      group.tellApart();
    } else if (!thread.wasJoined) {
      if (group.joins++ == 0) {
        group.firstJoin = group.parent.position;
      }
      group.toldApart |= !hasDoneOnly(EventKind.JOIN, group, group.firstJoin);
    }
  }

  /** Whether the parent of a partly joined group has gone on to something else. */
  public boolean hasLeftJoins(TaskGroup group) {
    return group.parent.state == ScenarioThread.State.DONE
        || !hasDoneOnly(EventKind.JOIN, group, group.firstJoin);
  }

  /** Is shown each access before it is checked against the silent ones of its location. */
  public void noteAccess(Slot slot, boolean writes) {
    if (!any()) {
      return;
    }
    // A thread looks at its own kind as it ends.
    boolean ofOwnKind =
        slot.shadow.object == run.current().threadObject
            && slot.field.name.equals("java.lang.Thread.virtual");
    if (slot.writer != NONE && !ofOwnKind) {
      noteConflict(slot.writer, slot.writeEpoch);
    }
    for (SilentRead read = writes ? slot.reads : null; read != null; read = read.next) {
      noteConflict(read.thread, read.epoch);
    }
  }

  /**
   * Notes that the current thread's step must be ordered after what another has done in an epoch,
   * with no event. If only a member's start or join orders them, a mirror image may lack that
   * order.
   */
  public void noteConflict(int thread, int epoch) {
    ScenarioThread self = run.current();
    Graph graph = run.graph();
    if (!any() || thread == self.id) {
      return;
    }
    int known = graph.happenedCount(self.lastEvent, thread);
    if (known < epoch) {
      return;
    }
    int last = known <= graph.eventCount(thread) ? graph.eventAt(thread, known - 1) : NONE;
    if (last != NONE && graph.kind(last) == EventKind.START) {
      TaskGroup started = of(run.thread(graph.otherThread(last)));
      if (started != null && epoch > started.firstStart + 1) {
        started.tellApart();
      }
    }
    for (TaskGroup group : groups) {
      if (group.parent == self && group.isPartlyJoined()) {
        int beforeJoins = graph.eventAt(self.id, group.firstJoin - 1);
        group.toldApart |= graph.happenedCount(beforeJoins, thread) < epoch;
      }
    }
  }

  /** Whether from a position on the parent has made only such events, and let no time pass. */
  private boolean hasDoneOnly(EventKind kind, TaskGroup group, int from) {
    ScenarioThread parent = group.parent;
    Graph graph = run.graph();
    for (int position = from; position < parent.position; position++) {
      if (graph.kind(graph.eventAt(parent.id, position)) != kind) {
        return false;
      }
    }
    List<Moment> moments = parent.threadState == null ? List.of() : parent.threadState.moments;
    return moments.isEmpty() || moments.get(moments.size() - 1).epoch() <= from + 1;
  }
}
