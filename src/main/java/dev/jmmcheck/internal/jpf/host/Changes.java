package dev.jmmcheck.internal.jpf.host;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells whether a stretch of one thread's code changed anything that it did not make itself. */
public final class Changes {
  /** Stands for what is older than any loop, such as the set of threads. */
  static final int WORLD = 0;

  private final Trail trail;
  private final Map<Integer, Birth> births = new HashMap<>();
  private final Map<Integer, Change> latest = new HashMap<>();
  private final Map<Integer, Change> latestRewrites = new HashMap<>();
  private long clock;

  private record Birth(int thread, long time) {}

  /** A change to an object that the thread made at {@code born}, or 0 if it did not make it. */
  private record Change(long time, long born, @Nullable Change earlier) {}

  Changes(Trail trail) {
    this.trail = trail;
  }

  /** A time later than all so far. */
  public long now() {
    return ++clock;
  }

  public void noteBirth(int thread, int owner) {
    trail.put(births, owner, new Birth(thread, now()));
  }

  public boolean madeSince(int thread, int owner, long time) {
    return birthOf(thread, owner) > time;
  }

  private long birthOf(int thread, int owner) {
    Birth birth = births.get(owner);
    return birth != null && birth.thread == thread ? birth.time : 0;
  }

  public void note(int thread, int owner) {
    note(latest, thread, owner);
  }

  /** Notes a write of the value that was there, which changes nothing but can still race. */
  void noteRewrite(int thread, int owner) {
    note(latestRewrites, thread, owner);
  }

  private void note(Map<Integer, Change> byThread, int thread, int owner) {
    long born = birthOf(thread, owner);
    // An earlier change to something no older than this says nothing more.
    Change earlier = byThread.get(thread);
    while (earlier != null && earlier.born >= born) {
      earlier = earlier.earlier;
    }
    trail.put(byThread, thread, new Change(now(), born, earlier));
  }

  boolean anySince(int thread, long time) {
    return anySince(latest.get(thread), time);
  }

  boolean anyRewriteSince(int thread, long time) {
    return anySince(latestRewrites.get(thread), time);
  }

  private static boolean anySince(@Nullable Change newest, long time) {
    for (Change change = newest; change != null && change.time > time; change = change.earlier) {
      if (change.born < time) {
        return true;
      }
    }
    return false;
  }
}
