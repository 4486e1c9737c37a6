package dev.jmmcheck.internal.runtime.jvm;

import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Coroutines for one execution at a time. Exactly one stack runs at any moment. */
public interface Stacks extends AutoCloseable {
  /** A suspended or running stack. */
  interface Stack {}

  /** What every new stack runs. */
  interface Body {
    /** Returns the stack to go on with, or null if the execution is over. */
    @Nullable Stack run();
  }

  /** Makes one kind of stacks. */
  interface Factory {
    Stacks create(Body body, ThreadFactory threads);
  }

  static boolean hasContinuations() {
    return Continuations.JVM != null;
  }

  /** Continuations where the JVM has them, or else threads. */
  static Stacks fastest(Body body, ThreadFactory threads) {
    Continuations continuations = Continuations.JVM;
    return continuations != null
        ? new ContinuationStacks(continuations, body)
        : ofThreads(body, threads);
  }

  static Stacks ofThreads(Body body, ThreadFactory threads) {
    return new ThreadStacks(body, threads);
  }

  /** Runs the body on a first stack, and returns once the execution is over and none is left. */
  void runExecution();

  Stack current();

  /**
   * Suspends the current stack until another switches back to it.
   *
   * @param target the stack to resume, or null to run the body on a new one
   * @return false if the stack must be abandoned instead: the execution ended meanwhile, or this
   *     kind of stack cannot be suspended where it stands
   */
  boolean switchTo(@Nullable Stack target);

  /** Ends the execution. Where the stack has to be unwound, this returns what to throw. */
  Abandon abandon();

  /** The thread on which the scenario's code is running now; for another thread to look at. */
  Thread runningThread();

  /**
   * Makes every suspended stack unwind, and so give up its real locks, though the running one is
   * stuck. Another thread calls it, and the stacks are of no use afterwards.
   */
  void release();

  @Override
  void close();
}
