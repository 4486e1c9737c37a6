package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static example.existing.Tasks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.lmax.disruptor.BlockingWaitStrategy;
import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import com.lmax.disruptor.SequenceBarrier;
import com.lmax.disruptor.WaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import dev.jmmcheck.junit.ModelCheck;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.MpscArrayQueue;
import org.jctools.queues.SpscArrayQueue;

/** JCTools and Disruptor, as they were released. */
class ReleasedJarsTest {
  static final class Event {
    int value;
  }

  @ModelCheck
  void anSpscQueueWrapsAround() throws Exception {
    Queue<Event> queue = new SpscArrayQueue<>(4);
    together(
        () -> {
          for (int i = 1; i <= 5; i++) {
            put(queue, i);
          }
        },
        () -> {
          for (int i = 1; i <= 5; i++) {
            assertEquals(i, take(queue));
          }
        });
  }

  @ModelCheck(expect = {DATA_RACE, ASSERTION, LIVELOCK})
  void butTakesOneProducerOnly() throws Exception {
    twoProducers(new SpscArrayQueue<>(4));
  }

  @ModelCheck
  void anMpscQueueTakesTwo() throws Exception {
    twoProducers(new MpscArrayQueue<>(2));
  }

  @ModelCheck(expect = {DATA_RACE, ASSERTION, LIVELOCK})
  void butOneConsumerOnly() throws Exception {
    twoConsumers(new MpscArrayQueue<>(2));
  }

  @ModelCheck
  void anMpmcQueueTakesTwoProducers() throws Exception {
    twoProducers(new MpmcArrayQueue<>(2));
  }

  @ModelCheck
  void andTwoConsumers() throws Exception {
    twoConsumers(new MpmcArrayQueue<>(2));
  }

  /** Peek reads a slot that poll clears with a plain write. */
  @ModelCheck(allowRace = "buffer", expect = ASSERTION)
  void butPeekAndPollAreTwoSteps() throws Exception {
    Queue<String> queue = new MpmcArrayQueue<>(2);
    queue.add("a");
    Tasks.Task take = () -> assertTrue(queue.peek() == null || queue.poll() != null);
    together(take, take);
  }

  @ModelCheck(allowRace = "Sequence.value")
  void aRingBufferWrapsAround() throws Exception {
    passThroughRing(new BusySpinWaitStrategy(), 3, true);
  }

  @ModelCheck(allowRace = "Sequence.value")
  void aBlockingConsumerIsWoken() throws Exception {
    passThroughRing(new BlockingWaitStrategy(), 2, true);
  }

  /** It is a plain field between fences. */
  @ModelCheck(expect = DATA_RACE)
  void aSequenceRacesOnPurpose() throws Exception {
    passThroughRing(new BusySpinWaitStrategy(), 3, true);
  }

  @ModelCheck(
      allowRace = "Sequence.value",
      expect = {DATA_RACE, ASSERTION})
  void butOverwritesAConsumerThatDoesNotGateIt() throws Exception {
    passThroughRing(new BusySpinWaitStrategy(), 3, false);
  }

  @ModelCheck(allowRace = "Sequence.value")
  void aDisruptorDeliversAndHalts() throws Exception {
    var delivered = new CountDownLatch(1);
    var disruptor =
        new Disruptor<>(
            Event::new, 2, Thread::new, ProducerType.SINGLE, new BlockingWaitStrategy());
    disruptor.handleEventsWith(
        (event, sequence, last) -> {
          assertEquals(1, event.value);
          delivered.countDown();
        });
    disruptor.start().publishEvent((event, sequence) -> event.value = 1);
    delivered.await();
    disruptor.halt();
  }

  private static void twoProducers(Queue<Event> queue) throws InterruptedException {
    together(
        () -> put(queue, 1), () -> put(queue, 2), () -> assertEquals(3, take(queue) + take(queue)));
  }

  private static void twoConsumers(Queue<Event> queue) throws InterruptedException {
    int[] taken = new int[2];
    together(
        () -> {
          put(queue, 1);
          put(queue, 2);
        },
        () -> taken[0] = take(queue),
        () -> taken[1] = take(queue));
    assertEquals(3, taken[0] + taken[1]);
  }

  private static void put(Queue<Event> queue, int value) {
    var event = new Event();
    event.value = value;
    while (!queue.offer(event)) {
      Thread.onSpinWait();
    }
  }

  private static int take(Queue<Event> queue) {
    Event event;
    while ((event = queue.poll()) == null) {
      Thread.onSpinWait();
    }
    return event.value;
  }

  private static void passThroughRing(WaitStrategy strategy, int count, boolean gates)
      throws InterruptedException {
    RingBuffer<Event> ring = RingBuffer.createSingleProducer(Event::new, 2, strategy);
    SequenceBarrier barrier = ring.newBarrier();
    var consumed = new Sequence();
    if (gates) {
      ring.addGatingSequences(consumed);
    }
    together(
        () -> {
          for (int i = 0; i < count; i++) {
            ring.publishEvent((event, sequence) -> event.value = (int) sequence + 1);
          }
        },
        () -> {
          for (int i = 0; i < count; i++) {
            barrier.waitFor(i);
            assertEquals(i + 1, ring.get(i).value);
            consumed.set(i);
          }
        });
  }
}
