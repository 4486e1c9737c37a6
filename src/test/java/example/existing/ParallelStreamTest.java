package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static java.util.stream.Collectors.groupingByConcurrent;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.junit.ModelCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The JDK's own code splits a stream, and its parts are tasks like any other. */
class ParallelStreamTest {
  int data;

  @ModelCheck(failOnNotes = true)
  void reductionsCombineTheParts() {
    assertEquals(6, IntStream.range(0, 4).parallel().sum());
  }

  @ModelCheck
  void inTheirOrder() {
    assertEquals("abc", Stream.of("a", "b", "c").parallel().reduce("", String::concat));
  }

  @ModelCheck(expect = ASSERTION)
  void eachOfWhichStartsFromTheIdentity() {
    assertEquals(13, Arrays.stream(new int[] {1, 2}).parallel().reduce(10, Integer::sum));
  }

  @ModelCheck
  void collectorsKeepTheOrder() {
    List<Integer> numbers = new ArrayList<>(List.of(1, 2, 3));
    assertEquals(List.of(2, 4, 6), numbers.parallelStream().map(n -> 2 * n).collect(toList()));
  }

  @ModelCheck
  void soDoesToList() {
    List<Integer> numbers = List.of(1, 2, 3);
    assertEquals(List.of(1, 3), numbers.parallelStream().filter(n -> n != 2).toList());
  }

  @ModelCheck
  void theRacesByWhichALimitCancelsPartsAreTheJdksOwn() {
    assertEquals(List.of(1), Stream.of(1, 2, 3).parallel().filter(n -> n > 0).limit(1).toList());
  }

  @ModelCheck(expect = DATA_RACE)
  void thoseOfItsFilterAreNot() {
    assertEquals(1, Stream.of(1, 2, 3).parallel().filter(n -> ++data > 0).limit(1).count());
  }

  @ModelCheck
  void mapsAreMerged() {
    assertEquals(
        Map.of(0, 2, 1, 4),
        Stream.of(1, 2, 3).parallel().collect(toMap(n -> n % 2, n -> n, Integer::sum)));
  }

  @ModelCheck
  void orShared() {
    assertEquals(2, Stream.of(1, 3).parallel().collect(groupingByConcurrent(n -> 1)).get(1).size());
  }

  @ModelCheck
  void actionsMayShareWhatIsThreadSafe() {
    var sum = new AtomicInteger();
    new CopyOnWriteArrayList<>(List.of(1, 2, 3)).parallelStream().forEach(sum::addAndGet);
    assertEquals(6, sum.get());
  }

  @ModelCheck(expect = DATA_RACE)
  void butNoPlainList() {
    List<Integer> seen = new ArrayList<>();
    List.of(1, 2).parallelStream().forEach(seen::add);
  }

  @ModelCheck(expect = DATA_RACE)
  void whateverTheSource() {
    new ConcurrentLinkedQueue<>(List.of(1, 2)).parallelStream().forEach(i -> data++);
  }

  @ModelCheck
  void unlessTheyAreOrdered() {
    List<Integer> seen = new ArrayList<>();
    List.of(1, 2).parallelStream().forEachOrdered(seen::add);
    assertEquals(List.of(1, 2), seen);
  }

  @ModelCheck(outcomes = {"1", "2", "3"})
  void findAnyMayGiveAny() {
    Outcomes.record(Stream.of(1, 2, 3).parallel().findAny().orElseThrow());
  }

  @ModelCheck
  void findFirstMayNot() {
    assertEquals(2, Stream.of(1, 2, 3).parallel().filter(n -> n > 1).findFirst().orElseThrow());
  }

  @ModelCheck
  void matchesAndSlicesWork() {
    assertTrue(IntStream.of(1, 2).parallel().anyMatch(n -> n == 2));
    assertEquals(List.of(1), Stream.of(2, 1).parallel().sorted().limit(1).toList());
  }

  @ModelCheck(outcomes = {"mine, mine", "null, mine"})
  void onlyTheCallersPartsHaveItsLocals() {
    var user = new ThreadLocal<String>();
    user.set("mine");
    Object[] seen = Stream.of(1, 2).parallel().map(n -> user.get()).toArray();
    Outcomes.record(seen[0], seen[1]);
  }

  @ModelCheck(expect = DEADLOCK)
  void orItsMonitor() {
    synchronized (this) {
      IntStream.range(0, 2).parallel().forEach(i -> increment());
    }
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aThrowableReachesTheCallerAsItIsOrAsACause() {
    Throwable thrown =
        assertThrows(
            IllegalStateException.class,
            () -> IntStream.range(0, 2).parallel().forEach(ParallelStreamTest::failOnZero));
    Outcomes.record(thrown.getCause() == null);
  }

  @ModelCheck
  void aStreamRunsInThePoolOfItsCaller() {
    new ForkJoinPool(1).submit(() -> IntStream.range(0, 3).parallel().forEach(i -> data++)).join();
    assertEquals(3, data);
  }

  @ModelCheck
  void arraysAreFilledInParts() {
    int[] values = new int[3];
    Arrays.parallelSetAll(values, i -> 3 - i);
    Arrays.parallelSort(values);
    Arrays.parallelPrefix(values, Integer::sum);
    assertArrayEquals(new int[] {1, 3, 6}, values);
  }

  @Test
  void aRaceBetweenAnyTwoElementsIsFound() {
    for (int first = 0; first < 7; first++) {
      Result result =
          Checker.create()
              .withoutTraces()
              .check(ParallelStreamTest.class, "neighboursRace", String.valueOf(first));

      assertThat(result.verdict()).isEqualTo(Verdict.VIOLATED);
    }
  }

  @Test
  void orElseANoteSaysThatTheSplitDependsOnTheMachine() {
    Result result = Checker.create().check(ParallelStreamTest.class, "longSum");

    result.assertVerified();
    assertThat(result.notes()).containsExactly("processors");
  }

  void longSum() {
    assertEquals(120, IntStream.range(0, 16).parallel().sum());
  }

  void neighboursRace(String element) {
    int size = 7;
    int first = Integer.parseInt(element);
    IntStream.range(0, size)
        .parallel()
        .filter(i -> i == first || i == (first + 1) % size)
        .forEach(i -> data++);
  }

  private synchronized void increment() {
    data++;
  }

  private static void failOnZero(int number) {
    if (number == 0) {
      throw new IllegalStateException();
    }
  }
}
