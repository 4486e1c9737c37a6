package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of {@code ThreadGroup}: a name, its live threads, and the handler of last resort.
 */
public class StandInThreadGroup implements StandInThread.UncaughtExceptionHandler {
  static final StandInThreadGroup MAIN = new StandInThreadGroup();

  private final @Nullable StandInThreadGroup parent;
  private final String name;

  /** Keeps the variable out of its outer class, which then need not be initialised again. */
  static final class DefaultHandler {
    static volatile StandInThread.@Nullable UncaughtExceptionHandler handler;

    private DefaultHandler() {}
  }

  public StandInThreadGroup(String name) {
    this(Objects.requireNonNull(StandInThread.currentThread().getThreadGroup()), name);
  }

  public StandInThreadGroup(StandInThreadGroup parent, String name) {
    this.parent = Objects.requireNonNull(parent);
    this.name = name;
  }

  private StandInThreadGroup() {
    parent = null;
    name = "main";
  }

  public final String getName() {
    return name;
  }

  public final @Nullable StandInThreadGroup getParent() {
    return parent;
  }

  @SuppressWarnings("ReferenceEquality")
  public final boolean parentOf(@Nullable StandInThreadGroup group) {
    return group != null && (group == this || parentOf(group.parent));
  }

  public int activeCount() {
    return LiveThreads.list(this, true).size();
  }

  public int enumerate(StandInThread[] threads) {
    return enumerate(threads, true);
  }

  public int enumerate(StandInThread[] threads, boolean withSubgroups) {
    List<StandInThread> live = LiveThreads.list(this, withSubgroups);
    int count = Math.min(live.size(), threads.length);
    for (int i = 0; i < count; i++) {
      threads[i] = live.get(i);
    }
    return count;
  }

  /** Where the JVM would print the throwable, this lets it fail the check. */
  @Override
  public void uncaughtException(StandInThread thread, Throwable thrown) {
    StandInThread.UncaughtExceptionHandler next = parent != null ? parent : DefaultHandler.handler;
    if (next == null) {
      throw Intrinsics.rethrow(thrown);
    }
    next.uncaughtException(thread, thrown);
  }
}
