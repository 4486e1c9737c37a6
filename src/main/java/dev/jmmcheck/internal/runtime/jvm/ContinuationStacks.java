package dev.jmmcheck.internal.runtime.jvm;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Stack;
import org.jspecify.annotations.Nullable;

/** Stacks as continuations on one thread. Those of a finished execution are simply dropped. */
final class ContinuationStacks implements Stacks {
  private final Continuations continuations;
  private final Object scope;
  private final Runnable task;
  private final Thread thread = Thread.currentThread();
  private final List<Suspended> ofExecution = new ArrayList<>();
  private volatile boolean released;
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
    ofExecution.clear();
    for (Suspended stack = newStack(); stack != null && !released; stack = next) {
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
    released = true;
    // Since JDK 24 a suspended continuation can hold monitors. Any thread may resume it.
    for (Suspended stack : new ArrayList<>(ofExecution)) {
      if (stack != null && !stack.equals(current)) {
        var helper = new Thread(() -> unwind(stack), "jmmcheck-release");
        helper.setDaemon(true);
        helper.start();
      }
    }
  }

  @Override
  public void close() {
    // The garbage collector takes continuations.
  }

  private Suspended newStack() {
    var stack = new Suspended(continuations.create(scope, task));
    ofExecution.add(stack);
    return stack;
  }

  private void unwind(Suspended stack) {
    try {
      continuations.resume(stack.continuation);
    } catch (IllegalStateException ended) {
      // It holds nothing.
    }
  }

  private static boolean isHeld(@Nullable Object monitor) {
    return monitor != null && Thread.holdsLock(monitor);
  }

  private boolean suspend() {
    // A continuation that is dropped keeps its monitors, and the whole JVM needs these two.
    if (released || isHeld(System.out) || isHeld(System.err)) {
      return false;
    }
    try {
      return continuations.suspend(scope) && !released;
    } catch (IllegalStateException pinned) {
      return false;
    }
  }
}
