package dev.jmmcheck.internal.catalogue.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.trace.Violation;
import dev.jmmcheck.structures.deque.SnarkDeque;
import dev.jmmcheck.structures.lock.TurnSequencer;
import dev.jmmcheck.structures.queue.HerlihyWingQueue;
import dev.jmmcheck.structures.queue.MichaelScottQueue;
import dev.jmmcheck.structures.queue.MpscQueue;
import dev.jmmcheck.structures.queue.SynchronousDualQueue;
import dev.jmmcheck.structures.stack.EliminationStack;
import dev.jmmcheck.structures.stack.TreiberStack;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContainerChecksTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "ms-queue /Pt,P,t/tt",
        "ms-queue /Pt,Pt/t",
        "snark-deque R/r,Rl/ll",
        "snark-deque /Lr,Rl/l",
        "snark-deque R/r,Rl,l/ll",
        "treiber-stack /Pt,Pt,Pt/t",
        "elimination-stack P/P,t,Pt/ttt"
      })
  void hasJustTheOutcomesOfASequentialOne(String name, String script) {
    Supplier<Script.Operations> model =
        name.endsWith("queue")
            ? Sequential::queue
            : name.endsWith("stack") ? Sequential::stack : Sequential::deque;
    assertThat(Check.named(name).running(script).verifies().outcomes().keySet())
        .isEqualTo(Sequential.outcomes(script, model));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {"herlihy-wing-queue /PP,Pt,t/t", "sls-queue /P,P,tt/", "sls-queue /PP,t,t/"})
  void hasJustTheOutcomesOfAQueueThatWaits(String name, String script) {
    assertWaitingQueue(Check.named(name), script);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void mpmcQueueHasJustTheOutcomesOfAQueueThatWaits(int slots) {
    assertWaitingQueue(Check.named("folly-mpmc", slots), "/PP,P,tt,t/");
    assertThat(
            Check.named("folly-mpmc", slots)
                .withOpaque(TurnSequencer.class, "complete", "setRelease")
                .races())
        .contains("element");
  }

  @Test
  void mpscQueueHasJustTheOutcomesOfASequentialOne() {
    String script = "/PP,P,tt/ttt";
    Check check = Check.of(ContainerClients.class, "mpsc").running(script);
    assertThat(check.verifies().outcomes().keySet())
        .isEqualTo(Sequential.outcomes(script, Sequential::queue));
    assertThat(check.withOpaque(MpscQueue.class, "successor", "getAcquire").races())
        .contains("element");
  }

  @Test
  void theClientsReachTheHardPaths() {
    Check.named("ms-queue").reaches(MichaelScottQueue.class, "helpProducerBeforePut");
    Check.named("ms-queue").reaches(MichaelScottQueue.class, "helpProducerBeforePoll");
    Check.named("sls-queue").reaches(SynchronousDualQueue.class, "helpMoveTail");
    Check.named("sls-queue")
        .running("/PP,t,t/")
        .reaches(SynchronousDualQueue.class, "helpRemoveServed");
    Check.named("elimination-stack").reaches(EliminationStack.class, "eliminated");
  }

  static Stream<Arguments> contendedSteps() {
    return Stream.of(
        Arguments.of("ms-queue", MichaelScottQueue.class, "put"),
        Arguments.of("herlihy-wing-queue", HerlihyWingQueue.class, "scan"),
        Arguments.of("treiber-stack", TreiberStack.class, "tryRemove"),
        Arguments.of("elimination-stack", EliminationStack.class, "findPartner"),
        Arguments.of("snark-deque", SnarkDeque.class, "claimValue"));
  }

  @ParameterizedTest
  @MethodSource("contendedSteps")
  void ignoringAFailedUpdateLosesOrRepeatsAnItem(String name, Class<?> structure, String method) {
    assertThat(Check.named(name).ignoringFailure(structure, method).failsAssertion())
        .contains("removals of an item");
  }

  @Test
  void aWaiterThatIsNotLinkedWaitsForEver() {
    Check check = Check.named("sls-queue").ignoringFailure(SynchronousDualQueue.class, "tryAppend");
    assertThat(check.fails(Violation.Kind.LIVELOCK).violation().threads()).isNotEmpty();
  }

  @Test
  void thePublishedSnarkFindsADequeEmptyThatNeverWas() {
    String script = "R/r,Rl/ll";
    assertThat(Sequential.outcomes(script, Sequential::deque))
        .noneMatch(outcome -> outcome.contains("r0"));
    assertThat(publishedSnark(script).verifies().outcomes().keySet())
        .anyMatch(outcome -> outcome.contains("r0"));
  }

  @Test
  void thePublishedSnarkPopsOneItemTwice() {
    assertThat(publishedSnark("RR/r,lRl,r/lll").failsAssertion()).contains("expected 1 but was 2");
  }

  private static Check publishedSnark(String script) {
    return Check.of(ContainerClients.class, "publishedSnark").running(script);
  }

  private static void assertWaitingQueue(Check check, String script) {
    assertThat(check.running(script).verifies().outcomes().keySet())
        .containsExactlyInAnyOrderElementsOf(
            Sequential.outcomes(script, Sequential::queue).stream()
                .filter(outcome -> !outcome.contains("t0"))
                .toList());
  }
}
