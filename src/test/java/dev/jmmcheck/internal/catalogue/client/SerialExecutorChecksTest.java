package dev.jmmcheck.internal.catalogue.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.catalogue.faulty.NonblockingSerialExecutor;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.structures.executor.SerialExecutor;
import dev.jmmcheck.structures.refcount.KeepAlive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SerialExecutorChecksTest {
  @ParameterizedTest
  @CsvSource({"1, 2", "2, 2", "3, 3"})
  void isVerified(int adders, int tasks) {
    Check.named("serial-executor", adders, tasks).verifies();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void bothCounterOrderingsAreNeeded(int adders) {
    // The consumer's end of the queue is the first thing that two jobs share.
    assertThat(Check.named("serial-executor-no-release", adders, adders).races()).contains("head");
    Check check = Check.named("serial-executor", adders, adders);
    assertThat(check.withOpaque(SerialExecutor.class, "run", "getAndAddAcquire").races())
        .contains("head");
  }

  @ParameterizedTest
  @EnumSource(names = {"ACQUIRE", "RELEASE"})
  void aDropThatOrdersOnlyOneWayLetsAUseOfTheParentRaceWithTheFree(Mode mode) {
    assertThat(
            Check.named("serial-executor", 2, 2)
                .with(KeepAlive.class, "drop", "getAndAdd", 0, mode)
                .races())
        .contains("resource");
  }

  @Test
  void tasksOutliveTheLastDrop() {
    Check check = Check.of(SerialExecutorClients.class, "runAfterLastDrop", 2, 3);
    check.verifies();
    assertThat(check.withOpaque(SerialExecutor.class, "run", "getAndAddRelease").races())
        .contains("head");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theQueueCanBeEmptyAtADequeueAsPrintedButNotUnderSc(int adders) {
    Check check = Check.named("serial-executor-nonblocking-dequeue", adders, adders);
    assertThat(check.failsAssertion()).contains("the queue is empty at a dequeue");
    check.under(MemoryModel.SC).verifies();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theQueueIsNeverEmptyAtADequeueIfBothCounterOperationsAreVolatile(int adders) {
    Check check = Check.named("serial-executor-nonblocking-dequeue", adders, adders);
    Check increment = withVolatile(check, "getAndAddAcquire");
    withVolatile(increment, "getAndAddRelease").verifies();
    assertThat(increment.failsAssertion()).contains("empty");
    assertThat(withVolatile(check, "getAndAddRelease").failsAssertion()).contains("empty");
  }

  @ParameterizedTest
  @EnumSource
  void theFlagLosesATaskUnderEveryModel(MemoryModel model) {
    assertThat(Check.named("serial-executor-flag", 2, 2).under(model).failsAssertion())
        .contains("tasks run: expected 2 but was 1");
  }

  @Test
  void theClientNoticesTasksThatOverlap() {
    assertThat(Check.of(Faults.class, "overlapping", 2, 2).races()).contains("ended");
  }

  @ParameterizedTest
  @ValueSource(strings = {"repeating", "reversing"})
  void theClientNoticesATaskOutOfItsPlace(String fault) {
    assertThat(Check.of(Faults.class, fault, 1, 2).failsAssertion()).contains("tasks run earlier");
  }

  private static Check withVolatile(Check check, String operation) {
    return check.with(NonblockingSerialExecutor.class, "run", operation, 0, Mode.VOLATILE);
  }

  static final class Faults {
    static void overlapping(String[] sizes) {
      SerialExecutorClients.add(sizes, parent -> parent);
    }

    static void repeating(String[] sizes) {
      SerialExecutorClients.add(
          sizes,
          parent -> {
            SerialExecutor executor = new SerialExecutor(parent);
            return task ->
                executor.add(
                    () -> {
                      task.run();
                      task.run();
                    });
          });
    }

    static void reversing(String[] sizes) {
      SerialExecutorClients.add(
          sizes,
          parent -> {
            SerialExecutor executor = new SerialExecutor(parent);
            Runnable[] held = new Runnable[1];
            return task -> {
              if (held[0] == null) {
                held[0] = task;
              } else {
                executor.add(task);
                executor.add(held[0]);
              }
            };
          });
    }
  }
}
