package dev.jmmcheck.internal.catalogue.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.Violation;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.queue.LooQueue;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LooChecksTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {"1 P/P,P/ttt", "2 /Pt,Pt/tt", "2 /PP,tt/tt", "2 PP/P,tt,t/t"})
  void isLinearizable(int nodeSize, String script) {
    loo(nodeSize, script).verifies();
  }

  @Test
  void isLinearizableInRealTime() {
    loo(1, "/PP,tt/").under(MemoryModel.SC).verifies();
  }

  @Tag("large")
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void passesEveryClientOfThreeCalls(int nodeSize) {
    loo(nodeSize, "2x3").verifies();
    Check.named("loo-queue-lock-free", nodeSize).running("2x3").under(MemoryModel.SC).verifies();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "1 /Pt,Pt/tt abandon",
        "1 P/P,P/ttt discard",
        "1 /Pt,Pt/tt resumeScanAsProducer",
        "1 /Pt,Pt/tt resumeScanAsConsumer",
        "1 /Pt,Pt/tt reclaim",
        "2 PP/P,tt,t/t resumeScanAsConsumer",
        "2 PP/P,tt,t/t reclaim"
      })
  void theClientsReachTheSlowPaths(int nodeSize, String script, String path) {
    loo(nodeSize, script).reaches(LooQueue.class, path);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "P/P,P/ttt discard",
        "/Pt,Pt/tt resumeScanAsProducer",
        "/Pt,Pt/tt resumeScanAsConsumer"
      })
  void aNodeThatIsNeverFreedIsNoticed(String script, String path) {
    assertThat(loo(1, script).without(LooQueue.class, path).failsAssertion())
        .contains("nodes not freed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "P/P,P,t/ttt tryAppend getAcquire OPAQUE allocate",
        "P/P,P,t/ttt tryAppend compareAndExchange RELEASE allocate",
        "/P,t,t/t tryWrite getAndAdd RELEASE free",
        "/Pt,Pt/tt tryRead getAndAdd ACQUIRE free",
        "/Pt,Pt/tt scan getAndAdd OPAQUE free",
        "/Pt,Pt/tt countOut getAndAdd RELEASE free"
      })
  void aPublishedOrderingLetsAUseOfANodeRace(
      String script, String method, String operation, Mode published, String with) {
    Trace race =
        loo(1, script)
            .with(LooQueue.class, method, operation, 0, published)
            .fails(Violation.Kind.DATA_RACE);
    assertThat(race.violation().events())
        .map(id -> race.events().get(id).source().methodName())
        .containsExactlyInAnyOrder("at", with);
  }

  @Test
  void thePublishedOrderingsOfHeadAndTailGiveAFalseEmpty() {
    String script = "/Pt,Pt/tt";
    Check published =
        loo(2, script)
            .with(LooQueue.class, "put", "getAndAdd", 0, Mode.ACQUIRE)
            .with(LooQueue.class, "poll", "getAndAdd", 0, Mode.ACQUIRE)
            .with(LooQueue.class, "isEmpty", "getVolatile", 1, Mode.OPAQUE);
    assertThat(published.isNotLinearizable()).contains("poll() null");
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1, 3, 2, 2", "2, 1, 1, 3, 3, 3", "2, 2, 1, 1, 4, 2"})
  void theLargestIndicesAreOutcomes(
      int nodeSize, int producers, int consumers, int polls, int enqueue, int dequeue) {
    Findings findings =
        Check.named("loo-queue-index-bounds", nodeSize, producers, 1, consumers, polls).verifies();
    assertThat(findings.outcomes().lastKey())
        .isEqualTo("enqueue " + enqueue + ", dequeue " + dequeue);
  }

  @Tag("large")
  @Test
  void twoConsumersReachTheLemmasBound() {
    assertThat(Check.of(Clients.class, "belowTheLemmasBound").failsAssertion())
        .contains("reached 2C + N - 1");
  }

  @Test
  void theDequeueIndexHasNoBoundIfTheHeadMayPassTheCache() {
    Check check = Check.of(Clients.class, "oneEagerConsumer");
    check.verifies();
    assertThat(check.without(LooQueue.class, "keepCacheAheadOfHead").failsAssertion())
        .contains("exceeds 2C + N");
  }

  private static Check loo(int nodeSize, String script) {
    return Check.named("loo-queue", nodeSize).running(script);
  }

  static final class Clients {
    static void belowTheLemmasBound() {
      Expect.that(LooIndexClient.run(1, 1, 1, 2, 2) < 4, "reached 2C + N - 1");
    }

    static void oneEagerConsumer() {
      LooQueue<String> queue = new LooQueue<>(1, 8);
      queue.put("first");
      Threads.run(
          () -> {
            queue.poll();
            queue.put("later");
          },
          () -> {
            for (int i = 0; i < 6; i++) {
              queue.poll();
            }
          });
      Expect.that(queue.statistics().largestDequeueIndex() <= 5, "exceeds 2C + N");
    }
  }
}
