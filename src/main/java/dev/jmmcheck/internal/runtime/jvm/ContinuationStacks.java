package dev.jmmcheck.internal.runtime.jvm;

import java.util.Objects;
import java.util.Stack;
import org.jspecify.annotations.Nullable;

/** Stacks as continuations on one thread. Those of a finished execution are simply dropped. */
final class ContinuationStacks implements Stacks {
  private final Continuations continuations;
  private final Object scope;
  private final Runnable task;
  private final Thread thread = Thread.currentThread();
  private @Nullable Suspended current;
  private @Nullable Suspended next;

  private static final class Suspended implements Stack {
    final Object continuation;

    Suspended(Object continuation) {
      this.continuation = continuation;
    }
  }

  ContinuationStacks(Continuations continuations, Body body) {
    this.continuations = continuations;
    scope = continuations.newScope();
    task =
        () -> {
          try {
            next = (Suspended) body.run();
          } catch (Abandon e) {
            next = null;
          }
        };
  }

  @Override
  public void runExecution() {
    for (Suspended stack = newStack(); stack != null; stack = next) {
      current = stack;
      continuations.resume(stack.continuation);
    }
  }

  @Override
  public Stack current() {
    return Objects.requireNonNull(current);
  }

  @Override
  public boolean switchTo(@Nullable Stack target) {
    next = target == null ? newStack() : (Suspended) target;
    return suspend();
  }

  @Override
  public Abandon abandon() {
    next = null;
    suspend();
    return Abandon.INSTANCE;
  }

  @Override
  public Thread runningThread() {
    return thread;
  }

  @Override
  public void release() {
    // A continuation cannot be suspended while it holds a monitor.
  }

  @Override
  public void close() {
    // The garbage collector takes continuations.
  }

  private Suspended newStack() {
    return new Suspended(continuations.create(scope, task));
  }

  private boolean suspend() {
    try {
      return continuations.suspend(scope);
    } catch (IllegalStateException pinned) {
      return false;
    }
  }
}
