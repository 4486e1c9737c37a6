package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.memory.LongCell;

/**
 * The workers of the common pool, once the scenario could tell them. Each task still has a thread
 * of the engine's, which waits for a worker and then runs as that worker.
 *
 * <p>A task is sure to get a worker while fewer than {@link #PARALLELISM} are active, and one is
 * idle or may be added. As in the JDK, one is added for managed blocking only when none is left
 * active. A larger machine has more workers, so a task may also get one beyond these, unless the
 * scenario has been told how many there are.
 */
public final class Workers {
  public static final int PARALLELISM = 2;
  public static final String NAME = "ForkJoinPool.commonPool-worker";

  // The word has a bit for each idle worker, and above them two counts and a flag.
  private static final int MAX_WORKERS = 32;
  private static final long MADE = 1L << MAX_WORKERS;
  private static final long ACTIVE = MADE << 8;
  private static final long SIZE_IS_KNOWN = ACTIVE << 8;

  /** It is apart so that asking whether workers are modelled initialises nothing. */
  private static final class Pool {
    static final LongCell WORD = new LongCell();
    static final StandInWorkerThread[] WORKERS = new StandInWorkerThread[MAX_WORKERS];

    private Pool() {}
  }

  private Workers() {}

  public static boolean areModelled() {
    return FeatureHooks.modelsCommonWorkers() && !StandInThread.currentThread().workers;
  }

  public static boolean isCurrent() {
    return FeatureHooks.modelsCommonWorkers()
        && StandInThread.currentThread() instanceof StandInWorkerThread;
  }

  /** Takes the place of the scenario's own call, after which the pool is held to the answer. */
  public static int getCommonPoolParallelism() {
    FeatureHooks.requireCommonWorkers();
    Intrinsics.noteProcessors();
    if (areModelled() && (Pool.WORD.getOpaque() & SIZE_IS_KNOWN) == 0) {
      Pool.WORD.getAndBitwiseOrAcquire(SIZE_IS_KNOWN);
    }
    return PARALLELISM;
  }

  /** Takes the place of the scenario's own call, which can tell one worker from another. */
  public static StandInThread currentThread() {
    FeatureHooks.noteIdentityUse();
    return StandInThread.currentThread();
  }

  public static void beginManagedBlock() {
    FeatureHooks.noteManagedBlock(true);
    if (isCurrent()) {
      Pool.WORD.getAndAddAcquire(-ACTIVE);
    }
  }

  public static void endManagedBlock() {
    FeatureHooks.noteManagedBlock(false);
    if (isCurrent()) {
      Pool.WORD.getAndAddAcquire(ACTIVE);
    }
  }

  /** Waits for a worker, and makes the current thread that worker. */
  static StandInWorkerThread take() {
    while (true) {
      long word = Pool.WORD.getOpaque();
      long idle = Long.lowestOneBit(word % MADE);
      int made = (int) (word % ACTIVE / MADE);
      long active = word % SIZE_IS_KNOWN / ACTIVE;
      boolean sure = active < PARALLELISM && (idle != 0 || made < PARALLELISM || active == 0);
      boolean possible = idle != 0 || word < SIZE_IS_KNOWN;
      if ((sure || (possible && Intrinsics.choose(2, "the pool has another worker") == 1))
          && Pool.WORD.weakCompareAndSetAcquire(word, word + ACTIVE + (idle != 0 ? -idle : MADE))) {
        StandInWorkerThread worker =
            idle != 0 ? Pool.WORKERS[Long.numberOfTrailingZeros(idle)] : add(made);
        Intrinsics.become(worker, worker.getName());
        // A worker clears its flag when it runs out of tasks, but not between two.
        if (worker.seesInterrupt() && Intrinsics.choose(2, "the worker has been idle") == 1) {
          var unused = StandInThread.interrupted();
        }
        return worker;
      }
    }
  }

  static void giveBack(StandInWorkerThread worker) {
    Pool.WORD.getAndAddRelease((1L << worker.getPoolIndex()) - ACTIVE);
  }

  private static StandInWorkerThread add(int index) {
    if (index == MAX_WORKERS) {
      throw Intrinsics.refuse(
          "the common pool cannot be checked with more than " + MAX_WORKERS + " workers");
    }
    var worker = new StandInWorkerThread(index);
    Pool.WORKERS[index] = worker;
    return worker;
  }
}
