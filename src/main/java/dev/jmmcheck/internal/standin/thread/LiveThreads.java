package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.memory.RefCell;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The platform threads that have started and not ended, once the scenario counts them. A thread's
 * end happens before a count that misses it, as it does before any other sign of that end. Starts
 * and ends only release, so they do not order each other.
 */
@SuppressWarnings("ReferenceEquality")
final class LiveThreads {
  /** It is null until the main thread starts another. That one stays, as the JVM replaces it. */
  private static final RefCell<Node> NEWEST = new RefCell<>();

  private record Node(StandInThread thread, @Nullable Node older) {}

  private LiveThreads() {}

  static void add(StandInThread thread) {
    Node seen;
    do {
      seen = NEWEST.getOpaque();
    } while (!NEWEST.weakCompareAndSetRelease(seen, new Node(thread, orMain(seen))));
  }

  static void remove(StandInThread thread) {
    Node seen;
    do {
      seen = NEWEST.getOpaque();
    } while (!NEWEST.weakCompareAndSetRelease(seen, without(thread, seen)));
  }

  /** The live threads of a group, oldest first, and those of its subgroups if they are wanted. */
  static List<StandInThread> list(StandInThreadGroup group, boolean withSubgroups) {
    StandInThread self = StandInThread.currentThread();
    Node newest =
        !FeatureHooks.beginThreadCount() && self.modelsList() ? NEWEST.getAcquire() : null;
    List<StandInThread> found = new ArrayList<>();
    for (Node next = orMain(newest); next != null; next = next.older) {
      StandInThreadGroup own = next.thread.group;
      if (withSubgroups ? group.parentOf(own) : group == own) {
        found.add(0, next.thread);
      }
    }
    return found;
  }

  private static Node orMain(@Nullable Node newest) {
    return newest != null ? newest : new Node(StandInThread.currentThread(), null);
  }

  private static @Nullable Node without(StandInThread thread, @Nullable Node list) {
    if (list == null) {
      return null;
    }
    return list.thread == thread ? list.older : new Node(list.thread, without(thread, list.older));
  }
}
