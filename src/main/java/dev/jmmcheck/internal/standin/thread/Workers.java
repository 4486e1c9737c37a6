package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.LongCell;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinPool.ForkJoinWorkerThreadFactory;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The workers of a fork/join pool, once the scenario could tell them. Each task still has a thread
 * of the engine's, which waits for a worker and then runs as that worker.
 *
 * <p>A task is sure to get a worker while fewer than the parallelism are active, and one is idle or
 * may be added. As in the JDK, a spare one is added for managed blocking only when too few are left
 * active. A larger machine has more workers in the common pool, so a task there may also get one
 * beyond these, unless the scenario has been told how many there are.
 */
public final class Workers {
  /** That of the common pool. */
  public static final int PARALLELISM = 2;

  static final String NAME_PREFIX = "ForkJoinPool";
  static final String NAME = NAME_PREFIX + ".commonPool-worker";

  // The word has a bit for each idle worker, and above them two counts and two flags.
  private static final int MAX_WORKERS = 32;
  private static final long MADE = 1L << MAX_WORKERS;
  private static final long ACTIVE = MADE << 8;
  private static final long SIZE_IS_KNOWN = ACTIVE << 8;
  private static final long HAS_UNUSED_SPARE = SIZE_IS_KNOWN << 1;

  /** A worker's place is its index, and this if it has yet to be made. */
  private static final int IS_NEW = 1 << 8;

  private final Settings settings;
  private final LongCell word = new LongCell();
  private final IntCell poolNumber = new IntCell();
  private final @Nullable StandInWorkerThread[] threads = new StandInWorkerThread[MAX_WORKERS];

  /**
   * What a pool's constructor has been told.
   *
   * @param factory null for the default one
   */
  public record Settings(
      ForkJoinPool pool,
      boolean isCommon,
      int parallelism,
      @Nullable ForkJoinWorkerThreadFactory factory,
      StandInThread.@Nullable UncaughtExceptionHandler handler,
      int maxSize,
      int minActive,
      @Nullable Predicate<? super ForkJoinPool> saturate) {
    /** Whether the user's code is shown each worker, or hears of one that cannot be added. */
    boolean areWorkersVisible() {
      return factory != null || handler != null || maxSize < MAX_WORKERS;
    }
  }

  /** It is apart so that asking whether workers are modelled initialises nothing. */
  private static final class PoolNumbers {
    static final IntCell LAST = new IntCell();

    private PoolNumbers() {}
  }

  Workers(Settings settings) {
    this.settings = settings;
  }

  public static boolean areModelled() {
    return FeatureHooks.modelsCommonWorkers() && !StandInThread.currentThread().workers;
  }

  /** Says, once they are modelled, that this is no replay of a trace that lacks their queues. */
  public static boolean haveQueues() {
    return FeatureHooks.modelsWorkerQueues() && !StandInThread.currentThread().steals;
  }

  public static boolean isCurrent() {
    return FeatureHooks.modelsCommonWorkers()
        && StandInThread.currentThread() instanceof StandInWorkerThread;
  }

  /** Takes the place of the scenario's own call, after which the pool is held to the answer. */
  public static int getCommonPoolParallelism() {
    FeatureHooks.requireCommonWorkers();
    Intrinsics.noteProcessors();
    LongCell common = TaskPool.of(ForkJoinPool.commonPool()).workers.word;
    if (areModelled() && (common.getOpaque() & SIZE_IS_KNOWN) == 0) {
      common.getAndBitwiseOrAcquire(SIZE_IS_KNOWN);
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
      TaskPool.current().workers.compensate();
    }
  }

  public static void endManagedBlock() {
    FeatureHooks.noteManagedBlock(false);
    if (isCurrent()) {
      TaskPool.current().workers.word.getAndAddAcquire(ACTIVE);
    }
  }

  /** Returns the place of a worker that is now the current thread's, or -1 if there is none. */
  int tryActivate() {
    long before = word.getOpaque();
    long idle = Long.lowestOneBit(before % MADE);
    boolean available =
        hasAvailable(before) || (active(before) == 0 && !FeatureHooks.modelsWorkerQueues());
    boolean sure = available && active(before) < settings.parallelism;
    boolean possible = available || (settings.isCommon && (before & SIZE_IS_KNOWN) == 0);
    long after = idle != 0 ? before - idle : (before + MADE) & ~HAS_UNUSED_SPARE;
    if ((sure || (possible && Intrinsics.choose(2, "the pool has another worker") == 1))
        && word.weakCompareAndSetAcquire(before, after + ACTIVE)) {
      return idle != 0 ? Long.numberOfTrailingZeros(idle) : IS_NEW + made(before);
    }
    return -1;
  }

  StandInWorkerThread become(int place) {
    if (place == IS_NEW + MAX_WORKERS) {
      throw Intrinsics.refuse(
          "a ForkJoinPool cannot be checked with more than " + MAX_WORKERS + " workers");
    } else if (place >= IS_NEW) {
      return add(place - IS_NEW);
    }
    StandInWorkerThread worker = Objects.requireNonNull(threads[place]);
    Intrinsics.become(worker, worker.getName());
    // A worker clears its flag when it runs out of tasks, but not between two.
    if (worker.seesInterrupt() && Intrinsics.choose(2, "the worker has been idle") == 1) {
      var unused = StandInThread.interrupted();
    }
    return worker;
  }

  void deactivate(int place) {
    word.getAndAddRelease((1L << (place % IS_NEW)) - ACTIVE);
  }

  /** Lets each worker end, once no task is left. */
  void terminate() {
    long last;
    do {
      last = word.getAcquire();
    } while (active(last) > 0);
    for (int i = 0; i < made(last); i++) {
      StandInWorkerThread worker = Objects.requireNonNull(threads[i]);
      new StandInThread(null, worker::terminate, NAME_PREFIX, false).start();
    }
    for (int i = 0; i < made(last); i++) {
      Objects.requireNonNull(threads[i]).awaitTermination();
    }
  }

  /** The name of the worker that is being added. */
  String nextName() {
    int number = StandInThread.currentThread().addedWorker + 1;
    if (settings.isCommon) {
      return NAME + "-" + number;
    }
    if (poolNumber.getOpaque() == 0) {
      var unused = poolNumber.weakCompareAndSetPlain(0, PoolNumbers.LAST.getAndAddRelease(1) + 1);
    }
    return NAME_PREFIX + "-" + poolNumber.getOpaque() + "-worker-" + number;
  }

  private void compensate() {
    if (!haveQueues()) {
      word.getAndAddAcquire(-ACTIVE);
      return;
    }
    long before;
    long spare;
    do {
      before = word.getOpaque();
      boolean needed = active(before) <= settings.minActive && !hasAvailable(before);
      spare = needed && mayAddSpare(before) ? HAS_UNUSED_SPARE : 0;
    } while (!word.weakCompareAndSet(before, before - ACTIVE + spare));
  }

  private boolean mayAddSpare(long state) {
    if (made(state) < settings.maxSize) {
      return true;
    } else if (settings.saturate != null && settings.saturate.test(settings.pool)) {
      return false;
    }
    throw new RejectedExecutionException("the pool may add no worker for one that blocks");
  }

  private StandInWorkerThread add(int index) {
    StandInThread.currentThread().addedWorker = index;
    Object made =
        settings.factory == null
            ? new StandInWorkerThread(settings.pool)
            : settings.factory.newThread(settings.pool);
    if (!(made instanceof StandInWorkerThread worker)) {
      throw Intrinsics.refuse(
          "a ForkJoinPool cannot be checked if its thread factory gives no thread");
    }
    threads[index] = worker;
    worker.begin(index);
    return worker;
  }

  private boolean hasAvailable(long state) {
    return state % MADE != 0
        || made(state) < settings.parallelism
        || (state & HAS_UNUSED_SPARE) != 0;
  }

  private static int made(long state) {
    return (int) (state % ACTIVE / MADE);
  }

  private static int active(long state) {
    return (int) (state % SIZE_IS_KNOWN / ACTIVE);
  }
}
