package dev.jmmcheck.internal.standin.shortcut;

import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * What shortcuts need of the objects that they work for, beyond their public methods. The rewriter
 * has the JDK's classes implement these. {@code virtualX} calls the method {@code x}, {@code ownX}
 * calls it whatever a subclass overrides, and {@code fieldX} reads a field. A long may be an int.
 */
public final class Owners {
  private Owners() {}

  /** An {@code AbstractQueuedSynchronizer}, or its twin with a long state. */
  public interface Synchronizer {
    @Nullable ShortcutQueue fieldShortcut();

    long ownGetState();

    boolean virtualTryAcquire(long amount);

    long virtualTryAcquireShared(long amount);

    boolean virtualTryRelease(long amount);

    boolean virtualTryReleaseShared(long amount);

    boolean virtualIsHeldExclusively();
  }

  /** A {@code ReentrantReadWriteLock}. */
  public interface ReadWrite {
    @Nullable ShortcutReadWriteLock fieldShortcut();
  }

  /** A {@code StampedLock}. */
  public interface Stamped {
    long ownTryWriteLock();

    long ownTryReadLock();

    boolean ownIsReadLocked();
  }

  /** A {@code ThreadPoolExecutor}. */
  public interface Pool {
    @Nullable ShortcutPool fieldShortcut();

    void virtualBeforeExecute(Thread worker, Runnable task);

    void virtualAfterExecute(Runnable task, @Nullable Throwable thrown);

    void virtualOnShutdown();

    void virtualTerminated();

    int ownGetCorePoolSize();

    int ownGetMaximumPoolSize();

    void ownReject(Runnable task);

    List<Runnable> ownDrainQueue();
  }

  /** The queue of a {@code ScheduledThreadPoolExecutor}. */
  public interface TimerQueue {
    ReentrantLock fieldLock();
  }
}
