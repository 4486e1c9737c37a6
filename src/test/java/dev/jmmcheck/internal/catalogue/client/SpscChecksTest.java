package dev.jmmcheck.internal.catalogue.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Violation;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.structures.queue.SpscQueue;
import dev.jmmcheck.structures.queue.SpscRing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpscChecksTest {
  @ParameterizedTest
  @CsvSource({"2, 5", "2, 7", "3, 5", "3, 7"})
  void queueIsVerifiedAndItsOpaqueTwinRaces(int slots, int items) {
    Check.named("spsc-queue", slots, items).verifies();
    assertThat(Check.named("spsc-queue-opaque-publish", slots, items).races())
        .contains("records[0]");
  }

  @ParameterizedTest
  @CsvSource({"write, setRelease", "canRead, getAcquire"})
  void writeIndexOrderingsAreNeededFromTheFirstItem(String method, String operation) {
    assertThat(
            Check.named("spsc-queue", 2, 1).withOpaque(SpscQueue.class, method, operation).races())
        .contains("records[0]");
  }

  @ParameterizedTest
  @CsvSource({
    "read, setRelease, 2",
    "read, setRelease, 3",
    "canWrite, getAcquire, 2",
    "canWrite, getAcquire, 3"
  })
  void readIndexOrderingsAreNeededOnceASlotIsReused(String method, String operation, int slots) {
    Check.named("spsc-queue", slots, slots)
        .withOpaque(SpscQueue.class, method, operation)
        .verifies();
    Check reusing = Check.named("spsc-queue", slots, slots + 1);
    assertThat(reusing.withOpaque(SpscQueue.class, method, operation).races())
        .contains("records[0]");
  }

  @ParameterizedTest
  @EnumSource(names = {"TSO", "SC"})
  void strongerModelsHideTheOpaquePublish(MemoryModel model) {
    Check.named("spsc-queue-opaque-publish").under(model).verifies();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void offerAndPollLoseNothing(int slots) {
    Check check = Check.of(SpscClients.class, "queueWithoutWaiting", slots, 5);
    check.verifies();
    assertThat(check.withOpaque(SpscQueue.class, "write", "setRelease").races())
        .contains("records[");
    assertThat(check.withOpaque(SpscQueue.class, "read", "setRelease").races())
        .contains("records[");
  }

  @ParameterizedTest
  @CsvSource({"2, 5", "2, 7", "3, 5", "3, 7"})
  void ringIsVerified(int slots, int items) {
    Check.named("spsc-ring", slots, items).verifies();
  }

  @Test
  void ringRacesWhenItsStoresAreWeakened() {
    Check ring = Check.named("spsc-ring");
    assertThat(ring.withOpaque(SpscRing.Producer.class, "enqueue", "setVolatile").races())
        .contains("buffer[");
    assertThat(ring.withOpaque(SpscRing.Consumer.class, "dequeue", "setVolatile").races())
        .contains("buffer[");
  }

  @Test
  void theClientNoticesAWrongOrder() {
    assertThat(Check.of(Faults.class, "reordering").failsAssertion())
        .contains("expected 1 but was 2");
  }

  @Test
  void theClientNoticesAnUnpublishedPayload() {
    assertThat(Check.of(Faults.class, "opaqueHandOver").races()).contains("value");
  }

  @Test
  void aLostItemLeavesTheConsumerWaiting() {
    assertThat(
            Check.of(Faults.class, "losing").fails(Violation.Kind.LIVELOCK).violation().threads())
        .contains(2);
  }

  static final class Faults {
    static void reordering() {
      SpscQueue<Payload> queue = new SpscQueue<>(3);
      SpscClients.transfer(
          2,
          queue::put,
          () -> {
            Payload first = queue.take();
            return first.value == 1 ? queue.take() : first;
          });
    }

    static void opaqueHandOver() {
      RefCell<Payload> slot = new RefCell<>();
      SpscClients.transfer(
          1,
          item -> slot.setOpaque(item),
          () -> {
            Spin.until(() -> slot.getOpaque() != null);
            return slot.getOpaque();
          });
    }

    static void losing() {
      SpscQueue<Payload> queue = new SpscQueue<>(2);
      SpscClients.transfer(2, item -> queue.offer(item), queue::take);
    }
  }
}
