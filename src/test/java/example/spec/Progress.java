package example.spec;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.spec.Specification;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Scenarios whose calls have no results, so that only lock-freedom is at stake. */
public final class Progress {
  private final IntCell cell = new IntCell();
  private final IntCell other = new IntCell();
  private final ReentrantLock lock = new ReentrantLock();

  static void retries() {
    checkTwice(
        s -> {
          int seen;
          do {
            seen = s.cell.getOpaque();
          } while (!s.cell.compareAndSet(seen, seen + 1));
        });
  }

  static void retriesWeakly() {
    checkTwice(
        s -> {
          int seen;
          do {
            seen = s.cell.getOpaque();
          } while (!s.cell.weakCompareAndSet(seen, seen + 1));
        });
  }

  /** The awaited write comes before the one that was seen, so it arrives with no further step. */
  static void waitsForAWriteThatWasMade() {
    check(
        s -> {
          s.cell.setOpaque(1);
          s.other.setOpaque(1);
        },
        s -> Spin.until(() -> s.other.getOpaque() <= s.cell.getOpaque()));
  }

  static void waitsForAWriteYetToBeMade() {
    check(
        s -> {
          s.other.setOpaque(1);
          s.cell.setOpaque(1);
        },
        s -> Spin.until(() -> s.other.getOpaque() <= s.cell.getOpaque()));
  }

  static void ownMonitors() {
    check(s -> enter(s.cell), s -> enter(s.other));
  }

  static void monitor() {
    checkTwice(Progress::enter);
  }

  /** The second thread can only ever come to the lock after the first has taken it. */
  static void monitorAfterASignal() {
    check(
        s -> {
          synchronized (s) {
            s.cell.setVolatile(1);
          }
        },
        s -> {
          if (s.cell.getVolatile() == 1) {
            enter(s);
          }
        });
  }

  static void reentrantLockAfterASignal() {
    check(
        s -> {
          s.lock.lock();
          s.cell.setVolatile(1);
          s.lock.unlock();
        },
        s -> {
          if (s.cell.getVolatile() == 1) {
            s.lock.lock();
            s.lock.unlock();
          }
        });
  }

  static void spinLock() {
    checkTwice(
        s -> {
          Spin.until(() -> s.cell.getAndSet(1) == 0);
          s.cell.setRelease(0);
        });
  }

  /** The writer has ended before the reader starts, so the odd version is an overwritten one. */
  static void seqlockReader() {
    check(Progress::writeVersions, s -> Spin.until(() -> s.cell.getAcquire() % 2 == 0));
  }

  /** The reader's only failing try is the one that is postponed until the writer has run. */
  static void postponedWait() {
    check(s -> Spin.until(() -> s.cell.getAcquire() == 1), s -> s.cell.setRelease(1));
  }

  static void backsOff() {
    check(
        Progress::writeVersions,
        s -> {
          while (s.cell.getAcquire() % 2 != 0) {
            LockSupport.parkNanos(1000);
          }
        });
  }

  static void joins() {
    checkTwice(s -> Threads.run(() -> {}));
  }

  /** Each finishes if it runs alone, but together they can undo each other for ever. */
  static void onlyObstructionFree() {
    check(s -> s.claim(1), s -> s.claim(2));
  }

  private void claim(int owner) {
    do {
      cell.setVolatile(owner);
    } while (cell.getVolatile() != owner);
  }

  private void writeVersions() {
    cell.setRelease(1);
    cell.setRelease(2);
  }

  private static void enter(Object monitor) {
    synchronized (monitor) {
      monitor.getClass();
    }
  }

  private static void checkTwice(Specification.Procedure<Progress> call) {
    check(call, call);
  }

  private static void check(
      Specification.Procedure<Progress> first, Specification.Procedure<Progress> second) {
    var spec = Specification.of(Progress::new, Object::new).lockFree();
    spec.client()
        .thread(spec.procedure("first", first, m -> {}))
        .thread(spec.procedure("second", second, m -> {}))
        .check();
  }
}
