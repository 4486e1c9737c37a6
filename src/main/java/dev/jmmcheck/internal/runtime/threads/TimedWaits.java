package dev.jmmcheck.internal.runtime.threads;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code Guards} keeps for one thread. Times are those of the scenario's clock. */
public final class TimedWaits {
  /** The innermost timed call that the thread is in. */
  public @Nullable Call call;

  /** Stands for the timed wait that it has begun last, if a bound on wake-ups postpones that. */
  public @Nullable Call ofDaemon;

  public int longWaitsExpired;

  /** Whether the wait that it has begun last is a worker's for the next run of a periodic task. */
  public boolean isPeriod;

  /** Whether the next one will be. */
  public boolean expectsPeriod;

  /** How many such waits have expired, and how many had at the last standstill. */
  public int periodsExpired;

  public int periodsAtStandstill;

  /** The longest of its sleeps and expired waits that are not negligible. */
  public long longestPause;

  /** Its tick at the last of them. */
  public int pauseTick = -1;

  /** Why the timed wait that the thread has begun last may not time out yet, or has to. */
  public Timer timer = Timer.FREE;

  /** When that wait's time is over. */
  public long end;

  /** The thread's tick when it last found that it has to go on waiting. */
  public int pendingTick = -1;

  /** Its tick at the last standstill, and at the first since any thread has changed anything. */
  public int standstillTick = -1;

  public int quietTick = -1;

  /** The sites of its guards that have expired since then. */
  public final Set<Integer> expiredSites = new HashSet<>();

  /** Whether it has since gone all the way round a loop, and so will do the same for ever. */
  public boolean repeats;

  /** The call whose deadline counts for the thread's wait. */
  public @Nullable Call guard() {
    return ofDaemon != null ? ofDaemon : call;
  }

  /** The state of a timed wait. */
  public enum Timer {
    /** It may time out at any moment. */
    FREE,
    /** It belongs to a guard that has not expired. */
    GUARD,
    /** It is no guard, and is taken to last until one expires. */
    HELD,
    /** It was held until a guard expired, and has yet to choose whether it lasts longer. */
    RELEASED,
    /** Its time has come. */
    DUE
  }

  /** A call of a JDK method with a time-out. */
  public static final class Call {
    public final @Nullable Call outer;
    public final int site;

    /** The thread's tick as the call began. */
    public final int tick;

    /** Negative if the call is no guard. */
    public final long deadline;

    public boolean hasWaited;
    public boolean hasExpired;

    public Call(@Nullable Call outer, int site, int tick, long deadline) {
      this.tick = tick;
      this.outer = outer;
      this.site = site;
      this.deadline = deadline;
    }

    /** Whether it is a guard that has not expired. */
    public boolean isPending() {
      return deadline >= 0 && !hasExpired;
    }
  }
}
