package dev.jmmcheck.internal.runtime.resume;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.jvm.Stacks;
import java.lang.invoke.MethodHandle;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * The resumable copies for one program, and when to make them. Time is counted in real switches, in
 * periods that grow. Some switches of each period are looked at, and if they show new calls, all
 * copies are made anew between two executions.
 */
public final class ResumableCode {
  /** A check with fewer real switches loads none of the classes that make copies. */
  private static final int UNWATCHED_SWITCHES = 2_000;

  private static final int FIRST_PERIOD = 2_000;

  /** New copies have to be compiled again, so later ones must save more. */
  private static final int SECOND_PERIOD = 16_000;

  private static final int LONGEST_PERIOD = 256_000;
  private static final int SAMPLES_PER_PERIOD = 128;

  public final Program program;
  public final Switching switching;
  private @Nullable SwitchingCalls calls;
  private @Nullable MethodHandle root;
  private long realSwitches;
  private int period = FIRST_PERIOD;
  private long endOfPeriod = UNWATCHED_SWITCHES + FIRST_PERIOD;
  private long nextSample = UNWATCHED_SWITCHES;
  private int samples;
  private boolean hasNewCalls;
  private @Nullable Throwable failure;

  public ResumableCode(Program program, Switching switching) {
    this.program = program;
    this.switching = switching;
  }

  /** The fastest stacks that the JVM and the setting allow. */
  public Stacks newStacks(Stacks.Body body, ThreadFactory threads) {
    return switching == Switching.NEVER_RESUMABLE || Stacks.hasContinuations()
        ? Stacks.fastest(body, threads)
        : new ResumableStacks(this, body, threads);
  }

  /** How often a stack of these has had to keep its real thread, or to be unwound by a throw. */
  public long realSwitches() {
    return realSwitches;
  }

  /** Runs the body on a new stack, or resumes a saved one. */
  Stacks.@Nullable Stack run(Stacks.Body body, SavedStack stack) {
    if (root == null) {
      return ResumableStacks.runBody(body);
    }
    try {
      return (Stacks.Stack) root.invokeExact(body, stack);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("the body of a stack has thrown", e);
    }
  }

  void noteRealSwitch() {
    realSwitches++;
    if ((switching == Switching.RESUMABLE_AT_ONCE && realSwitches < UNWATCHED_SWITCHES)
        || (realSwitches >= nextSample && realSwitches <= endOfPeriod)) {
      // The step varies, so that it does not keep to one of the few switches of a run.
      nextSample = realSwitches + period / SAMPLES_PER_PERIOD + samples++ % 5 - 2;
      sample();
    }
  }

  /** Is called between executions, when no frame is saved. */
  void update() {
    if (failure != null && switching == Switching.RESUMABLE_AT_ONCE) {
      throw new IllegalStateException("a method cannot be copied: " + failure, failure);
    }
    boolean isDue = realSwitches >= endOfPeriod;
    if (isDue) {
      period = Math.min(LONGEST_PERIOD, Math.max(SECOND_PERIOD, 2 * period));
      endOfPeriod = realSwitches + period;
    }
    if ((isDue || switching == Switching.RESUMABLE_AT_ONCE) && hasNewCalls && calls != null) {
      hasNewCalls = false;
      try {
        root = new Copies(calls).root();
      } catch (RuntimeException | LinkageError e) {
        giveUp(e);
      }
    }
  }

  private void sample() {
    try {
      if (failure == null && CopyLoader.isSupported()) {
        if (calls == null) {
          calls = new SwitchingCalls(new ClassCode(program));
        }
        hasNewCalls |= calls.addCurrentStack();
      }
    } catch (RuntimeException | LinkageError e) {
      giveUp(e);
    }
  }

  /** The copies made so far and real threads do the same job, more slowly. */
  private void giveUp(Throwable cause) {
    failure = cause;
    hasNewCalls = false;
  }
}
