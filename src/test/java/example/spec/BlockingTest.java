package example.spec;

import static dev.jmmcheck.Engine.EMBEDDED;
import static dev.jmmcheck.Model.JMM;
import static dev.jmmcheck.Model.SC;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static dev.jmmcheck.ViolationKind.NOT_LINEARIZABLE;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.spec.Specification;
import dev.jmmcheck.structures.queue.MpmcQueue;
import dev.jmmcheck.structures.queue.SynchronousDualQueue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Operations that wait, and operations that take effect in pairs. */
class BlockingTest {
  @ModelCheck(
      engine = EMBEDDED,
      model = {JMM, SC})
  void follysQueueRefinesTheJdks() {
    checkMpmcQueue(1, 1);
  }

  @ModelCheck(engine = EMBEDDED, expect = NOT_LINEARIZABLE)
  void aCallMustNotReturnWhereTheModelWaits() {
    checkMpmcQueue(2, 1);
  }

  @ModelCheck(engine = EMBEDDED, expect = LIVELOCK)
  void aCallMustNotWaitWhereTheModelReturns() {
    checkMpmcQueue(1, 2);
  }

  @ModelCheck(engine = EMBEDDED)
  void aModelMayWaitOnItsMonitor() {
    checkPermits(true);
  }

  @ModelCheck(engine = EMBEDDED, expect = DEADLOCK)
  void generatedClientsFindALostWakeUp() {
    checkPermits(false);
  }

  @ModelCheck(model = {JMM, SC})
  void aSynchronousQueuePairsItsCalls() {
    var spec = Specification.of(SynchronousDualQueue<Integer>::new, () -> new int[1]);
    var put = spec.procedure("put", SynchronousDualQueue::put, (m, x) -> m[0] = x);
    var take = spec.function("take", SynchronousDualQueue::take, m -> m[0]);
    spec.pair(put, take).client().thread(put.with(1), take).thread(take, put.with(2)).check();
  }

  @ModelCheck(
      model = {JMM, SC},
      expect = NOT_LINEARIZABLE)
  void aBufferDoesNot() {
    var spec = Specification.of(IntCell::new, () -> new int[1]);
    var put = spec.procedure("put", (c, x) -> c.setRelease(x), (m, x) -> m[0] = x);
    var take = spec.function("take", BlockingTest::awaitValue, m -> m[0]);
    spec.pair(put, take).client().thread(put.with(1)).thread(take).check();
  }

  @ModelCheck(model = {JMM, SC})
  void theFirstOfAPairCanLearnFromTheSecond() {
    checkExchanger(0);
  }

  @ModelCheck(expect = NOT_LINEARIZABLE)
  void andIsHeldToWhatItLearns() {
    checkExchanger(1);
  }

  @ModelCheck(engine = EMBEDDED)
  void aModelsTimedWaitTimesOut() {
    var spec = Specification.of(() -> new Permits(true), () -> new Permits(true));
    var acquire = spec.function("tryAcquire", Permits::tryAcquire, Permits::tryAcquire);
    var release = spec.procedure("release", Permits::release, Permits::release);
    spec.client().thread(acquire).thread(release).after(acquire).check();
  }

  /** Known answers are not asked for again, so the model runs in only some executions. */
  @ModelCheck(engine = EMBEDDED, outcomes = "null")
  void aModelLeavesNoMarkOnTheScenariosThread() {
    var local = new ThreadLocal<Long>();
    var spec = Specification.of(IntCell::new, Object::new);
    var mark =
        spec.procedure(
            "mark",
            c -> c.getAndAdd(1),
            m ->
                local.set(
                    System.nanoTime() + ThreadLocalRandom.current().nextInt() + m.hashCode()));
    IntCell cell = spec.client().thread(mark).thread(mark).check();
    // A re-run that wrote another value here would be refused.
    cell.setOpaque(
        (int) System.nanoTime() + ThreadLocalRandom.current().nextInt() + cell.hashCode());
    Outcomes.record(local.get());
  }

  private static void checkMpmcQueue(int slots, int capacity) {
    var spec =
        Specification.of(
            () -> new MpmcQueue<Integer>(slots), () -> new ArrayBlockingQueue<Integer>(capacity));
    spec.procedure("put", MpmcQueue::put, ArrayBlockingQueue::put);
    spec.function("take", MpmcQueue::take, ArrayBlockingQueue::take);
    spec.checkEveryClient(2, 3);
  }

  private static void checkPermits(boolean notifies) {
    var spec = Specification.of(() -> new Permits(notifies), () -> new Permits(true));
    spec.procedure("acquire", Permits::acquire, Permits::acquire);
    spec.procedure("release", Permits::release, Permits::release);
    spec.checkEveryClient(2, 3);
  }

  private static void checkExchanger(int errorOfFirst) {
    var spec = Specification.of(() -> new OneExchange(errorOfFirst), Sums::new);
    var exchange = spec.function("exchange", OneExchange::exchange, Sums::exchange);
    spec.pair(exchange, exchange)
        .client()
        .thread(exchange.with(1))
        .thread(exchange.with(2))
        .check();
  }

  private static int awaitValue(IntCell cell) {
    Spin.until(() -> cell.getAcquire() != 0);
    return cell.getAcquire();
  }

  static final class Permits {
    private final boolean notifies;
    private int permits;

    Permits(boolean notifies) {
      this.notifies = notifies;
    }

    synchronized void acquire() throws InterruptedException {
      while (permits == 0) {
        wait();
      }
      permits--;
    }

    synchronized boolean tryAcquire() throws InterruptedException {
      if (permits == 0) {
        wait(10);
      }
      boolean acquires = permits > 0;
      permits -= acquires ? 1 : 0;
      return acquires;
    }

    synchronized void release() {
      permits++;
      if (notifies) {
        notifyAll();
      }
    }
  }

  static final class OneExchange {
    private final IntCell offer = new IntCell();
    private final IntCell reply = new IntCell();
    private final int errorOfFirst;

    OneExchange(int errorOfFirst) {
      this.errorOfFirst = errorOfFirst;
    }

    int exchange(int mine) {
      int offered = offer.compareAndExchange(0, mine);
      if (offered == 0) {
        return awaitValue(reply) + errorOfFirst;
      }
      reply.setRelease(mine);
      return offered;
    }
  }

  static final class Sums {
    private int sum;

    Supplier<Integer> exchange(int mine) {
      sum += mine;
      return () -> sum - mine;
    }
  }
}
