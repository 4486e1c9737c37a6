package dev.jmmcheck.internal.runtime.jvm;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Stacks as pooled threads that pass one turn around. The first stack is the caller's own. */
final class ThreadStacks implements Stacks {
  private static final int YIELDS_BEFORE_PARKING = 200;

  private final Body body;
  private final ThreadFactory threads;
  private final Lane root = new Lane();
  private final List<Lane> pool = new ArrayList<>();
  private volatile Lane current = root;
  private final Crowding crowding = new Crowding();
  private long givenAt;
  private boolean over;
  private boolean closed;

  private final class Lane implements Stack {
    Thread thread = Thread.currentThread();
    boolean busy;
    volatile boolean parked;

    // A yield is the cheaper switch.
    @SuppressWarnings({"ThreadPriorityCheck", "ReferenceEquality"})
    void awaitTurn() {
      int yieldsLeft = Crowding.callsForParking(System.nanoTime()) ? 0 : YIELDS_BEFORE_PARKING;
      for (; current != this && yieldsLeft > 0; yieldsLeft--) {
        Thread.yield();
      }
      if (yieldsLeft > 0) {
        long now = System.nanoTime();
        crowding.noteDelay(now - givenAt, now);
      }
      while (current != this) {
        parked = true;
        if (current != this) {
          LockSupport.park(this);
        }
        parked = false;
      }
    }

    void giveTurn() {
      givenAt = System.nanoTime();
      current = this;
      if (parked) {
        LockSupport.unpark(thread);
      }
    }

    void serve() {
      for (awaitTurn(); !closed; awaitTurn()) {
        Lane next = runBody();
        busy = false;
        (over ? nextToUnwind() : next).giveTurn();
      }
      root.giveTurn();
    }
  }

  ThreadStacks(Body body, ThreadFactory threads) {
    this.body = body;
    this.threads = threads;
  }

  @Override
  public void runExecution() {
    over = false;
    Lane next = runBody();
    // The root is given the turn back only once all other stacks have unwound.
    visit(over ? nextToUnwind() : next);
  }

  @Override
  public Stack current() {
    return current;
  }

  @Override
  public boolean switchTo(@Nullable Stack target) {
    Lane suspended = current;
    (target == null ? idleLane() : (Lane) target).giveTurn();
    suspended.awaitTurn();
    return !over;
  }

  @Override
  public Abandon abandon() {
    return Abandon.INSTANCE;
  }

  @Override
  public Thread runningThread() {
    return current.thread;
  }

  @Override
  public void close() {
    closed = true;
    pool.forEach(this::visit);
    pool.clear();
  }

  @SuppressWarnings("ReferenceEquality")
  private void visit(Lane lane) {
    if (lane != root) {
      lane.giveTurn();
      root.awaitTurn();
    }
  }

  private Lane runBody() {
    Stack next;
    try {
      next = body.run();
    } catch (Abandon e) {
      next = null;
    }
    over |= next == null;
    return next == null ? root : (Lane) next;
  }

  private Lane nextToUnwind() {
    for (Lane lane : pool) {
      if (lane.busy) {
        return lane;
      }
    }
    return root;
  }

  private Lane idleLane() {
    for (Lane lane : pool) {
      if (!lane.busy) {
        lane.busy = true;
        return lane;
      }
    }
    var lane = new Lane();
    lane.thread = threads.newThread(lane::serve);
    lane.thread.start();
    lane.busy = true;
    pool.add(lane);
    return lane;
  }
}
