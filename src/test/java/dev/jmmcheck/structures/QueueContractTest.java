package dev.jmmcheck.structures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.deque.SnarkDeque;
import dev.jmmcheck.structures.queue.HerlihyWingQueue;
import dev.jmmcheck.structures.queue.LooQueue;
import dev.jmmcheck.structures.queue.MichaelScottQueue;
import dev.jmmcheck.structures.queue.MpmcQueue;
import dev.jmmcheck.structures.queue.MpscQueue;
import dev.jmmcheck.structures.queue.SingleElementQueue;
import dev.jmmcheck.structures.queue.SpscQueue;
import dev.jmmcheck.structures.queue.SpscRing;
import dev.jmmcheck.structures.queue.SynchronousDualQueue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every queue promises, on ordinary threads. */
class QueueContractTest {
  private static final int ITEMS = 3_000;
  private static final int ROOM = 4;

  /**
   * A fresh queue with room for at least {@link #ROOM} elements.
   *
   * @param poll null if the queue has only a waiting removal
   */
  record Subject(
      String name,
      int producers,
      int consumers,
      Consumer<Integer> put,
      Supplier<Integer> take,
      Supplier<Integer> poll) {
    @Override
    public String toString() {
      return name;
    }
  }

  static List<Subject> queues() {
    SpscQueue<Integer> spsc = new SpscQueue<>(ROOM + 1);
    SpscRing<Integer> ring = new SpscRing<>(ROOM + 1);
    MpscQueue<Integer> mpsc = new MpscQueue<>();
    MpmcQueue<Integer> mpmc = new MpmcQueue<>(ROOM);
    MichaelScottQueue<Integer> ms = new MichaelScottQueue<>();
    HerlihyWingQueue<Integer> hw = new HerlihyWingQueue<>(ITEMS);
    LooQueue<Integer> loo = new LooQueue<>(2, ITEMS);
    SnarkDeque<Integer> rightwards = new SnarkDeque<>();
    SnarkDeque<Integer> leftwards = new SnarkDeque<>();
    return List.of(
        new Subject("MpmcQueue", 3, 2, mpmc::put, mpmc::take, null),
        new Subject("HerlihyWingQueue", 3, 2, hw::put, hw::take, null),
        polled("MichaelScottQueue", ms::put, ms::poll),
        polled("LooQueue", loo::put, loo::poll),
        polled("SnarkDeque, left to right", rightwards::pushLeft, rightwards::popRight),
        polled("SnarkDeque, right to left", leftwards::pushRight, leftwards::popLeft),
        new Subject("SpscQueue", 1, 1, spsc::put, spsc::take, spsc::poll),
        new Subject("SpscRing", 1, 1, ring.producer()::enqueue, ring.consumer()::dequeue, null),
        new Subject("MpscQueue", 3, 1, mpsc::put, mpsc::take, mpsc::poll));
  }

  /** Adds the queues that have too little room to be used by one thread. */
  static Stream<Subject> queuesAndChannels() {
    SynchronousDualQueue<Integer> sls = new SynchronousDualQueue<>();
    SingleElementQueue<Integer> single = new SingleElementQueue<>();
    long[] turns = new long[2];
    return Stream.concat(
        queues().stream(),
        Stream.of(
            new Subject("SynchronousDualQueue", 3, 2, sls::put, sls::take, null),
            new Subject(
                "SingleElementQueue",
                1,
                1,
                item -> single.enqueue(turns[0]++, item),
                () -> single.dequeue(turns[1]++),
                null)));
  }

  private static Subject polled(String name, Consumer<Integer> put, Supplier<Integer> poll) {
    Supplier<Integer> take =
        () -> {
          RefCell<Integer> taken = new RefCell<>();
          Spin.until(
              () -> {
                taken.setPlain(poll.get());
                return taken.getPlain() != null;
              });
          return taken.getPlain();
        };
    return new Subject(name, 3, 2, put, take, poll);
  }

  @ParameterizedTest
  @MethodSource("queuesAndChannels")
  void deliversEachElementOnceAndInItsProducersOrder(Subject queue) {
    List<Runnable> threads = new ArrayList<>();
    for (int i = 0; i < queue.producers; i++) {
      int producer = i;
      threads.add(
          () ->
              IntStream.range(0, ITEMS)
                  .filter(item -> item % queue.producers == producer)
                  .forEach(queue.put::accept));
    }
    List<List<Integer>> received = new ArrayList<>();
    for (int i = 0; i < queue.consumers; i++) {
      List<Integer> own = new ArrayList<>();
      received.add(own);
      threads.add(
          () -> Stream.generate(queue.take).limit(ITEMS / queue.consumers).forEach(own::add));
    }
    Threads.run(threads.toArray(Runnable[]::new));
    assertThat(received.stream().flatMap(List::stream).sorted().toList())
        .isEqualTo(IntStream.range(0, ITEMS).boxed().toList());
    for (List<Integer> own : received) {
      assertThat(
              own.stream().collect(Collectors.groupingBy(item -> item % queue.producers)).values())
          .allSatisfy(items -> assertThat(items).isSorted());
    }
  }

  @ParameterizedTest
  @MethodSource("queues")
  void rejectsNullAndStaysUsable(Subject queue) {
    assertThatThrownBy(() -> queue.put.accept(null)).isInstanceOf(NullPointerException.class);
    queue.put.accept(1);
    assertThat(queue.take.get()).isOne();
  }

  @Property(tries = 100, seed = "1")
  void actsLikeASequentialQueue(@ForAll @Size(max = 60) List<Boolean> puts) {
    for (Subject queue : queues()) {
      Queue<Integer> model = new ArrayDeque<>();
      int next = 0;
      for (boolean put : puts) {
        if (put && model.size() < ROOM) {
          model.add(next);
          queue.put.accept(next++);
        } else if (queue.poll != null) {
          assertThat(queue.poll.get()).as(queue.name).isEqualTo(model.poll());
        } else if (!model.isEmpty()) {
          assertThat(queue.take.get()).as(queue.name).isEqualTo(model.poll());
        }
      }
    }
  }

  @Test
  void spscQueueKeepsOneSlotFree() {
    SpscQueue<String> queue = new SpscQueue<>(3);
    assertThat(Stream.of("a", "b", "c").map(queue::offer)).containsExactly(true, true, false);
    assertThat(queue.poll()).isEqualTo("a");
    assertThat(queue.offer("d")).isTrue();
    assertThatThrownBy(() -> queue.offer(null)).isInstanceOf(NullPointerException.class);
  }

  @Test
  void looQueueSurvivesRunningOutOfNodesAndReusesThem() {
    LooQueue<Integer> queue = new LooQueue<>(1, 2);
    queue.put(0);
    queue.put(1);
    for (int i = 0; i < 3; i++) {
      assertThatThrownBy(() -> queue.put(2)).hasMessage("all nodes are in use");
    }
    assertThat(List.of(queue.poll(), queue.poll())).containsExactly(0, 1);
    for (int i = 2; i < 20; i++) {
      queue.put(i);
      assertThat(queue.poll()).isEqualTo(i);
    }
    assertThat(queue.statistics().nodes()).isOne();
  }

  @Test
  void herlihyWingQueueNeverReusesASlot() {
    HerlihyWingQueue<String> queue = new HerlihyWingQueue<>(1);
    queue.put("a");
    assertThatThrownBy(() -> queue.put("b")).isInstanceOf(IllegalStateException.class);
    assertThat(queue.take()).isEqualTo("a");
    assertThatThrownBy(() -> queue.put("b")).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void singleElementQueueRejectsATurnThatIsOver() {
    SingleElementQueue<String> queue = new SingleElementQueue<>();
    queue.enqueue(0, "a");
    assertThatThrownBy(() -> queue.enqueue(0, "b")).isInstanceOf(IllegalArgumentException.class);
    assertThat(queue.dequeue(0)).isEqualTo("a");
  }

  @Test
  void rejectsASizeWithNoRoom() {
    assertThatThrownBy(() -> new SpscQueue<>(1)).hasMessage("size must be at least 2, but is 1");
    assertThatThrownBy(() -> new MpmcQueue<>(0)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new HerlihyWingQueue<>(0))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new LooQueue<>(0, 2)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new LooQueue<>(1, 1)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new SpscRing<>(1)).hasMessage("length must be at least 2, but is 1");
  }
}
