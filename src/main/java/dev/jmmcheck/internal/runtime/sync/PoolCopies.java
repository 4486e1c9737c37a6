package dev.jmmcheck.internal.runtime.sync;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.reduction.SameTasks;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.TaskGroup;
import dev.jmmcheck.internal.runtime.threads.TaskGroup.Launch;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.runtime.threads.TimedWaits;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs each task of a {@code ThreadPoolExecutor} on a bare thread, so that {@link SameTasks}
 * applies to them. A wait for a task or for the pool's end is then a join.
 *
 * <p><b>Skips:</b> all events of the pool and of its futures.
 *
 * <p><b>Sound because:</b> a new pool gives each task a new thread while it is below its core size.
 * A cached pool may, and a task that follows another on one thread looks like a slow one. The
 * pool's own events only add order.
 *
 * <p><b>Guard:</b> one thread must submit, wait and shut down. The search starts again with the
 * real pool after any other event on the pool, its queue, its factory or a future; after a task
 * that asks for its thread or leaves something on it; after a wait that could time out; and in
 * place of any failure, which the real pool may rule out and which a replay has to show on it.
 */
@SuppressWarnings("ReferenceEquality") // Identity is the subject here.
public final class PoolCopies {
  private final Linker linker;
  private final RunState run;
  private final Termination termination;
  private final Locations locations;
  private final Epilogue epilogue;
  private final SameTasks sameTasks;
  private final ThreadOperations operations;
  private final Time time;
  private final Guards guards;
  private final List<Pool> pools = new ArrayList<>();
  private final IdentityHashMap<Object, Task> byFuture = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Pool> byPart = new IdentityHashMap<>();
  private final List<Launch> tried = new ArrayList<>();
  private boolean givenUp;

  /** Whether any run has used it since the last refinement. A race is found between runs. */
  private boolean used;

  private long shortestWait;

  private static final class Pool {
    final ScenarioThread owner;
    final int firstPosition;
    final int capacity;
    final List<Task> tasks = new ArrayList<>();
    boolean shutDown;
    boolean terminated;

    Pool(ScenarioThread owner, int capacity) {
      this.owner = owner;
      this.capacity = capacity;
      firstPosition = owner.position;
    }
  }

  /** A task, which is also what its thread runs. */
  @SuppressWarnings("NullAway.Init") // The thread is set as it is started.
  private final class Task implements Runnable {
    final Supplier<@Nullable Object> body;
    ScenarioThread thread;
    @Nullable Object result;
    boolean resultWasTaken;

    Task(Supplier<@Nullable Object> body) {
      this.body = body;
    }

    @Override
    public void run() {
      result = body.get();
      ThreadState state = thread.threadState;
      if (thread.monitorsHeld > 0
          || (state != null
              && (state.holdsLockTakenSince(0) || !state.foreignLocals().isEmpty()))) {
        throw giveUp();
      }
    }
  }

  public PoolCopies(
      Linker linker,
      RunState run,
      Termination termination,
      Locations locations,
      Epilogue epilogue,
      SameTasks sameTasks,
      ThreadOperations operations,
      Time time,
      Guards guards) {
    this.linker = linker;
    this.run = run;
    this.termination = termination;
    this.locations = locations;
    this.epilogue = epilogue;
    this.sameTasks = sameTasks;
    this.operations = operations;
    this.time = time;
    this.guards = guards;
  }

  public void reset() {
    tried.clear();
    if (!pools.isEmpty()) {
      pools.clear();
      byFuture.clear();
      byPart.clear();
    }
    shortestWait = Long.MAX_VALUE;
  }

  /** Whether an unused pool should be taken over. */
  public boolean wantsPools() {
    return !givenUp
        && sameTasks.isOn()
        && sameTasks.coversThreadObjects()
        && sameTasks.beginCopies();
  }

  /**
   * Takes over a pool, or gives up if it has no capacity: the look at it may have made events.
   *
   * @param capacity how many tasks may each get a new thread
   * @param parts the objects that hold its state, themselves or through final fields
   */
  public void takeOver(Object executor, int capacity, @Nullable Object... parts) {
    // A bare thread would be a daemon if its parent is one, and a worker never is.
    if (capacity == 0 || run.current().daemon) {
      throw giveUp();
    }
    var pool = new Pool(run.current(), capacity);
    pools.add(pool);
    used = true;
    addPart(executor, pool);
    for (Object part : parts) {
      addPart(part, pool);
    }
  }

  /** Notes a task that the real pool runs, and that would have a bare thread with symmetry on. */
  public void noteTask(Object executor, Object task, String method) {
    if (!sameTasks.isOn() && sameTasks.coversThreadObjects()) {
      var launch = new Launch(task, method, new Way(executor, false));
      if (tried.stream().anyMatch(earlier -> sameTasks.areSame(earlier, launch))) {
        sameTasks.noteRepeated(launch);
      } else {
        tried.add(launch);
      }
    }
  }

  /** How a task is started. A pool is equal only to itself. */
  private record Way(Object executor, boolean hasFuture) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Way way && way.executor == executor && way.hasFuture == hasFuture;
    }

    @Override
    public int hashCode() {
      return Boolean.hashCode(hasFuture);
    }
  }

  /** Whether this is a pool that has been taken over, or the future of a task of one. */
  public boolean has(Object poolOrFuture) {
    return !pools.isEmpty() && byPart.containsKey(poolOrFuture);
  }

  /** Starts a thread that runs {@code body}, which only calls this method of the task. */
  public void start(
      Object executor,
      Object task,
      String method,
      Supplier<@Nullable Object> body,
      @Nullable Object future) {
    Pool pool = ownPool(executor);
    if (pool.shutDown || pool.tasks.size() == pool.capacity) {
      throw giveUp();
    }
    var started = new Task(body);
    pool.tasks.add(started);
    if (future != null) {
      byFuture.put(future, started);
      byPart.put(future, pool);
    }
    var launch = new Launch(task, method, new Way(executor, future != null));
    started.thread = operations.start(started, launch, linker.engineSite("start"));
  }

  /** Says that the waits that follow may take this long, or gives up if that is no guard's time. */
  public void noteTimeOut(long nanos) {
    if (nanos <= Time.LONGEST_TIME_OUT) {
      guards.startTimer(nanos, false);
      if (run.current().threadState().waits.timer != TimedWaits.Timer.GUARD) {
        throw giveUp();
      }
      shortestWait = Math.min(shortestWait, nanos);
    }
  }

  /** Waits for a future's task. */
  public void await(Object future) {
    ownPool(future);
    join(Objects.requireNonNull(byFuture.get(future)));
  }

  /** The result of a future that has been awaited. Asking any earlier would tell it from others. */
  public @Nullable Object resultOf(Object future) {
    Task task = awaitedTask(future);
    task.resultWasTaken = true;
    return task.result;
  }

  public boolean isDone(Object future) {
    return awaitedTask(future).thread.wasJoined;
  }

  public void shutDown(Object executor, boolean stops) {
    Pool pool = ownPool(executor);
    if (stops && !pool.tasks.stream().allMatch(task -> task.thread.wasJoined)) {
      throw giveUp();
    }
    pool.shutDown = true;
    run.current().changedOldState();
  }

  public boolean isShutDown(Object executor) {
    return ownPool(executor).shutDown;
  }

  /** Workers outlive their tasks, so only a wait for the end can tell that it has come. */
  public boolean isTerminated(Object executor) {
    Pool pool = ownPool(executor);
    if (pool.shutDown && !pool.terminated) {
      throw giveUp();
    }
    return pool.terminated;
  }

  public void awaitTermination(Object executor) {
    Pool pool = ownPool(executor);
    if (!pool.shutDown) {
      throw giveUp();
    }
    pool.tasks.forEach(this::join);
    pool.terminated = true;
  }

  /** The refinement to make instead of reporting a failure, if any. */
  public @Nullable Runnable refinementOfFailure() {
    return used ? this::forgo : null;
  }

  /** The refinement to make instead of accepting a run that has ended in this way, if any. */
  public @Nullable Runnable refinementOfRun(Ending ending) {
    if (pools.isEmpty()) {
      return null;
    }
    boolean wrong =
        ending == Ending.FAILED
            || epilogue.hasBegun()
            || guards.standstills() > 0
            || time.latest() > shortestWait / 2
            || hasOtherUse();
    for (Pool pool : pools) {
      // Its idle workers would keep the JVM alive.
      wrong |= ending == Ending.COMPLETE && !pool.shutDown;
      wrong |= pool.tasks.stream().anyMatch(task -> run.groups.hasShownIdentity(task.thread));
      pool.tasks.forEach(task -> compareResults(task, pool));
    }
    return wrong ? this::forgo : null;
  }

  private void compareResults(Task taken, Pool pool) {
    TaskGroup group = run.groups.of(taken.thread);
    for (Task other : pool.tasks) {
      if (taken.resultWasTaken
          && group != null
          && run.groups.of(other.thread) == group
          && other.thread.state == ScenarioThread.State.DONE
          && other.result != taken.result) {
        group.tellApart();
      }
    }
  }

  private boolean hasOtherUse() {
    Graph graph = run.graph();
    for (int event = 0; event < graph.size(); event++) {
      Slot slot =
          graph.locationOf(event) == NONE ? null : locations.slotOf(graph.locationOf(event));
      Pool pool = slot == null ? null : byPart.get(slot.shadow.object);
      if (pool != null && !comesBefore(event, pool)) {
        return true;
      }
    }
    return false;
  }

  private boolean comesBefore(int event, Pool pool) {
    Graph graph = run.graph();
    int last =
        pool.firstPosition == 0
            ? pool.owner.startEvent
            : graph.eventAt(pool.owner.id, pool.firstPosition - 1);
    return event == last || (last != NONE && graph.happensBefore(event, last));
  }

  private void addPart(@Nullable Object part, Pool pool) {
    if (part == null
        || !Program.hasDefined(part.getClass())
        || byPart.putIfAbsent(part, pool) != null) {
      return;
    }
    for (ClassInfo type = linker.program.outline(part.getClass());
        type != null && type.rewritten;
        type = type.superclass) {
      for (FieldRef field : type.fields) {
        if (field.isFinal() && !field.isStatic() && field.type() == ValueType.REFERENCE) {
          addPart(RawMemory.JVM.getReference(part, linker.field(field).offset), pool);
        }
      }
    }
  }

  private void join(Task task) {
    if (!task.thread.wasJoined) {
      operations.join(task.thread, linker.engineSite("join"));
    }
  }

  private Task awaitedTask(Object future) {
    ownPool(future);
    Task task = Objects.requireNonNull(byFuture.get(future));
    if (!task.thread.wasJoined) {
      throw giveUp();
    }
    return task;
  }

  private Pool ownPool(Object part) {
    Pool pool = Objects.requireNonNull(byPart.get(part));
    if (pool.owner != run.current()) {
      throw giveUp();
    }
    return pool;
  }

  private Abandon giveUp() {
    return termination.restart(this::forgo);
  }

  private void forgo() {
    givenUp = true;
    used = false;
  }
}
