package dev.jmmcheck.internal.standin.thread;

import java.util.concurrent.ThreadFactory;

/**
 * Takes the place of {@code Thread.Builder}. A virtual thread is a daemon thread like any other.
 */
public interface ThreadBuilder {
  ThreadBuilder name(String name);

  ThreadBuilder name(String prefix, long start);

  ThreadBuilder inheritInheritableThreadLocals(boolean inherits);

  ThreadBuilder uncaughtExceptionHandler(StandInThread.UncaughtExceptionHandler handler);

  StandInThread unstarted(Runnable task);

  StandInThread start(Runnable task);

  ThreadFactory factory();

  /** Takes the place of the interface of this name in {@code Thread.Builder}. */
  interface OfPlatform extends ThreadBuilder {
    @Override
    OfPlatform name(String name);

    @Override
    OfPlatform name(String prefix, long start);

    @Override
    OfPlatform inheritInheritableThreadLocals(boolean inherits);

    @Override
    OfPlatform uncaughtExceptionHandler(StandInThread.UncaughtExceptionHandler handler);

    OfPlatform daemon(boolean daemon);

    default OfPlatform daemon() {
      return daemon(true);
    }
  }

  /** Takes the place of the interface of this name in {@code Thread.Builder}. */
  interface OfVirtual extends ThreadBuilder {
    @Override
    OfVirtual name(String name);

    @Override
    OfVirtual name(String prefix, long start);

    @Override
    OfVirtual inheritInheritableThreadLocals(boolean inherits);

    @Override
    OfVirtual uncaughtExceptionHandler(StandInThread.UncaughtExceptionHandler handler);
  }
}
