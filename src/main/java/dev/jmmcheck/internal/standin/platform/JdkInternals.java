package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.AssumptionHooks;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.thread.StandInThreadLocalRandom;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.VarHandle;
import java.lang.ref.Cleaner.Cleanable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;

/** Takes the place of the JDK's internal helpers, as far as copied classes call them. */
public final class JdkInternals {
  /** The JDK lists a pool's threads for thread dumps. */
  public static class ThreadContainer {
    protected ThreadContainer(boolean shared) {}

    public static ThreadContainer create(String name) {
      return new ThreadContainer(true);
    }

    public void start(StandInThread thread) {
      thread.start();
    }

    public void close() {}
  }

  /** The part of the JDK's private interfaces that copied classes use. */
  public interface Secrets {
    default void start(StandInThread thread, ThreadContainer container) {
      thread.start();
    }

    default StandInThread currentCarrierThread() {
      return StandInThread.currentThread();
    }

    default int getThreadLocalRandomProbe() {
      return StandInThreadLocalRandom.getProbe();
    }

    default int advanceThreadLocalRandomProbe(int probe) {
      return StandInThreadLocalRandom.advanceProbe(probe);
    }
  }

  /** No execution collects garbage, so only an explicit call cleans up. */
  public static final class Cleaner {
    private final boolean ofUser;

    private Cleaner(boolean ofUser) {
      this.ofUser = ofUser;
    }

    public static Cleaner create() {
      return new Cleaner(true);
    }

    public static Cleaner create(ThreadFactory factory) {
      Objects.requireNonNull(factory);
      return create();
    }

    public Cleanable register(Object object, Runnable action) {
      Objects.requireNonNull(object);
      Objects.requireNonNull(action);
      if (ofUser) {
        AssumptionHooks.readWeakly();
      }
      var done = new AtomicBoolean();
      return () -> {
        if (!done.getAndSet(true)) {
          action.run();
        }
      };
    }
  }

  private JdkInternals() {}

  /** With one processor, the JDK's classes do not spin hundreds of times before they park. */
  public static int availableProcessors(Runtime runtime) {
    return 1;
  }

  public static Secrets getJavaLangAccess() {
    return new Secrets() {};
  }

  public static Secrets getJavaUtilConcurrentTLRAccess() {
    return getJavaLangAccess();
  }

  public static Cleaner cleaner() {
    return new Cleaner(false);
  }

  public static Object registerContainer(ThreadContainer container) {
    return container;
  }

  public static void deregisterContainer(Object key) {}

  public static VarHandle findVarHandle(Lookup lookup, String name, Class<?> type)
      throws ReflectiveOperationException {
    return lookup.findVarHandle(lookup.lookupClass(), name, type);
  }

  public static VarHandle findVarHandle(Lookup lookup, Class<?> holder, String name, Class<?> type)
      throws ReflectiveOperationException {
    return lookup.findVarHandle(holder, name, type);
  }

  public static int newLength(int oldLength, int leastGrowth, int preferredGrowth) {
    return Math.addExact(oldLength, Math.max(leastGrowth, preferredGrowth));
  }

  public static Object[] reverse(Object[] array) {
    Collections.reverse(Arrays.asList(array));
    return array;
  }
}
