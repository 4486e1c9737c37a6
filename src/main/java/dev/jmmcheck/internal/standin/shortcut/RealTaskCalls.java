package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.Joins;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.thread.StandInThreadLocalRandom;
import dev.jmmcheck.internal.standin.thread.TaskPool;

/**
 * What the engine calls where interpreted code would use the JVM's own fork/join pool. The tasks
 * are real {@code ForkJoinTask}s, a class that rewritten code cannot name.
 */
public final class RealTaskCalls {
  private RealTaskCalls() {}

  public static void fork(Object task) {
    TaskPool.current().submit(task);
  }

  public static int await(Object task) {
    return Joins.await(task);
  }

  public static int parallelism() {
    return TaskPool.current().parallelism();
  }

  /** Says that the work would be split in another way if the pool had another size. */
  public static void noteSplit() {
    if (TaskPool.current().isCommon()) {
      Intrinsics.noteProcessors();
    }
  }

  /** It is never zero, which would ask for it to be set first. */
  public static int probe() {
    int probe = StandInThreadLocalRandom.getProbe();
    return probe != 0 ? probe : advanceProbe();
  }

  public static int advanceProbe() {
    return StandInThreadLocalRandom.advanceProbe(0);
  }

  public static long threadId() {
    return StandInThread.currentThread().threadId();
  }
}
