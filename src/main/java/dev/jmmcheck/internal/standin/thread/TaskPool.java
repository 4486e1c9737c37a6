package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.standin.thread.Submission.Link;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.RefCell;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The state of one fork/join pool. It gives each task a thread of its own, and has {@link Workers}
 * once the scenario could tell. The engine's {@code ThreadPerTask} says when that is, and why it is
 * sound.
 */
@SuppressWarnings("ReferenceEquality") // Pools are compared by identity.
public final class TaskPool {
  final Workers workers;
  final boolean isFirstInFirstOut;

  private final Workers.Settings settings;

  /** The submissions that no task has made. A link without one closes the list. */
  private final RefCell<@Nullable Link> roots = new RefCell<>();

  private volatile boolean shutDown;
  private volatile boolean stopped;
  private volatile boolean terminated;

  /** The stand-in of {@code ForkJoinPool}. */
  public interface Owner {
    TaskPool taskPool();
  }

  /** Saved traces have a look at this cell in each submission. Nothing writes it. */
  private static final class Idle {
    static final String OFFER = "idle";
    static final RefCell<@Nullable Object> MAILBOX = new RefCell<>();

    private Idle() {}
  }

  public TaskPool(Workers.Settings settings, boolean isFirstInFirstOut) {
    this.settings = settings;
    this.isFirstInFirstOut = isFirstInFirstOut;
    workers = new Workers(settings);
  }

  public static TaskPool of(ForkJoinPool pool) {
    return ((Owner) pool).taskPool();
  }

  /** The pool to which the current thread's forks go. */
  public static TaskPool current() {
    TaskPool own = StandInThread.currentThread().workerOf;
    return own != null ? own : of(ForkJoinPool.commonPool());
  }

  /** The pool of which the current thread is a worker, if any. */
  public static @Nullable ForkJoinPool ofCurrentWorker() {
    TaskPool own = StandInThread.currentThread().workerOf;
    return own == null ? null : own.settings.pool();
  }

  public boolean isCommon() {
    return settings.isCommon();
  }

  public int parallelism() {
    return settings.parallelism();
  }

  public void submit(Object task) {
    StandInThread self = StandInThread.currentThread();
    var submission = new Submission(Objects.requireNonNull(task), this, self.lastSubmission);
    if (settings.areWorkersVisible()) {
      FeatureHooks.requireCommonWorkers();
    }
    boolean modelled = Workers.areModelled();
    boolean hasQueues = modelled && Workers.haveQueues();
    if (!isCommon() && self.workerOf != this && shutDown) {
      throw new RejectedExecutionException();
    }
    Submission parent = self.runningSubmission;
    if (parent != null && parent.pool == this) {
      if (hasQueues || tracksTasks()) {
        parent.addChild(submission);
      }
    } else if (tracksTasks() && !addRoot(submission)) {
      throw new RejectedExecutionException();
    }
    self.lastSubmission = submission;
    if (hasQueues) {
      start(submission::steal);
    } else if (modelled) {
      boolean inOrder = self.workerOf == null;
      start(() -> submission.runAsInOlderTraces(inOrder));
    } else {
      FeatureHooks.noteSubmission(parallelism(), !isCommon());
      var unused = Idle.MAILBOX.compareAndExchangeRelease(Idle.OFFER, task);
      start(submission::runOnOwnThread);
    }
  }

  public void shutDown() {
    if (isCommon()) {
      return;
    }
    shutDown = true;
    if (addRoot(null)) {
      Link all = roots.getAcquire();
      if (Objects.requireNonNull(all).older == null) {
        terminated = true;
      } else {
        start(() -> terminateAfter(all));
      }
    }
  }

  public void stop() {
    if (isCommon()) {
      return;
    }
    FeatureHooks.requireCommonWorkers();
    shutDown();
    stopped = true;
    Submission.stop(roots.getAcquire());
  }

  public boolean isShutDown() {
    return !isCommon() && shutDown;
  }

  public boolean isStopped() {
    return !isCommon() && stopped;
  }

  public boolean isTerminated() {
    return !isCommon() && terminated;
  }

  public boolean awaitTermination(long nanos) throws InterruptedException {
    Permits.beginWait();
    Timeouts.start(nanos);
    while (!terminated) {
      StandInThread.throwIfInterrupted();
      if (Timeouts.isForever(nanos) || Timeouts.isPending()) {
        Permits.park();
      } else if (!Permits.parksWithin(nanos) || !terminated) {
        return Permits.timeOut(nanos);
      }
    }
    return true;
  }

  public boolean isQuiescent() {
    requireTracking();
    Link all = roots.getAcquire();
    return Submission.areQuiescent(all) && roots.getAcquire() == all;
  }

  /** Runs any task of the pool's until none is left. An interrupt, if heeded, stays set. */
  public boolean awaitQuiescence(long nanos, boolean interruptible) {
    requireTracking();
    StandInThread self = StandInThread.currentThread();
    if (self.workerOf == this) {
      FeatureHooks.requireCommonWorkers();
    }
    boolean helps = Workers.areModelled();
    if (!helps) {
      Joins.noteHelping();
    } else if (self.workerOf == this) {
      OwnQueue.drain(this);
    }
    Submission.setAwaitingQuiescence(this, true);
    try {
      Timeouts.start(nanos);
      while (!isQuiescent()) {
        Submission next = helps ? findQueued(task -> true) : null;
        if (next != null) {
          next.runUnlessTaken();
          // The task may have had a timed wait of its own.
          Timeouts.start(nanos);
        } else if (interruptible && StandInThread.isCurrentInterrupted()) {
          return false;
        } else if (!Timeouts.isForever(nanos) && !Timeouts.isPending()) {
          return Timeouts.expire(nanos);
        }
      }
      return true;
    } finally {
      Submission.setAwaitingQuiescence(this, false);
    }
  }

  @Nullable Submission findQueued(Predicate<Object> wanted) {
    requireTracking();
    return Submission.findQueued(roots.getAcquire(), wanted);
  }

  /** The common pool never ends, so few scenarios ask whether all its tasks have. */
  boolean tracksTasks() {
    return !isCommon()
        || (FeatureHooks.modelsQuiescence() && !StandInThread.currentThread().quiesces);
  }

  private void requireTracking() {
    if (isCommon()) {
      FeatureHooks.requireQuiescence();
    }
  }

  /** Says whether the list was still open. Submitters do not synchronise with each other. */
  private boolean addRoot(@Nullable Submission submission) {
    while (true) {
      Link newest = roots.getOpaque();
      if (newest != null && newest.submission == null) {
        return false;
      } else if (roots.weakCompareAndSetRelease(newest, new Link(submission, newest))) {
        return true;
      }
    }
  }

  private void terminateAfter(Link all) {
    Submission.awaitFinish(all);
    if (Workers.areModelled()) {
      workers.terminate();
    }
    terminated = true;
  }

  /** A worker of the user's pool inherits from the thread whose submission makes it. */
  private void start(Runnable body) {
    String name = isCommon() ? Workers.NAME : Workers.NAME_PREFIX + "-worker";
    var thread = new StandInThread(null, body, name, !isCommon());
    thread.setDaemon(true);
    thread.start();
  }
}
