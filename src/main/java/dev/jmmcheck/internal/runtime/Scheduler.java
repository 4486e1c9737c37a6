package dev.jmmcheck.internal.runtime;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.Strand.State;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.jvm.Stacks;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides which thread runs, and on which stack. The search accepts new events in any order, so a
 * thread runs on until it cannot. A thread that has not started runs as a plain call on the stack
 * of one that has ended or that joins it, or as one of the {@link Guests}; only otherwise is there
 * a switch.
 */
@SuppressWarnings("ReferenceEquality") // There is one strand for each thread.
final class Scheduler implements AutoCloseable {
  private final Execution execution;
  private Strand[] strands = {new Strand(0)};
  private int strandLimit = 1;

  /** The threads between the main one and this one have ended. */
  private int firstLive;

  private final Followers followers = new Followers();
  private final Guests guests;
  private boolean hasGuest;
  private volatile Stacks stacks;

  /** Whether each thread gets a real thread of its own, with its name, for a debugger to show. */
  private final boolean ownThreads;

  Scheduler(Execution execution, boolean ownThreads) {
    this.execution = execution;
    this.ownThreads = ownThreads;
    guests = new Guests(execution, followers);
    stacks =
        ownThreads
            ? Stacks.ofThreads(this::serve, execution::newCarrier)
            : Stacks.fastest(this::serve, execution::newCarrier);
  }

  void switchToThreads() {
    stacks.close();
    stacks = Stacks.ofThreads(this::serve, execution::newCarrier);
  }

  Thread runningThread() {
    return stacks.runningThread();
  }

  Strand strand(int id) {
    return strands[id];
  }

  int strandLimit() {
    return strandLimit;
  }

  void run() {
    for (int id = 0; id < strandLimit; id++) {
      strands[id].state = State.UNUSED;
      strands[id].position = 0;
    }
    strandLimit = 1;
    reserve(execution.graph.threadLimit());
    firstLive = 1;
    hasGuest = false;
    followers.reset(execution.graph);
    strands[0].begin(null, null, NONE);
    execution.current = strands[0];
    stacks.runExecution();
  }

  Strand start(int id, Runnable task, int startEvent) {
    reserve(id + 1);
    strands[id].begin(execution.current, task, startEvent);
    return strands[id];
  }

  /** Lets other threads run until the current one can go on. */
  void suspend(State reason) {
    Strand self = execution.current;
    if (hasGuest) {
      throw guests.distrust();
    }
    self.state = reason;
    for (Strand next = pick(); next != self; next = pick()) {
      if (next == null) {
        execution.conclude();
        throw abandon();
      }
      if (next.state == State.NEW && hosts(self, next)) {
        runToEnd(next);
      } else if (!hostGuests()) {
        switchTo(next);
        break;
      } else if (canRun(self, execution.graph)) {
        break;
      }
    }
    execution.current = self;
    self.state = State.RUNNING;
  }

  /** Returns once the given threads have ended. */
  void awaitEnd(Strand... threads) {
    Strand self = execution.current;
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
      execution.crashed(e);
      return null;
    }
  }

  private Stacks.@Nullable Stack runUntilSwitch() {
    Strand next = execution.current;
    do {
      runToEnd(next);
      next = pick();
      if (next == null) {
        execution.conclude();
        return null;
      }
    } while (next.state == State.NEW && !ownThreads);
    if (next.state == State.NEW) {
      switchTo(next);
    }
    return next.stack;
  }

  private void runToEnd(Strand strand) {
    execution.current = strand;
    strand.state = State.RUNNING;
    strand.stack = stacks.current();
    if (ownThreads) {
      Thread.currentThread().setName(strand.displayName());
    }
    execution.runThread(strand);
    strand.state = State.DONE;
    if (strand.position > 0 && execution.script.isSearch()) {
      execution.exploration.noteEndOfThread(strand.lastEvent);
    }
  }

  /** Runs all the guests that there are, and says whether there were any. */
  private boolean hostGuests() {
    boolean any = false;
    for (Strand guest = guests.find(); guest != null; guest = guests.find()) {
      hasGuest = true;
      runToEnd(guest);
      hasGuest = false;
      any = true;
    }
    return any;
  }

  private void switchTo(Strand next) {
    execution.current = next;
    if (!stacks.switchTo(next.state == State.NEW ? null : Objects.requireNonNull(next.stack))) {
      throw execution.end(Ending.PINNED);
    }
  }

  private boolean hosts(Strand host, Strand guest) {
    return host.state == State.JOINING
        && !ownThreads
        && (guest.inGroup
            ? guest.parent == host && host.joined[0].inGroup
            : host.joined[0] == guest);
  }

  /**
   * While the graph is being followed, prefers the thread whose events end soonest, since it is the
   * least likely to need another. Otherwise takes the lowest number.
   */
  private @Nullable Strand pick() {
    Graph graph = execution.graph;
    boolean following = execution.events.isFollowing();
    for (int i = followers.first(); following && i < followers.count(); i++) {
      Strand strand = strands[followers.thread(i)];
      if (strand.position == graph.eventCount(strand.id)) {
        followers.drop(i);
      } else if (canRun(strand, graph)) {
        return strand;
      }
    }
    if (canRun(strands[0], graph)) {
      return strands[0];
    }
    while (firstLive < strandLimit && strands[firstLive].state == State.DONE) {
      firstLive++;
    }
    for (int id = firstLive; id < strandLimit; id++) {
      if (canRun(strands[id], graph)) {
        return strands[id];
      }
    }
    return following ? null : lastResort();
  }

  /** With nothing else to run, a postponed try is made for good. */
  private @Nullable Strand lastResort() {
    for (int id = 0; id < strandLimit; id++) {
      if (strands[id].state == State.POSTPONED) {
        Objects.requireNonNull(strands[id].postponed).isLast = true;
        return strands[id];
      }
    }
    return null;
  }

  private boolean canRun(Strand strand, Graph graph) {
    State state = strand.state;
    if (state == State.NEW) {
      return execution.script.needs(strand);
    } else if (state == State.NEEDS_SOURCE) {
      return hasRun(graph, strand.neededSource);
    } else if (state == State.NEEDS_TURN) {
      return execution.events.mayAdd(strand);
    } else if (state == State.POSTPONED) {
      return Objects.requireNonNull(strand.postponed).isOutdated();
    }
    return state == State.JOINING && haveEnded(strand.joined);
  }

  boolean hasRun(Graph graph, int event) {
    return strands[graph.thread(event)].position > graph.position(event);
  }

  private static boolean haveEnded(Strand[] threads) {
    for (int i = threads.length - 1; i >= 0; i--) {
      if (threads[i].state != State.DONE) {
        return false;
      }
    }
    return true;
  }

  private void reserve(int limit) {
    if (limit > strands.length) {
      int known = strands.length;
      strands = Arrays.copyOf(strands, 2 * limit);
      for (int id = known; id < strands.length; id++) {
        strands[id] = new Strand(id);
      }
    }
    strandLimit = Math.max(strandLimit, limit);
  }
}
