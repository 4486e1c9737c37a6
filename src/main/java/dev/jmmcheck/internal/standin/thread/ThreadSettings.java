package dev.jmmcheck.internal.standin.thread;

import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What a {@link ThreadBuilder} has been told, and the threads made from it. */
abstract class ThreadSettings implements ThreadBuilder, Cloneable {
  private final boolean virtual;
  private @Nullable String name;
  private @Nullable AtomicLong counter;
  boolean inheritsLocals = true;
  @Nullable Boolean daemon;
  StandInThread.@Nullable UncaughtExceptionHandler handler;

  static final class Platform extends ThreadSettings implements ThreadBuilder.OfPlatform {
    Platform() {
      super(false);
    }

    @Override
    public Platform name(String name) {
      setName(name, null);
      return this;
    }

    @Override
    public Platform name(String prefix, long start) {
      setName(prefix, start);
      return this;
    }

    @Override
    public Platform inheritInheritableThreadLocals(boolean inherits) {
      inheritsLocals = inherits;
      return this;
    }

    @Override
    public Platform uncaughtExceptionHandler(StandInThread.UncaughtExceptionHandler handler) {
      this.handler = Objects.requireNonNull(handler);
      return this;
    }

    @Override
    public Platform daemon(boolean daemon) {
      this.daemon = daemon;
      return this;
    }
  }

  static final class Virtual extends ThreadSettings implements ThreadBuilder.OfVirtual {
    Virtual() {
      super(true);
    }

    @Override
    public Virtual name(String name) {
      setName(name, null);
      return this;
    }

    @Override
    public Virtual name(String prefix, long start) {
      setName(prefix, start);
      return this;
    }

    @Override
    public Virtual inheritInheritableThreadLocals(boolean inherits) {
      inheritsLocals = inherits;
      return this;
    }

    @Override
    public Virtual uncaughtExceptionHandler(StandInThread.UncaughtExceptionHandler handler) {
      this.handler = Objects.requireNonNull(handler);
      return this;
    }
  }

  ThreadSettings(boolean virtual) {
    this.virtual = virtual;
    daemon = virtual ? Boolean.TRUE : null;
  }

  @Override
  public StandInThread unstarted(Runnable task) {
    String fullName = counter == null ? name : name + counter.getAndIncrement();
    // A virtual thread uses up no number of the unnamed threads'.
    String given = virtual && fullName == null ? "" : fullName;
    var thread = new StandInThread(null, Objects.requireNonNull(task), given, inheritsLocals);
    if (virtual) {
      thread.becomeVirtual(fullName != null);
    }
    if (handler != null) {
      thread.setUncaughtExceptionHandler(handler);
    }
    if (daemon != null) {
      thread.setDaemon(daemon);
    }
    return thread;
  }

  @Override
  public StandInThread start(Runnable task) {
    StandInThread thread = unstarted(task);
    thread.start();
    return thread;
  }

  @Override
  public ThreadFactory factory() {
    try {
      var settings = (ThreadSettings) clone();
      settings.counter = counter == null ? null : new AtomicLong(counter.get());
      // Once this class is rewritten, the two are one type.
      return task -> (Thread) (Runnable) settings.unstarted(task);
    } catch (CloneNotSupportedException e) {
      throw new LinkageError("the settings are cloneable", e);
    }
  }

  final void setName(String nameOrPrefix, @Nullable Long start) {
    name = Objects.requireNonNull(nameOrPrefix);
    if (start != null && start < 0) {
      throw new IllegalArgumentException("the first number is negative");
    }
    counter = start == null ? null : new AtomicLong(start);
  }
}
