package dev.jmmcheck.internal.runtime.resume;

import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.jvm.Stacks;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Stacks that are saved to the heap where they can be, and otherwise keep a real thread.
 *
 * <p>A copy of a method calls either another copy or an original, and an original never calls a
 * copy. So the static {@code switchTo} and {@code abandon}, which are the copies of the two methods
 * of those names, are reached exactly if every frame of the stack can be saved.
 */
final class ResumableStacks implements Stacks {
  private final ResumableCode code;
  private final Body body;
  private final Stacks threads;
  private SavedStack current = new SavedStack();

  /** What the stack that is being saved has switched to; null if it has ended the execution. */
  private @Nullable SavedStack requested;

  /** When the turn was passed to a real thread that has not yet taken it, or 0. */
  private long handedOverAt;

  ResumableStacks(ResumableCode code, Body body, ThreadFactory threadFactory) {
    this.code = code;
    this.body = body;
    threads = Stacks.ofThreads(this::runStacks, threadFactory);
  }

  /** The outermost frame of every stack. */
  static @Nullable Stack runBody(Body body) {
    return body.run();
  }

  @Override
  public void runExecution() {
    code.update();
    current = new SavedStack();
    threads.runExecution();
  }

  @Override
  public Stack current() {
    return current;
  }

  @Override
  public boolean switchTo(@Nullable Stack target) {
    code.noteRealSwitch();
    SavedStack suspended = current;
    suspended.thread = threads.current();
    current = orNew(target);
    handedOverAt = System.nanoTime();
    boolean goesOn = threads.switchTo(current.thread);
    noteArrival();
    suspended.thread = null;
    return goesOn;
  }

  static boolean switchTo(Object stacks, @Nullable Stack target, SavedStack stack) {
    if (stack.outermost == null) {
      ((ResumableStacks) stacks).requested = orNew(target);
      stack.outermost = stack;
    } else {
      stack.outermost = null;
    }
    return true;
  }

  @Override
  public Abandon abandon() {
    code.noteRealSwitch();
    return threads.abandon();
  }

  static Abandon abandon(Object stacks, SavedStack stack) {
    ((ResumableStacks) stacks).requested = null;
    stack.outermost = stack;
    return Abandon.INSTANCE;
  }

  @Override
  public Thread runningThread() {
    return threads.runningThread();
  }

  @Override
  public void release() {
    // A saved frame holds no real lock.
    threads.release();
  }

  @Override
  public void close() {
    threads.close();
  }

  /** Runs stacks on this real thread, until one is next that has a thread of its own. */
  private @Nullable Stack runStacks() {
    noteArrival();
    SavedStack stack = current;
    do {
      var next = (SavedStack) code.run(body, stack);
      stack = stack.outermost == null ? next : requested;
      if (stack == null) {
        return null;
      }
      current = stack;
    } while (stack.thread == null);
    handedOverAt = System.nanoTime();
    return stack.thread;
  }

  private void noteArrival() {
    if (handedOverAt != 0) {
      code.noteDelay(System.nanoTime() - handedOverAt);
      handedOverAt = 0;
    }
  }

  private static SavedStack orNew(@Nullable Stack target) {
    return target == null ? new SavedStack() : (SavedStack) target;
  }
}
