package example.notes;

import static dev.jmmcheck.Engine.EMBEDDED;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** A draw from a small range is a choice, and any other gives a note. */
class RandomTest {
  int count;

  @ModelCheck(
      engine = EMBEDDED,
      failOnNotes = true,
      outcomes = {"-1, false", "-1, true", "0, false", "0, true", "1, false", "1, true"})
  void everyValueOfASmallRange() {
    Random random = ThreadLocalRandom.current();
    Outcomes.record(random.nextInt(-1, 2), random.nextBoolean());
  }

  @ModelCheck(
      engine = EMBEDDED,
      outcomes = {"5, 0", "5, 1", "6, 0", "6, 1"})
  void ofLongsToo() {
    Outcomes.record(
        ThreadLocalRandom.current().nextLong(5, 7), ThreadLocalRandom.current().nextLong(2));
  }

  @ModelCheck(
      engine = EMBEDDED,
      outcomes = {"[1, 2, 3]", "[1, 3, 2]", "[2, 1, 3]", "[2, 3, 1]", "[3, 1, 2]", "[3, 2, 1]"})
  void everyShuffle() {
    List<Integer> list = new ArrayList<>(List.of(1, 2, 3));
    Collections.shuffle(list, ThreadLocalRandom.current());
    Outcomes.record(list);
  }

  @ModelCheck(engine = EMBEDDED, expect = DATA_RACE)
  void aRareBranchRaces() {
    Runnable sample =
        () -> {
          if (ThreadLocalRandom.current().nextInt(20) == 7) {
            count++;
          }
        };
    Threads.copies(2, sample);
  }

  @ModelCheck(engine = EMBEDDED, expect = DATA_RACE)
  void aDrawOrdersNothing() {
    Threads.run(
        () -> {
          count = 1;
          ThreadLocalRandom.current().nextDouble();
        },
        () -> {
          ThreadLocalRandom.current().nextDouble();
          count = 2;
        });
  }

  @Test
  void aBackOffOrADelayAddsNoExecutions() {
    long plain = executionsOf("addsWith", "nothing");
    assertEquals(plain, executionsOf("addsWith", "back-off"));
    assertEquals(plain, executionsOf("addsWith", "delay"));
  }

  void addsWith(String pause) {
    var value = new AtomicInteger();
    Runnable add =
        () -> {
          if (pause.equals("delay")) {
            LockSupport.parkNanos(1_000L * ThreadLocalRandom.current().nextInt(4));
          }
          for (int seen = value.get(); !value.compareAndSet(seen, seen + 1); seen = value.get()) {
            spin(pause.equals("back-off") ? ThreadLocalRandom.current().nextInt(4) : 0);
          }
        };
    Threads.run(add, add, add);
    assertEquals(3, value.get());
  }

  @Notes("random")
  void aLoopThatDrawsUntilItIsLucky() {
    while (ThreadLocalRandom.current().nextInt(4) != 3) {
      Thread.onSpinWait();
    }
  }

  @Notes("random")
  void aLargeRange() {
    assertTrue(ThreadLocalRandom.current().nextInt(1_000) < 1_000);
  }

  @Notes("random")
  void aDouble() {
    assertTrue(ThreadLocalRandom.current().nextDouble() < 1);
  }

  @Notes({})
  void aBadRangeThrows() {
    assertThrows(IllegalArgumentException.class, () -> ThreadLocalRandom.current().nextInt(0));
    assertThrows(IllegalArgumentException.class, () -> ThreadLocalRandom.current().nextLong(2, 2));
  }

  @Notes({})
  void aSeedOrTheJdksOwnDrawsNeedNoNote() {
    assertTrue(new ConcurrentSkipListSet<Integer>().add(new Random(1).nextInt()));
  }

  private static long executionsOf(String scenario, String argument) {
    return NotesTest.CHECKER
        .check(RandomTest.class, scenario, argument)
        .assertVerified()
        .executions();
  }

  private static void spin(int times) {
    for (int i = 0; i < times; i++) {
      Thread.onSpinWait();
    }
  }
}
