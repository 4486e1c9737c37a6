package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.SynchronousQueue;

/** The running JDK's concurrent collections. */
class ConcurrentCollectionsTest {
  int data;

  @ModelCheck
  void aLinkedQueueLosesNothing() throws Exception {
    Queue<String> queue = new ConcurrentLinkedQueue<>();
    List<String> all = new ArrayList<>();
    together(() -> queue.offer("a"), () -> queue.offer("b"), () -> all.add(queue.poll()));
    all.addAll(queue);
    all.remove(null);
    assertThat(all).containsExactlyInAnyOrder("a", "b");
  }

  @ModelCheck(expect = ASSERTION)
  void lookingAndRemovingAreTwoSteps() throws Exception {
    Queue<String> queue = new ConcurrentLinkedQueue<>(List.of("a"));
    Tasks.Task take =
        () -> {
          if (!queue.isEmpty()) {
            queue.remove();
          }
        };
    together(take, take);
  }

  @ModelCheck
  void aLinkedQueuePublishes() throws Exception {
    pollUntilThere(new ConcurrentLinkedQueue<>());
  }

  @ModelCheck
  void aLinkedDequePublishes() throws Exception {
    pollUntilThere(new ConcurrentLinkedDeque<>());
  }

  @ModelCheck
  void anArrayQueueIsPolled() throws Exception {
    pollUntilThere(new ArrayBlockingQueue<>(1));
  }

  @ModelCheck(expect = DATA_RACE)
  void anArrayDequeIsNotSafe() throws Exception {
    pollUntilThere(new ArrayDeque<>());
  }

  @ModelCheck
  void mergeIsAtomic() throws Exception {
    Map<String, Integer> map = new ConcurrentHashMap<>();
    together(() -> map.merge("a", 1, Integer::sum), () -> map.merge("a", 1, Integer::sum));
    assertEquals(Map.of("a", 2), map);
  }

  @ModelCheck(expect = ASSERTION)
  void getAndPutAreNot() throws Exception {
    Map<String, Integer> map = new ConcurrentHashMap<>();
    Tasks.Task add = () -> map.put("a", map.getOrDefault("a", 0) + 1);
    together(add, add);
    assertEquals(2, map.get("a"));
  }

  @ModelCheck
  void aValueIsComputedOnce() throws Exception {
    var map = new ConcurrentHashMap<String, Integer>();
    Tasks.Task get = () -> assertEquals(1, map.computeIfAbsent("a", key -> ++data));
    together(get, get);
  }

  @ModelCheck
  void keysInTwoBinsAreCounted() throws Exception {
    Set<Integer> set = ConcurrentHashMap.newKeySet();
    together(() -> set.add(1), () -> set.add(2));
    assertEquals(2, set.size());
  }

  @ModelCheck
  void aReaderSurvivesAResize() throws Exception {
    var map = new ConcurrentHashMap<Integer, String>(1);
    map.put(3, "old");
    together(() -> map.put(1, "new"), () -> assertEquals("old", map.get(3)));
  }

  @ModelCheck(expect = DATA_RACE)
  void aMapDoesNotProtectItsValues() throws Exception {
    var map = new ConcurrentHashMap<String, List<String>>();
    Tasks.Task add = () -> map.computeIfAbsent("a", key -> new ArrayList<>()).add("b");
    together(add, add);
  }

  @ModelCheck
  void aSkipListKeepsBothKeys() throws Exception {
    var map = new ConcurrentSkipListMap<Integer, String>();
    together(() -> map.put(2, "b"), () -> map.put(1, "a"));
    assertEquals("{1=a, 2=b}", map.toString());
  }

  @ModelCheck
  void aCopyOnWriteListIsReadWhileItGrows() throws Exception {
    List<String> list = new CopyOnWriteArrayList<>(List.of("a"));
    together(
        () -> list.add("b"),
        () -> list.add("c"),
        () -> list.forEach(element -> assertNotNull(element)));
    assertThat(list).containsExactlyInAnyOrder("a", "b", "c");
  }

  @ModelCheck
  void anArrayQueueHandsOver() throws Exception {
    handOver(new ArrayBlockingQueue<>(1), 1, 1);
  }

  @ModelCheck
  void anArrayQueueKeepsOrderWhenFull() throws Exception {
    handOver(new ArrayBlockingQueue<>(1), 2, 2);
  }

  @ModelCheck(expect = DEADLOCK)
  void oneTakeTooMany() throws Exception {
    handOver(new ArrayBlockingQueue<>(1), 1, 2);
  }

  @ModelCheck(expect = DEADLOCK)
  void onePutTooMany() throws Exception {
    handOver(new ArrayBlockingQueue<>(1), 2, 0);
  }

  @ModelCheck
  void aLinkedBlockingQueueHandsOver() throws Exception {
    handOver(new LinkedBlockingQueue<>(), 2, 2);
  }

  @ModelCheck
  void aPriorityQueueHandsOver() throws Exception {
    handOver(new PriorityBlockingQueue<>(), 1, 1);
  }

  @ModelCheck
  void aSynchronousQueueHandsOver() throws Exception {
    handOver(new SynchronousQueue<>(), 1, 1);
  }

  @ModelCheck
  void aTransferQueueHandsOver() throws Exception {
    handOver(new LinkedTransferQueue<>(), 1, 1);
  }

  @ModelCheck(outcomes = {"a", "null"})
  void aTimedPollMayTimeOut() throws Exception {
    var queue = new LinkedBlockingQueue<String>();
    start(() -> queue.put("a"));
    Outcomes.record(queue.poll(1, SECONDS));
  }

  @ModelCheck
  void aTimedPollInALoopIsAWait() throws Exception {
    var queue = new LinkedBlockingQueue<String>();
    start(() -> queue.put("a"));
    while (queue.poll(1, SECONDS) == null) {
      Thread.yield();
    }
  }

  private void pollUntilThere(Queue<String> queue) throws InterruptedException {
    together(
        () -> {
          data = 1;
          queue.offer("a");
        },
        () -> {
          while (queue.poll() == null) {
            Thread.onSpinWait();
          }
          assertEquals(1, data);
        });
  }

  private void handOver(BlockingQueue<Integer> queue, int puts, int takes)
      throws InterruptedException {
    together(
        () -> {
          data = 1;
          for (int i = 0; i < puts; i++) {
            queue.put(i);
          }
        },
        () -> {
          for (int i = 0; i < takes; i++) {
            assertEquals(i, queue.take());
            assertEquals(1, data);
          }
        });
  }
}
