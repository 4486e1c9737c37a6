package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Tasks;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.TaskGroup;
import dev.jmmcheck.internal.runtime.threads.TaskGroup.Launch;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Has threads that run the same task searched as {@link SymmetricCopies} are.
 *
 * <p><b>Skips:</b> every execution that differs from an explored one only by a permutation of the
 * members of a {@link TaskGroup}.
 *
 * <p><b>Sound because:</b> the members run the same code on the same values. Their parent starts
 * them with no other event in between, and joins all or none in the same way, so every other event
 * is ordered alike with each of them.
 *
 * <p><b>Guard:</b> {@code TaskGroups} notes what tells members apart: whatever reveals a copy's
 * identity, an outcome that one records, a join by another thread or of only some, and a silent
 * access that only a start or a join of one member orders. Such a run starts the search again, with
 * no groups of that task's class. Plain threads have none once any state of a thread is modelled.
 */
@SuppressWarnings("ReferenceEquality") // There is one object for each thread.
public final class SameTasks {
  /** With any of these, one thread can look at another or act on it. */
  private static final List<Feature> THREAD_STATE =
      List.of(
          Feature.INTERRUPTS,
          Feature.ENDS,
          Feature.STARTS,
          Feature.THREAD_MONITORS,
          Feature.THREAD_LIST,
          Feature.THREAD_CHANGES,
          Feature.PERMITS);

  private final RunState run;
  private final SymmetricCopies copies;
  private final OnDemandFeatures features;
  private final Tasks tasks;
  private final boolean enabled;
  private final Set<Class<?>> toldApart = new HashSet<>();

  /** Is kept once it is asked whether the reduction, which is off, would help. */
  private @Nullable Set<Class<?>> repeated;

  /** How a thread is started that the scenario has an object of. */
  private record Plain(boolean daemon, Class<?> type) {}

  public SameTasks(
      Linker linker,
      RunState run,
      SymmetricCopies copies,
      OnDemandFeatures features,
      boolean enabled) {
    this.run = run;
    this.copies = copies;
    this.features = features;
    this.enabled = enabled;
    tasks = new Tasks(linker);
  }

  /** Has the runs from now on find out whether the reduction {@link #wouldHelp}. */
  public void beginTrial() {
    if (!enabled) {
      repeated = new HashSet<>();
    }
  }

  public boolean wouldHelp() {
    return repeated != null && !toldApart.containsAll(repeated);
  }

  /** Whether threads that the scenario can refer to may be copies. */
  public boolean coversThreadObjects() {
    return isLooking() && THREAD_STATE.stream().noneMatch(features::isModelled);
  }

  public boolean isOn() {
    return enabled && copies.areAllowed();
  }

  /** What a task of {@code Threads.run} is compared by, or null if it is not. */
  public @Nullable Launch launchOfTask(Runnable task) {
    return isLooking() ? new Launch(task, Tasks.RUN, Runnable.class) : null;
  }

  /** The same for a thread of the scenario's own. */
  public @Nullable Launch launchOfThread(Object thread, boolean daemon) {
    return coversThreadObjects()
        ? new Launch(tasks.taskOf(thread), Tasks.RUN, new Plain(daemon, thread.getClass()))
        : null;
  }

  public boolean areSame(Launch first, Launch second) {
    return first.way().equals(second.way())
        && first.method().equals(second.method())
        && tasks.areSame(first.task(), second.task(), first.method());
  }

  /** Notes, in a trial, a task that a pool is given for the second time. */
  public void noteRepeated(Launch launch) {
    if (repeated != null) {
      repeated.add(launch.task().getClass());
    }
  }

  /** The group that a thread joins if the current one starts it now, if there is one. */
  public @Nullable TaskGroup groupFor(Launch launch) {
    List<TaskGroup> groups = run.groups.all();
    for (int i = groups.size() - 1; i >= 0 && !toldApart.contains(launch.task().getClass()); i--) {
      TaskGroup group = groups.get(i);
      if (areSame(group.launch, launch) && run.groups.isOpen(group)) {
        noteRepeated(launch);
        return group;
      }
    }
    return null;
  }

  /** The thread that a new member of a group is a copy of, unless this is a trial. */
  public @Nullable ScenarioThread twinIn(@Nullable TaskGroup group) {
    return group != null && enabled && beginCopies()
        ? group.members.get(group.members.size() - 1)
        : null;
  }

  /** Has a search expect copies, and says whether this run does. A replay never has any. */
  public boolean beginCopies() {
    copies.aboutToStart();
    return copies.areSymmetric();
  }

  /** The refinement to make instead of counting a run that has not failed, if any. */
  public @Nullable Runnable refinementOfRun(boolean complete) {
    for (TaskGroup group : run.groups.all()) {
      if (group.members.size() > 1 && isToldApart(group, complete)) {
        Class<?> kind = group.launch.task().getClass();
        if (enabled) {
          return () -> toldApart.add(kind);
        }
        toldApart.add(kind);
      }
    }
    return null;
  }

  private boolean isLooking() {
    return isOn() || repeated != null;
  }

  private boolean isToldApart(TaskGroup group, boolean complete) {
    return group.isToldApart()
        || (group.isPartlyJoined() && run.groups.hasLeftJoins(group))
        || (awaitsOneWhileAnotherHasEnded(group) && (complete || anyIsStoppedForGood()));
  }

  /** In the mirror image the parent goes on, and what it then does has not been seen. */
  private static boolean awaitsOneWhileAnotherHasEnded(TaskGroup group) {
    return group.parent.state == State.JOINING
        && group.members.stream().anyMatch(member -> member.state != State.DONE)
        && group.members.stream()
            .anyMatch(member -> member.state == State.DONE && !member.wasJoined && !member.inGroup);
  }

  /** Any other thread that waits is in a deadlock, or goes on in another execution. */
  private boolean anyIsStoppedForGood() {
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      if (thread.state == State.WAITING && (thread.assumed || thread.cut || thread.isInCycle())) {
        return true;
      }
    }
    return false;
  }
}
