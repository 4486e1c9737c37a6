package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.jvm.Stacks;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which thread runs, and on which stack. The search accepts new events in any order, so a
 * thread runs on until it cannot. A thread that has not started runs as a plain call on the stack
 * of one that has ended or that joins it, or as one of the {@link InlineThreads}; only otherwise is
 * there a switch.
 */
@SuppressWarnings("ReferenceEquality") // There is one thread for each thread.
public final class Scheduler implements AutoCloseable {
  /** What the scheduler needs of the execution that it serves. */
  public interface Host extends ThreadFactory {
    /** Runs a thread's code to its end. */
    void runThread(ScenarioThread thread);

    /**
     * Wakes a thread whose guard expires now that none can go on, and says whether there is one.
     */
    boolean expireGuard();

    /** Decides how a run ends in which no thread can go on. */
    void conclude();

    /** Whether the thread must let another add the next event. */
    boolean mustYield(ScenarioThread thread);
  }

  private final RunState run;
  private final Host host;
  private final Termination termination;

  /** The threads between the main one and this one have ended. */
  private int firstLive;

  private final ThreadsToFollow toFollow = new ThreadsToFollow();
  private final InlineThreads inlineThreads;
  private boolean runsInline;
  private volatile Stacks stacks;

  /** Whether each thread gets a real thread of its own, with its name, for a debugger to show. */
  private final boolean ownThreads;

  /**
   * Makes a scheduler, and the termination that ends its runs.
   *
   * @param stopReason tells why the engine should stop at once, or gives null
   * @param fastest makes the stacks, unless each thread gets a real one
   */
  public Scheduler(
      RunState run,
      RunPhase phase,
      Host host,
      Supplier<@Nullable String> stopReason,
      Stacks.Factory fastest,
      boolean ownThreads) {
    this.run = run;
    this.host = host;
    termination = new Termination(run, phase, this, stopReason);
    this.ownThreads = ownThreads;
    inlineThreads = new InlineThreads(run, termination, toFollow);
    stacks = ownThreads ? Stacks.ofThreads(this::serve, host) : fastest.create(this::serve, host);
  }

  public Termination termination() {
    return termination;
  }

  public void switchToThreads() {
    stacks.close();
    stacks = Stacks.ofThreads(this::serve, host);
  }

  public Thread runningThread() {
    return stacks.runningThread();
  }

  /**
   * Ends, from another thread, a run that is stuck outside the engine. Its threads unwind, so that
   * the locks of the JDK's that they hold do not stay held in this JVM.
   */
  public void abort(Throwable cause) {
    Thread running = runningThread();
    termination.crashed(cause);
    stacks.release();
    running.interrupt();
  }

  /** Runs the threads until the run has ended. */
  public void runThreads() {
    firstLive = 1;
    runsInline = false;
    toFollow.reset(run.graph());

    stacks.runExecution();
  }

  /** Lets other threads run until the current one can go on. */
  public void suspend(State reason) {
    ScenarioThread self = run.current();
    if (runsInline) {
      throw inlineThreads.distrust();
    }
    self.state = reason;
    for (ScenarioThread next = pick(); next != self; next = pick()) {
      if (next == null) {
        host.conclude();
        throw abandon();
      }
      if (next.state == State.NEW && isJoining(self, next)) {
        runToEnd(next);
      } else if (!runInline()) {
        switchTo(next);
        break;
      } else if (canRun(self)) {
        break;
      }
    }
    run.setCurrent(self);
    self.state = State.RUNNING;
  }

  /** Lets a waiting thread try again. */
  public void wake(ScenarioThread thread) {
    if (thread.state == State.WAITING) {
      thread.state = State.WOKEN;
    }
  }

  /** Whether the thread may add an event to the graph now. */
  public boolean mayAdd(ScenarioThread thread) {
    return !run.isFollowing() && run.script().isTurnOf(thread) && !host.mustYield(thread);
  }

  /** Returns once a write that the current thread is about to read has run. */
  public void awaitSource(int source) {
    run.current().neededSource = source;
    suspend(State.NEEDS_SOURCE);
  }

  /** Returns once a thread that reads from the future may go on. */
  public void awaitAhead(BooleanSupplier mayGoOn) {
    run.current().awaited = mayGoOn;
    suspend(State.AHEAD);
  }

  /** Stops the thread here if the execution being recorded has no more use for it. */
  public void setAsideIfUnneeded() {
    if (!run.script().needs(run.current())) {
      suspend(State.SET_ASIDE);
    }
  }

  /** Returns once the given threads have ended. */
  public void awaitEnd(ScenarioThread... threads) {
    ScenarioThread self = run.current();
    self.joined = threads;
    if (!haveEnded(threads)) {
      suspend(State.JOINING);
    }
  }

  Abandon abandon() {
    return stacks.abandon();
  }

  @Override
  public void close() {
    stacks.close();
  }

  private Stacks.@Nullable Stack serve() {
    try {
      return runUntilSwitch();
    } catch (Abandon e) {
      return null;
    } catch (RuntimeException | Error e) {
      termination.crashed(e);
      return null;
    }
  }

  private Stacks.@Nullable Stack runUntilSwitch() {
    ScenarioThread next = run.current();
    do {
      runToEnd(next);
      next = pick();
      if (next == null) {
        host.conclude();
        return null;
      }
    } while (next.state == State.NEW && !ownThreads);
    if (next.state == State.NEW) {
      switchTo(next);
    }
    return next.stack;
  }

  private void runToEnd(ScenarioThread thread) {
    run.setCurrent(thread);
    thread.state = State.RUNNING;
    thread.stack = stacks.current();
    if (ownThreads) {
      Thread.currentThread().setName(thread.displayName());
    }
    host.runThread(thread);
    thread.state = State.DONE;
    if (thread.position > 0 && run.script().isSearch()) {
      run.exploration().noteEndOfThread(thread.lastEvent);
    }
  }

  /** Runs all the threads that can run inline, and says whether there were any. */
  private boolean runInline() {
    boolean any = false;
    for (ScenarioThread callee = inlineThreads.find();
        callee != null;
        callee = inlineThreads.find()) {
      runsInline = true;
      runToEnd(callee);
      runsInline = false;
      any = true;
    }
    return any;
  }

  private void switchTo(ScenarioThread next) {
    run.setCurrent(next);
    if (!stacks.switchTo(next.state == State.NEW ? null : Objects.requireNonNull(next.stack))) {
      throw termination.end(Ending.PINNED);
    }
  }

  private boolean isJoining(ScenarioThread joiner, ScenarioThread other) {
    return joiner.state == State.JOINING
        && !ownThreads
        && (other.inGroup
            ? other.parent == joiner && joiner.joined[0].inGroup
            : joiner.joined[0] == other);
  }

  private @Nullable ScenarioThread pick() {
    ScenarioThread next = pickRunnable();
    return next == null && host.expireGuard() ? pickRunnable() : next;
  }

  /**
   * While the graph is being followed, prefers the thread whose events end soonest, since it is the
   * least likely to need another. Otherwise takes the lowest number.
   */
  private @Nullable ScenarioThread pickRunnable() {
    Graph graph = run.graph();
    boolean following = run.isFollowing();
    for (int i = toFollow.first(); following && i < toFollow.count(); i++) {
      ScenarioThread thread = run.thread(toFollow.thread(i));
      if (thread.position == graph.eventCount(thread.id)) {
        toFollow.drop(i);
      } else if (canRun(thread)) {
        return thread;
      }
    }
    if (canRun(run.thread(0))) {
      return run.thread(0);
    }
    while (firstLive < run.threadLimit() && run.thread(firstLive).state == State.DONE) {
      firstLive++;
    }
    for (int id = firstLive; id < run.threadLimit(); id++) {
      if (canRun(run.thread(id))) {
        return run.thread(id);
      }
    }
    if (following) {
      return null;
    }
    ScenarioThread chosen = run.script().giveTurn();
    return chosen != null ? chosen : firstPostponed();
  }

  /** With nothing else to run, a postponed try is made for good. */
  private @Nullable ScenarioThread firstPostponed() {
    for (int id = 0; id < run.threadLimit(); id++) {
      if (run.thread(id).state == State.POSTPONED) {
        Objects.requireNonNull(run.thread(id).postponed).isLast = true;
        return run.thread(id);
      }
    }
    return null;
  }

  public boolean canRun(ScenarioThread thread) {
    State state = thread.state;
    if (state == State.NEW) {
      return run.script().needs(thread);
    } else if (state == State.NEEDS_SOURCE) {
      return run.hasRun(thread.neededSource);
    } else if (state == State.NEEDS_TURN) {
      return mayAdd(thread);
    } else if (state == State.AHEAD) {
      return thread.awaited.getAsBoolean();
    } else if (state == State.POSTPONED) {
      return Objects.requireNonNull(thread.postponed).isOutdated();
    }
    return state == State.WOKEN || (state == State.JOINING && haveEnded(thread.joined));
  }

  static boolean haveEnded(ScenarioThread[] threads) {
    for (int i = threads.length - 1; i >= 0; i--) {
      if (threads[i].state != State.DONE) {
        return false;
      }
    }
    return true;
  }
}
