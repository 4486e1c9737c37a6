package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static java.util.concurrent.CompletableFuture.allOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.delayedExecutor;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A stage runs on the thread that adds it, or on one that completes a source. */
@SuppressWarnings("FutureReturnValueIgnored")
class StageChainsTest {
  int data;
  int other;

  @ModelCheck
  void aStageFollowsBothOfItsSources() {
    var sum =
        supplyAsync(() -> ++data).thenCombine(supplyAsync(() -> ++other), (a, b) -> data + other);
    assertEquals(3, sum.thenCompose(n -> supplyAsync(() -> n + data)).join());
  }

  @ModelCheck(expect = DATA_RACE)
  void whichDoNotFollowEachOther() {
    supplyAsync(() -> 1).thenRun(() -> data++).runAfterBoth(supplyAsync(() -> data++), () -> {});
  }

  @ModelCheck
  void aStageOfAFutureThatIsKnownToBeCompleteRunsAtOnce() {
    var first = supplyAsync(() -> 1);
    first.join();
    first.thenCombine(completedFuture(2), (a, b) -> data = a + b);
    allOf().thenRun(() -> other = 1);
    assertEquals(4, data + other);
  }

  @ModelCheck(expect = ASSERTION)
  void anyOtherMayRunLater() {
    assertTrue(supplyAsync(() -> 1).thenRun(() -> {}).isDone());
  }

  @ModelCheck
  void aFailurePassesDownTheChain() {
    var failed = supplyAsync(() -> 0).thenApply(n -> 1 / n);
    assertTrue(allOf(supplyAsync(() -> 1), failed).handle((none, thrown) -> thrown != null).join());
  }

  @ModelCheck(outcomes = {"1", "2"})
  void twoStagesOfOneFutureRunInEitherOrder() {
    var order = new AtomicInteger();
    var source = supplyAsync(() -> 1);
    var first = source.thenApply(n -> order.incrementAndGet());
    source.thenRun(order::incrementAndGet);
    Outcomes.record(first.join());
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aStageMayAskForItsThread() {
    Thread main = Thread.currentThread();
    Outcomes.record(
        supplyAsync(() -> 1).thenApply(n -> main.equals(Thread.currentThread())).join());
  }

  @ModelCheck
  void aTimeOutEndsAFutureThatNobodyCompletes() {
    var late = new CompletableFuture<String>().orTimeout(1, SECONDS);
    assertTrue(late.handle((none, thrown) -> thrown instanceof TimeoutException).join());
  }

  @ModelCheck
  void aFixedPoolRunsAChainAndEnds() {
    var pool = Executors.newFixedThreadPool(2);
    var sum = supplyAsync(() -> ++data, pool).thenCombine(supplyAsync(() -> 1, pool), Integer::sum);
    assertEquals(3, sum.thenApplyAsync(n -> n + data, pool).join());
    pool.shutdown();
  }

  @ModelCheck(expect = DATA_RACE)
  void aDelayOrdersNothing() {
    var delayed = supplyAsync(() -> data++, delayedExecutor(1, SECONDS));
    data++;
    delayed.join();
  }

  @Test
  void aChainCostsFewExecutions() {
    assertThat(Checker.create().check(StageChainsTest.class, "threeSources").executions())
        .isLessThan(50);
  }

  void threeSources() {
    allOf(supplyAsync(() -> 1), supplyAsync(() -> 2), supplyAsync(() -> 3))
        .thenRun(() -> {})
        .join();
  }
}
