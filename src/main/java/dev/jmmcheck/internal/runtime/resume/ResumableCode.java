package dev.jmmcheck.internal.runtime.resume;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.jvm.Stacks;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * The resumable copies for one program, and when to make them. The cost of real switches is counted
 * in periods that grow. Some switches of each period are looked at, and if they show new calls, the
 * copies are made anew between two executions.
 */
public final class ResumableCode {
  /** A check that costs less loads none of the classes that make copies. */
  private static final int UNWATCHED_COST = 2_000;

  private static final int FIRST_PERIOD = 2_000;

  /** New copies have to be compiled again, so later ones must save more. */
  private static final int SECOND_PERIOD = 16_000;

  private static final int LONGEST_PERIOD = 256_000;
  private static final int SAMPLES_PER_PERIOD = 128;

  /** A switch costs one, and one more for each such delay, which a busy machine causes. */
  private static final long SLOW_SWITCH_NANOS = 50_000;

  private static final int MAX_COST_OF_DELAY = 15;

  public final Program program;
  public final Switching switching;
  private @Nullable SwitchingCalls calls;
  private @Nullable Entries entries;
  private long realSwitches;
  private long cost;
  private int period = FIRST_PERIOD;
  private long endOfPeriod = UNWATCHED_COST + FIRST_PERIOD;
  private long nextSample = UNWATCHED_COST;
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
    if (entries == null) {
      return ResumableStacks.runBody(body);
    }
    stack.entries = entries;
    try {
      return (Stacks.Stack) entries.root.invokeExact(body, stack);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("the body of a stack has thrown", e);
    }
  }

  void noteRealSwitch() {
    realSwitches++;
    cost++;
    if ((switching == Switching.RESUMABLE_AT_ONCE && realSwitches < UNWATCHED_COST)
        || (cost >= nextSample && cost <= endOfPeriod)) {
      // The step varies, so that it does not keep to one of the few switches of a run.
      nextSample = cost + period / SAMPLES_PER_PERIOD + samples++ % 5 - 2;
      sample();
    }
  }

  /** Notes how long a real thread took to get its turn. */
  void noteDelay(long nanos) {
    cost += Math.min(nanos / SLOW_SWITCH_NANOS, MAX_COST_OF_DELAY);
  }

  /** Is called between executions, when no frame is saved. */
  @SuppressWarnings("ReferenceEquality") // A generation is one object.
  void update() {
    if (failure != null && switching == Switching.RESUMABLE_AT_ONCE) {
      throw new IllegalStateException("a method cannot be copied: " + failure, failure);
    }
    boolean isDue = cost >= endOfPeriod;
    if (isDue) {
      period = Math.min(LONGEST_PERIOD, Math.max(SECOND_PERIOD, 2 * period));
      endOfPeriod = cost + period;
    }
    if ((hasNewCalls && (isDue || switching == Switching.RESUMABLE_AT_ONCE))
        || (entries != null && entries.engine != EngineCopies.latest())) {
      copy();
    }
  }

  // After a failure, the copies made so far and real threads do the same job more slowly.
  private void sample() {
    try {
      if (failure == null && CopyLoader.isSupported()) {
        if (calls == null) {
          calls = new SwitchingCalls(new ClassCode(program));
        }
        hasNewCalls |= calls.addCurrentStack();
      }
    } catch (RuntimeException | LinkageError e) {
      failure = e;
    }
  }

  private void copy() {
    hasNewCalls = false;
    try {
      if (failure == null && calls != null) {
        Copies engine = EngineCopies.covering(calls.graph);
        entries = new Entries(engine, Copies.ofProgram(calls.graph, calls.code, engine));
      }
    } catch (RuntimeException | LinkageError e) {
      failure = e;
    }
  }
}
