package dev.jmmcheck.internal.rewrite.site;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a call on an object of {@code java.util.concurrent} may amount to. Such a call often writes
 * memory and yet leaves the object as it was, so a loop that repeats it is still a wait.
 */
public enum Attempt {
  /** It changes nothing. */
  QUERY(
      "isEmpty size peek peekFirst peekLast remainingCapacity isBroken getNumberWaiting"
          + " getActiveCount getPoolSize getTaskCount getCompletedTaskCount"),
  /** It changes nothing if it returns false, null or zero. */
  TRY("poll pollFirst pollLast drainTo tryAcquire await awaitTermination"),
  /** The same, for a call that would put in what a {@link #TRY} takes out. */
  OFFER("offer offerFirst offerLast tryTransfer"),
  /** It is undone by the next {@link #UNLOCK}. */
  LOCK("lock lockInterruptibly"),
  UNLOCK("unlock"),
  /** It can tell that another thread holds a lock for a while, and changes nothing if it fails. */
  TRY_LOCK("tryLock"),
  /** It can tell whatever another thread's fruitless call does for a while. */
  INSPECT(
      "isLocked isWriteLocked isReadLocked getReadLockCount getOwner hasQueuedThread hasQueuedThreads"
          + " getQueueLength getQueuedThreads hasWaitingConsumer getWaitingConsumerCount"
          + " tryOptimisticRead tryReadLock tryWriteLock validate");

  private static final Set<String> FOREIGN_OWNERS =
      Set.of(
          "java/util/Collection", "java/util/Queue", "java/util/Deque", "java/util/AbstractQueue");

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<String> methods;

  Attempt(String methods) {
    this.methods = Set.of(methods.split(" "));
  }

  /** Whether the call's result tells if it has changed anything. */
  public boolean mayFail() {
    return this == TRY || this == OFFER || this == TRY_LOCK;
  }

  /** The kind of a call, judged by the class and the method that it names; null for most. */
  public static @Nullable Attempt of(ClassInfo owner, String method) {
    if (!Names.isCopy(owner.name) && !FOREIGN_OWNERS.contains(owner.name)) {
      return null;
    }
    for (Attempt attempt : values()) {
      if (attempt.methods.contains(method)) {
        // A condition gives up its lock while it waits, which lets other threads in.
        boolean isCondition = owner.isSubtypeOf("jmm/java/util/concurrent/locks/Condition");
        return isCondition ? null : attempt;
      }
    }
    return null;
  }
}
