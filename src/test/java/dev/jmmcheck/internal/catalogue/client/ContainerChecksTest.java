package dev.jmmcheck.internal.catalogue.client;

import static dev.jmmcheck.internal.trace.Violation.Kind.LIVELOCK;
import static dev.jmmcheck.internal.trace.Violation.Kind.NOT_LOCK_FREE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.structures.deque.SnarkDeque;
import dev.jmmcheck.structures.lock.TurnSequencer;
import dev.jmmcheck.structures.queue.HerlihyWingQueue;
import dev.jmmcheck.structures.queue.LooQueue;
import dev.jmmcheck.structures.queue.MichaelScottQueue;
import dev.jmmcheck.structures.queue.SynchronousDualQueue;
import dev.jmmcheck.structures.stack.EliminationStack;
import dev.jmmcheck.structures.stack.TreiberStack;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContainerChecksTest {
  static Stream<String> names() {
    return Stream.of(
        "folly-mpmc",
        "ms-queue",
        "herlihy-wing-queue",
        "sls-queue",
        "treiber-stack",
        "elimination-stack",
        "snark-deque");
  }

  @ParameterizedTest
  @MethodSource("names")
  void isLinearizableInRealTime(String name) {
    Check.named(name).under(MemoryModel.SC).verifies();
  }

  @ParameterizedTest
  @MethodSource("names")
  void passesEveryClientOfThreeCalls(String name) {
    Check.named(name).running("3x3").verifies();
  }

  @Tag("large")
  @ParameterizedTest
  @MethodSource("names")
  void passesEveryClientOfFourCalls(String name) {
    Check.named(name).running("3x4").verifies();
    Check.named(name).running("3x4").under(MemoryModel.SC).verifies();
  }

  @Tag("large")
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {"snark-deque RR/r,lRl,r/ll", "ms-queue /Pt,Pt,Pt/t", "sls-queue /P,P,tt/"})
  void passesALargerClient(String name, String client) {
    Check.named(name).running(client).verifies();
  }

  /** Three items go through fewer slots, so the tickets wrap around. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void mpmcQueueNeedsItsOrderingToReuseASlot(int slots) {
    Check check = Check.named("folly-mpmc", slots);
    check.verifies();
    assertThat(check.scenario().arguments().get(1).chars().filter(letter -> letter == 'P').count())
        .isGreaterThan(slots);
    assertThat(check.withOpaque(TurnSequencer.class, "complete", "setRelease").races())
        .contains("element");
  }

  @Test
  void mpmcQueueWaitsWhereItsModelWouldNot() {
    assertThat(
            Check.named("folly-mpmc-lock-free").fails(NOT_LOCK_FREE).violation().history().calls())
        .map(call -> call.text() + (call.result() == null ? " unfinished" : ""))
        .containsExactly("put(1) unfinished", "put(2)", "take() unfinished");
  }

  @Test
  void theClientsReachTheHardPaths() {
    Check.named("ms-queue").reaches(MichaelScottQueue.class, "helpProducerBeforePut");
    Check.named("ms-queue").reaches(MichaelScottQueue.class, "helpProducerBeforePoll");
    Check.named("sls-queue").reaches(SynchronousDualQueue.class, "helpMoveTail");
    Check.named("sls-queue").reaches(SynchronousDualQueue.class, "helpRemoveServed");
    Check.named("elimination-stack").reaches(EliminationStack.class, "eliminated");
  }

  static Stream<Arguments> contendedSteps() {
    return Stream.of(
        Arguments.of("ms-queue", MichaelScottQueue.class, "put"),
        Arguments.of("herlihy-wing-queue", HerlihyWingQueue.class, "scan"),
        Arguments.of("sls-queue", SynchronousDualQueue.class, "transfer"),
        Arguments.of("treiber-stack", TreiberStack.class, "tryRemove"),
        Arguments.of("elimination-stack", EliminationStack.class, "findPartner"),
        Arguments.of("snark-deque", SnarkDeque.class, "claimValue"));
  }

  @ParameterizedTest
  @MethodSource("contendedSteps")
  void ignoringAFailedUpdateIsCaught(String name, Class<?> structure, String method) {
    Check check = Check.named(name).ignoringFailure(structure, method);
    if (structure == SynchronousDualQueue.class) {
      // Two takes are served by one put, and the other put is left waiting.
      check.fails(LIVELOCK);
    } else {
      check.isNotLinearizable();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"helpProducerBeforePut", "helpProducerBeforePoll"})
  void michaelScottQueueIsLockFreeOnlyByHelping(String helping) {
    Check.named("ms-queue").without(MichaelScottQueue.class, helping).fails(NOT_LOCK_FREE);
  }

  @Test
  void aLockInALockFreeStructureIsCaught() {
    Check.named("treiber-stack").locking(TreiberStack.class, "tryRemove").fails(NOT_LOCK_FREE);
    Check.named("elimination-stack")
        .locking(EliminationStack.class, "findPartner")
        .fails(NOT_LOCK_FREE);
    Check.named("loo-queue-lock-free").locking(LooQueue.class, "move").fails(NOT_LOCK_FREE);
  }

  @Test
  void generatedClientsFindTheSnarksFalseEmptyWithFourCalls() {
    Check check = Check.named("snark-deque-false-empty");
    assertThat(check.scenario().arguments()).containsExactly("2x4");
    assertThat(check.running("3x5").isNotLinearizable())
        .containsExactly("pushLeft(1)", "pushLeft(2)", "popLeft() null", "popRight() 1");
    check.running("3x3").verifies();
    Check.named("snark-deque").running("L/Lr,l/").verifies();
  }

  @Test
  void thePublishedSnarkPopsOneItemTwice() {
    List<String> calls = Check.named("snark-deque-double-pop").isNotLinearizable();
    assertThat(calls).filteredOn(call -> call.endsWith("() 2")).hasSize(2);
  }
}
