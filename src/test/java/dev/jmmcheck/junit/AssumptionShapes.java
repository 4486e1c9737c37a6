package dev.jmmcheck.junit;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

/** Checks in which a failed assumption could hide a failure, named as in {@link JUnitShapes}. */
final class AssumptionShapes {
  private AssumptionShapes() {}

  /** The assumption fails before any thread starts, so there is one execution. */
  static class AssumeFirst {
    final IntCell cell = new IntCell();
    final ReentrantLock lock = new ReentrantLock();

    @BeforeEach
    void setUp() {
      lock.lock();
      cell.getAndAdd(1);
      lock.unlock();
    }

    @ModelCheck
    void checked() {
      assumeTrue(cell.getVolatile() == 0);
      Threads.run(() -> fail());
    }
  }

  /** The assumption is in the set-up, and does not count as the expected violation. */
  static class AssumeInSetUp {
    @BeforeEach
    void setUp() {
      assumeTrue(false);
    }

    @ModelCheck(expect = ASSERTION)
    void checked() {}
  }

  /** The tear-down fails after the assumption. */
  static class AssumeThenAfter {
    @AfterEach
    void tearDown() {
      fail();
    }

    @Test
    void plain() {
      assumeTrue(false);
    }

    @ModelCheck
    void checked() {
      assumeTrue(false);
    }
  }

  /** The assumption is in the tear-down of a test that has failed. */
  static class FailThenAssume {
    @AfterEach
    void tearDown() {
      assumeTrue(false);
    }

    @Test
    void plain() {
      fail();
    }

    @ModelCheck
    void checked() {
      fail();
    }
  }

  /** The enclosing instance's tear-down fails after the assumption. */
  static class AssumeThenOuterAfter {
    @AfterEach
    void tearDown() {
      fail();
    }

    @Nested
    class Inner {
      @Test
      void plain() {
        assumeTrue(false);
      }

      @ModelCheck
      void checked() {
        assumeTrue(false);
      }
    }
  }

  /** Another thread fails. */
  static class AssumeHidesThread {
    @ModelCheck
    void checked() {
      Threads.run(() -> assumeTrue(false), () -> fail());
    }
  }

  /** A thread that nothing joins would fail later. */
  static class AssumeHidesLaterThread {
    @ModelCheck
    void checked() {
      new Thread(() -> fail()).start();
      assumeTrue(false);
    }
  }

  /** Another execution fails. One of the two methods meets the assumption first. */
  static class AssumeHidesExecution {
    @ModelCheck
    void assumesOne() {
      assumeTrue(lastWriter() == 1);
      fail();
    }

    @ModelCheck
    void assumesTwo() {
      assumeTrue(lastWriter() == 2);
      fail();
    }

    private static int lastWriter() {
      var cell = new IntCell();
      Threads.run(() -> cell.setVolatile(1), () -> cell.setVolatile(2));
      return cell.getVolatile();
    }
  }

  /** The executions differ in a weak compare-and-set of the only thread. */
  static class AssumeHidesSpuriousFailure {
    @ModelCheck
    void checked() {
      assumeTrue(!new IntCell().weakCompareAndSet(0, 1));
      fail();
    }
  }

  static class Unsupported extends TestAbortedException {
    private static final long serialVersionUID = 1L;
  }

  /** A failed assumption is not the expected assertion, however it arrives. */
  static class AssumeAsExpected {
    @ModelCheck(expect = ASSERTION)
    void inAThread() {
      Threads.run(() -> assumeTrue(false), () -> assumeTrue(false));
    }

    @ModelCheck(expect = ASSERTION)
    void asACause() throws Exception {
      var task = new FutureTask<>(() -> assumeTrue(false), null);
      task.run();
      task.get();
    }

    @ModelCheck(expect = ASSERTION)
    void asASubclass() {
      Threads.run(
          () -> {
            throw new Unsupported();
          });
    }
  }
}
