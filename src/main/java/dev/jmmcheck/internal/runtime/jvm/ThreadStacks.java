package dev.jmmcheck.internal.runtime.jvm;

import java.util.List;
import java.util.Stack;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Stacks as pooled threads that pass one turn around. The first stack is the caller's own. */
final class ThreadStacks implements Stacks {
  private static final int YIELDS_BEFORE_PARKING = 200;

  private final Body body;
  private final ThreadFactory threads;
  private final PooledThread root = new PooledThread();
  private final List<PooledThread> pool = new CopyOnWriteArrayList<>();
  private volatile PooledThread current = root;
  private final YieldPolicy yieldPolicy = new YieldPolicy();
  private long givenAt;
  private boolean over;
  private boolean closed;
  private volatile boolean released;

  private final class PooledThread implements Stack {
    Thread thread = Thread.currentThread();
    boolean busy;
    volatile boolean parked;

    // A yield is the cheaper switch.
    @SuppressWarnings({"ThreadPriorityCheck", "ReferenceEquality"})
    void awaitTurn() {
      int yieldsLeft = YieldPolicy.callsForParking(System.nanoTime()) ? 0 : YIELDS_BEFORE_PARKING;
      for (; current != this && yieldsLeft > 0; yieldsLeft--) {
        Thread.yield();
      }
      if (yieldsLeft > 0) {
        long now = System.nanoTime();
        yieldPolicy.noteDelay(now - givenAt, now);
      }
      while (current != this && !released) {
        parked = true;
        if (current != this && !released) {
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
      for (awaitTurn(); !closed && !released; awaitTurn()) {
        PooledThread next = runBody();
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
    PooledThread next = runBody();
    // The root is given the turn back only once all other stacks have unwound.
    visit(over ? nextToUnwind() : next);
  }

  @Override
  public Stack current() {
    return current;
  }

  @Override
  public boolean switchTo(@Nullable Stack target) {
    PooledThread suspended = current;
    (target == null ? idleThread() : (PooledThread) target).giveTurn();
    suspended.awaitTurn();
    return !over && !released;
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
  public void release() {
    released = true;
    LockSupport.unpark(root.thread);
    pool.forEach(pooled -> LockSupport.unpark(pooled.thread));
  }

  @Override
  public void close() {
    closed = true;
    pool.forEach(this::visit);
    pool.clear();
  }

  @SuppressWarnings("ReferenceEquality")
  private void visit(PooledThread pooled) {
    if (pooled != root) {
      pooled.giveTurn();
      root.awaitTurn();
    }
  }

  private PooledThread runBody() {
    Stack next;
    try {
      next = body.run();
    } catch (Abandon e) {
      next = null;
    }
    over |= next == null;
    return next == null ? root : (PooledThread) next;
  }

  private PooledThread nextToUnwind() {
    for (PooledThread pooled : pool) {
      if (pooled.busy) {
        return pooled;
      }
    }
    return root;
  }

  private PooledThread idleThread() {
    for (PooledThread pooled : pool) {
      if (!pooled.busy) {
        pooled.busy = true;
        return pooled;
      }
    }
    var pooled = new PooledThread();
    pooled.thread = threads.newThread(pooled::serve);
    pooled.thread.start();
    pooled.busy = true;
    pool.add(pooled);
    return pooled;
  }
}
