package example.existing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jmmcheck.Outcomes;
import java.util.Date;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** The scenarios of {@link GuardsTest}. Most take "right" or "broken". */
@SuppressWarnings({"WaitNotInLoop", "LockNotBeforeTry"})
final class Guarded {
  final CountDownLatch never = new CountDownLatch(1);
  final CountDownLatch done = new CountDownLatch(1);
  final AtomicInteger count = new AtomicInteger();
  volatile boolean flag;
  boolean hangs;
  int plain;

  interface Task {
    void run() throws Exception;
  }

  static Thread start(Task task) {
    var thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (Exception e) {
                throw new IllegalStateException(e);
              }
            });
    thread.start();
    return thread;
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError(otherwise);
    }
  }

  static boolean isRight(String variant) {
    return variant.equals("right");
  }

  void waitFor(String kind, String variant) throws Exception {
    hangs = variant.equals("hangs");
    try {
      require(waitsInTime(kind), "timed out");
    } catch (TimeoutException e) {
      throw new AssertionError("timed out", e);
    }
  }

  private void mayHang() {
    try {
      if (hangs) {
        never.await();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private Thread later(Task task) {
    return start(
        () -> {
          mayHang();
          task.run();
        });
  }

  private boolean waitsInTime(String kind) throws Exception {
    switch (kind) {
      case "latch" -> {
        later(done::countDown);
        return done.await(5, SECONDS);
      }
      case "semaphore" -> {
        var permits = new Semaphore(0);
        later(permits::release);
        return permits.tryAcquire(5, SECONDS);
      }
      case "lock", "fairLock" -> {
        var lock = new ReentrantLock(kind.equals("fairLock"));
        start(
            () -> {
              lock.lock();
              done.countDown();
              mayHang();
              lock.unlock();
            });
        done.await();
        return lock.tryLock(5, SECONDS);
      }
      case "condition" -> {
        var lock = new ReentrantLock();
        Condition changed = lock.newCondition();
        lock.lock();
        later(
            () -> {
              lock.lock();
              changed.signal();
              lock.unlock();
            });
        return changed.await(5, SECONDS);
      }
      case "monitor" -> {
        synchronized (this) {
          later(
              () -> {
                synchronized (this) {
                  flag = true;
                  notifyAll();
                }
              });
          wait(5000);
          return flag;
        }
      }
      case "join" -> {
        Thread thread = later(() -> flag = true);
        thread.join(5000);
        return !thread.isAlive();
      }
      case "task" -> {
        var task = new FutureTask<>(() -> true);
        later(task::run);
        return task.get(5, SECONDS);
      }
      case "stage" -> {
        var stage = new CompletableFuture<Boolean>();
        later(() -> stage.complete(true));
        return stage.get(5, SECONDS);
      }
      case "pool" -> {
        ExecutorService pool = Executors.newFixedThreadPool(1);
        pool.execute(this::mayHang);
        pool.shutdown();
        return pool.awaitTermination(5, SECONDS);
      }
      case "queue" -> {
        var queue = new LinkedBlockingQueue<String>();
        later(() -> queue.put("a"));
        return queue.poll(5, SECONDS) != null;
      }
      case "barrier" -> {
        var barrier = new CyclicBarrier(2);
        later(barrier::await);
        return barrier.await(5, SECONDS) >= 0;
      }
      case "exchanger" -> {
        var exchanger = new Exchanger<Boolean>();
        later(() -> exchanger.exchange(true));
        return exchanger.exchange(false, 5, SECONDS);
      }
      case "phaser" -> {
        var phaser = new Phaser(1);
        later(phaser::arrive);
        return phaser.awaitAdvanceInterruptibly(0, 5, SECONDS) == 1;
      }
      default -> {
        return parksInTime();
      }
    }
  }

  private boolean parksInTime() {
    Thread main = Thread.currentThread();
    later(
        () -> {
          flag = true;
          LockSupport.unpark(main);
        });
    LockSupport.parkNanos(SECONDS.toNanos(5));
    return flag;
  }

  private void increment(String variant) {
    if (isRight(variant)) {
      count.incrementAndGet();
    } else {
      count.set(count.get() + 1);
    }
  }

  void goesOnAfterExpiry(String variant) throws Exception {
    Thread other =
        start(
            () -> {
              done.await();
              increment(variant);
            });
    require(!never.await(1, SECONDS), "opened");
    done.countDown();
    increment(variant);
    other.join();
    require(count.get() == 2, "lost update");
  }

  void blockedThreadsGoOn(String variant) throws Exception {
    Thread other;
    synchronized (this) {
      other =
          start(
              () -> {
                synchronized (isRight(variant) ? this : count) {
                  flag = true;
                }
              });
      other.join(1000);
      require(!flag, "too early");
    }
    other.join(1000);
    require(flag, "too late");
  }

  void shorterExpiresFirst(String variant) throws Exception {
    start(
        () -> {
          require(!never.await(isRight(variant) ? 2 : 20, SECONDS), "opened");
          done.countDown();
        });
    require(done.await(10, SECONDS), "wrong order");
  }

  void spinnerIsStopped(String variant) throws Exception {
    Thread other =
        start(
            () -> {
              while (!flag) {
                Thread.onSpinWait();
              }
              require(count.get() == 1, "stale");
            });
    stopAfterExpiry(variant, other);
  }

  void pollerIsStopped(String variant) throws Exception {
    Thread other =
        start(
            () -> {
              synchronized (this) {
                while (!flag) {
                  wait(100);
                }
              }
              require(count.get() == 1, "stale");
            });
    stopAfterExpiry(variant, other);
  }

  private void stopAfterExpiry(String variant, Thread other) throws InterruptedException {
    other.join(1000);
    count.set(isRight(variant) ? 1 : 0);
    flag = true;
    count.set(1);
    other.join();
  }

  void outlastedBySleep(String variant) throws Exception {
    outlasted(() -> Thread.sleep(isRight(variant) ? 2_000 : 20_000));
  }

  void outlastedBySleeps(String variant) throws Exception {
    outlasted(
        () -> {
          for (int i = 0; i < (isRight(variant) ? 3 : 4); i++) {
            Thread.sleep(900);
          }
        });
  }

  void outlastedByWait(String variant) throws Exception {
    var open = new CountDownLatch(1);
    Thread opener = start(isRight(variant) ? open::countDown : () -> {});
    outlasted(() -> GuardedTestBase.awaitInSuperclass(open));
    opener.join();
  }

  private void outlasted(Task slow) throws InterruptedException {
    start(
        () -> {
          slow.run();
          done.countDown();
        });
    require(done.await(3, SECONDS), "too slow");
  }

  void cancelsSleeper(String variant) throws Exception {
    Thread other =
        start(
            () -> {
              try {
                Thread.sleep(60_000);
                flag = true;
              } catch (InterruptedException e) {
                flag = isRight(variant);
              }
            });
    other.join(1000);
    other.interrupt();
    other.join();
    require(flag, "not cleaned up");
  }

  void twiceInOneSleep(String variant) throws Exception {
    start(
        () -> {
          Thread.sleep(isRight(variant) ? 1_500 : 2_500);
          done.countDown();
        });
    require(done.await(1, SECONDS) || done.await(1, SECONDS), "twice");
  }

  void loopsOnGuard(String variant) throws Exception {
    start(
        () -> {
          if (!never.await(60, SECONDS) && isRight(variant)) {
            done.countDown();
          }
        });
    while (!done.await(1, SECONDS)) {
      // It expires in vain until the other thread's longer guard has.
    }
  }

  void loopsOnFlag(String variant) throws Exception {
    Thread other =
        start(
            () -> {
              while (!flag) {
                require(!never.await(1, SECONDS), "opened");
              }
              require(count.get() == 1, "seen");
            });
    stopAfterExpiry(variant, other);
  }

  void lockWaiterIsInterrupted(String variant) throws Exception {
    var lock = new ReentrantLock();
    lock.lock();
    Thread other =
        start(
            () -> {
              try {
                lock.lockInterruptibly();
              } catch (InterruptedException e) {
                require(isRight(variant), "interrupted");
              }
            });
    other.join(1000);
    other.interrupt();
    other.join();
  }

  /** Time lets a thread see a volatile write, but orders no plain one. */
  void publishesBeforeExpiry(String variant) throws Exception {
    start(
        () -> {
          plain = 1;
          flag = true;
        });
    require(!never.await(1, SECONDS), "opened");
    require((!isRight(variant) || flag) && plain == 1, "not seen");
  }

  void outlastedByFailedTry(String variant) throws Exception {
    stopsLoop(() -> Thread.sleep(isRight(variant) ? 500 : 30_000), () -> {});
  }

  void outlastedByFailedPoll(String variant) throws Exception {
    stopsLoop(
        () -> {
          if (isRight(variant)) {
            never.await(500, MILLISECONDS);
          } else {
            GuardedTestBase.awaitInSuperclass(never);
          }
        },
        () -> {});
  }

  void outlastedByFailedTryAndWork(String variant) throws Exception {
    stopsLoop(() -> Thread.sleep(700), () -> Thread.sleep(isRight(variant) ? 200 : 700));
  }

  private void stopsLoop(Task pause, Task afterwards) throws Exception {
    Thread worker =
        start(
            () -> {
              while (!flag) {
                pause.run();
              }
              afterwards.run();
            });
    flag = true;
    worker.join(1_000);
    require(!worker.isAlive(), "too slow");
  }

  void outlastedInForkJoinQueue(String variant) throws Exception {
    var pool = new ForkJoinPool(1);
    var both = new CountDownLatch(2);
    for (int i = 0; i < 2; i++) {
      var unused =
          pool.submit(
              () -> {
                Thread.sleep(isRight(variant) ? 400 : 700);
                both.countDown();
                return null;
              });
    }
    require(both.await(1, SECONDS), "too slow");
  }

  void waitsForTheRestOfASecond(String variant) throws Exception {
    var lock = new ReentrantLock();
    Condition changed = lock.newCondition();
    lock.lock();
    addsOne(lock, changed);
    if (isRight(variant)) {
      addsOne(lock, changed);
    }
    for (long left = SECONDS.toNanos(1); plain < 2; left = changed.awaitNanos(left)) {
      require(left > 0, "timed out");
    }
    lock.unlock();
  }

  @SuppressWarnings("JavaUtilDate")
  void waitsUntilDate(String variant) throws Exception {
    var lock = new ReentrantLock();
    Condition changed = lock.newCondition();
    lock.lock();
    addsOne(lock, changed);
    var deadline = new Date(System.currentTimeMillis() + 1_000);
    while (plain < (isRight(variant) ? 1 : 2)) {
      require(changed.awaitUntil(deadline), "timed out");
    }
    lock.unlock();
  }

  private void addsOne(ReentrantLock lock, Condition changed) {
    start(
        () -> {
          lock.lock();
          plain++;
          changed.signal();
          lock.unlock();
        });
  }

  void stageOutlastsItsTimeOut(String variant) {
    completedAfter(isRight(variant) ? 500 : 3_000).orTimeout(1, SECONDS).join();
  }

  void stageGetsFallback(String variant) {
    CompletableFuture<Boolean> stage = completedAfter(isRight(variant) ? 500 : 3_000);
    require(stage.completeOnTimeout(false, 1, SECONDS).join(), "too slow");
  }

  private static CompletableFuture<Boolean> completedAfter(long millis) {
    var stage = new CompletableFuture<Boolean>();
    start(
        () -> {
          Thread.sleep(millis);
          stage.complete(true);
        });
    return stage;
  }

  void shortTimeOutOfStage() {
    completedAfter(0).orTimeout(999, MILLISECONDS).join();
  }

  void tie() throws Exception {
    var other = new CountDownLatch(1);
    Thread thread =
        start(
            () -> {
              flag = other.await(1, SECONDS);
              done.countDown();
            });
    boolean inTime = done.await(1, SECONDS);
    other.countDown();
    thread.join();
    Outcomes.record(inTime, flag);
  }

  void shortWait() throws Exception {
    start(done::countDown);
    require(done.await(999, MILLISECONDS), "timed out");
  }

  void waitOfOtherClass() throws Exception {
    start(done::countDown);
    require(GuardedTestBase.awaitInSuperclass(done), "timed out");
  }

  void waitOfOtherClassInsideGuard() throws Exception {
    start(done::countDown);
    var inCaller =
        new ThreadPoolExecutor(1, 1, 0, SECONDS, new SynchronousQueue<>()) {
          @Override
          public void execute(Runnable task) {
            task.run();
          }
        };
    List<Callable<Boolean>> tasks = List.of(() -> GuardedTestBase.awaitInSuperclass(done));
    require(inCaller.invokeAll(tasks, 5, SECONDS).get(0).get(), "timed out");
  }
}
