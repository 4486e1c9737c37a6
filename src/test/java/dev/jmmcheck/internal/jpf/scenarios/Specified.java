package dev.jmmcheck.internal.jpf.scenarios;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.spec.Specification;
import java.util.function.ToIntFunction;

/** Checks against a specification, each beside a broken twin. */
public final class Specified {
  private Specified() {}

  /** A semaphore's model that waits on its monitor. */
  static final class Permits {
    private int count;

    synchronized void release() {
      count++;
      notifyAll();
    }

    synchronized void acquire() throws InterruptedException {
      while (count == 0) {
        wait();
      }
      count--;
    }
  }

  static void atomicCounter() {
    checkCounter(cell -> cell.getAndAdd(1), true);
  }

  static void counterThatLosesAnUpdate() {
    checkCounter(
        cell -> {
          int old = cell.getVolatile();
          cell.setVolatile(old + 1);
          return old;
        },
        false);
  }

  static void lockedCounter() {
    checkCounter(Specified::incrementUnderLock, false);
  }

  static void lockedCounterAsLockFree() {
    checkCounter(Specified::incrementUnderLock, true);
  }

  private static int incrementUnderLock(IntCell cell) {
    int old;
    do {
      old = cell.getVolatile();
    } while (old < 0 || !cell.compareAndSet(old, -1));
    cell.setVolatile(old + 1);
    return old;
  }

  private static void checkCounter(ToIntFunction<IntCell> increment, boolean lockFree) {
    var spec = Specification.of(() -> new IntCell(), () -> new int[1]);
    spec.function("increment", cell -> increment.applyAsInt(cell), model -> model[0]++);
    (lockFree ? spec.lockFree() : spec).checkEveryClient(2, 3);
  }

  /** Happens-before does not order the calls, but real time may. */
  static void registerThatIsReadStale() {
    var spec =
        Specification.of(() -> new IntCell[] {new IntCell(), new IntCell()}, () -> new int[1]);
    var set = spec.procedure("set", cells -> cells[0].setVolatile(1), model -> model[0] = 1);
    var get = spec.function("get", cells -> cells[1].getVolatile(), model -> model[0]);
    spec.client().thread(set).thread(get).check();
  }

  static void semaphore() {
    checkSemaphore(cell -> cell.getAndAdd(1));
  }

  static void semaphoreThatLosesAPermit() {
    checkSemaphore(cell -> cell.getAndSet(0));
  }

  /** Some of its clients wait for ever, and rightly. */
  private static void checkSemaphore(ToIntFunction<IntCell> release) {
    var spec = Specification.of(() -> new IntCell(), Permits::new);
    spec.procedure("release", cell -> release.applyAsInt(cell), model -> model.release());
    spec.procedure(
        "acquire",
        cell ->
            Spin.until(
                () -> {
                  int count = cell.getVolatile();
                  return count > 0 && cell.compareAndSet(count, count - 1);
                }),
        model -> model.acquire());
    spec.checkEveryClient(2, 3);
  }

  static void forgetsToCheck() {
    var spec = Specification.of(() -> new IntCell(), () -> new int[1]);
    spec.client().thread(spec.function("get", cell -> cell.getVolatile(), model -> 1));
  }

  static void hasNoCall() {
    Specification.of(() -> new IntCell(), () -> new int[1]).client().check();
  }
}
