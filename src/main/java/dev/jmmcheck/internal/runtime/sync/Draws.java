package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.rewrite.site.BackOff;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.reduction.SymmetricCopies;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import java.util.SplittableRandom;

/**
 * Makes a random draw from a small range a choice. Choices multiply the executions, so each thread
 * has a budget for the product of its ranges, which also ends the choices of a loop that draws. A
 * delay or a back-off is no choice: it would multiply them and seldom change anything.
 */
public final class Draws {
  /** Says that a draw is no choice. */
  public static final int NOT_EXPLORED = -1;

  /** The budget of the first two threads that one thread starts. It halves for each further one. */
  private static final int BUDGET = 32;

  private final RunState run;
  private final RunPhase phase;
  private final SymmetricCopies copies;
  private final ThreadOperations threadOperations;

  public Draws(
      RunState run, RunPhase phase, SymmetricCopies copies, ThreadOperations threadOperations) {
    this.copies = copies;
    this.run = run;
    this.phase = phase;
    this.threadOperations = threadOperations;
  }

  /** Returns each number below {@code options} in some execution, or else {@link #NOT_EXPLORED}. */
  public int draw(long options) {
    if (options == 1) {
      return 0;
    }
    ScenarioThread self = run.current();
    ThreadState state = self.threadState();
    int budget = BUDGET >> Math.min(Math.max(self.rank - 1, 0), Integer.SIZE - 1);
    if (options < 1
        || options > budget / state.drawnOptions
        || phase.isAside()
        || state.drawsDelay
        || LostRaces.justNow(run.graph(), self)
        || !run.script().allowsChoiceBy(self)) {
      return NOT_EXPLORED;
    }
    state.drawnOptions *= (int) options;
    // The next try may draw another number, so a try that draws is no wait.
    self.changedOldState();
    return threadOperations.choose((int) options, "random draw");
  }

  /**
   * The next number of a fixed sequence. Each thread, and each early initialiser, has one of its
   * own, so that drawing shares nothing and two draws are as unlikely to agree as real ones.
   */
  public long nextBits() {
    ClassState initializer = phase.earlyInitializer();
    if (initializer != null) {
      long sequence = initializer.info.name.chars().asLongStream().reduce(-1, Draws::numberAt);
      return numberAt(sequence, initializer.nextHashSeed());
    }
    ScenarioThread self = run.current();
    copies.revealIdentityOf(self);
    noteDraw(self);
    return numberAt(ThreadObjects.placeOf(self), self.threadState().numbersDrawn++);
  }

  /** The index of the next number of the thread's {@code ThreadLocalRandom}. */
  public long countLocalDraw() {
    noteDraw(run.current());
    return run.current().threadState().localNumbersDrawn++;
  }

  /** Says that the next draw is no change of its own; see {@link BackOffs}. */
  public void beginDelay(int effects) {
    ThreadState state = run.current().threadState();
    state.delayDrawTick = run.current().tick;
    // A draw does not grow from try to try.
    state.delayEffects |= effects & ~BackOff.MAY_THROW;
  }

  public void endDelay() {
    run.current().threadState().delayDrawTick = -1;
  }

  private static void noteDraw(ScenarioThread self) {
    if (self.threadState().delayDrawTick == self.tick) {
      self.threadState().lastDelayTick = self.tick;
      self.noteLastingEffect();
    } else {
      self.changedOldState();
    }
  }

  private static long numberAt(long sequence, long index) {
    return new SplittableRandom(new SplittableRandom(sequence).nextLong() + index).nextLong();
  }
}
