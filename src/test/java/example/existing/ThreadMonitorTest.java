package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import example.existing.Tasks.Task;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** A thread is started, joined and ended under its own monitor. */
class ThreadMonitorTest {
  boolean work;

  @ModelCheck(expect = DEADLOCK)
  void aJoinerCanTakeANotify() throws Exception {
    joinWhileNotifying(false);
  }

  @ModelCheck
  void butNotANotifyAll() throws Exception {
    joinWhileNotifying(true);
  }

  @ModelCheck(expect = DEADLOCK)
  void aJoinWaitsForWhoeverHoldsTheMonitor() throws Exception {
    Thread ended = start(() -> {});
    ended.join();
    synchronized (ended) {
      start(ended::join).join();
    }
  }

  @ModelCheck(expect = DEADLOCK)
  void soDoesAStart() throws Exception {
    var thread = new Thread();
    synchronized (thread) {
      start(thread::start).join();
    }
  }

  @ModelCheck(outcomes = "true")
  void andAnEnd() {
    var thread = new Thread();
    synchronized (thread) {
      thread.start();
      Outcomes.record(thread.isAlive());
    }
  }

  @ModelCheck(outcomes = {"true", "false"})
  void whichOtherwiseComesAtAnyTime() {
    Outcomes.record(start(() -> {}).isAlive());
  }

  @ModelCheck
  void aStartIsSeenInTheEnd() {
    var thread = new Thread(Tasks.unchecked(new CountDownLatch(1)::await));
    thread.setDaemon(true);
    start(thread::start);
    while (!thread.isAlive()) {}
  }

  @ModelCheck(expect = LIVELOCK)
  void unlessTheThreadEndsFirst() {
    var thread = new Thread();
    start(thread::start);
    while (!thread.isAlive()) {}
  }

  @ModelCheck(outcomes = "1")
  void ofTwoRacingStartsOneThrows() throws Exception {
    var thread = new Thread();
    var refused = new AtomicInteger();
    Task starter =
        () -> {
          try {
            thread.start();
          } catch (IllegalThreadStateException e) {
            refused.incrementAndGet();
          }
        };
    together(starter, starter);
    Outcomes.record(refused.get());
  }

  @ModelCheck(expect = ASSERTION)
  void andFailsTheCheckIfNobodyCatchesIt() throws Exception {
    var thread = new Thread();
    together(thread::start, thread::start);
  }

  private void joinWhileNotifying(boolean all) throws InterruptedException {
    Thread worker =
        start(
            () -> {
              synchronized (Thread.currentThread()) {
                while (!work) {
                  Thread.currentThread().wait();
                }
              }
            });
    start(
        () -> {
          synchronized (worker) {
            work = true;
            if (all) {
              worker.notifyAll();
            } else {
              worker.notify();
            }
          }
        });
    worker.join();
  }
}
