package dev.jmmcheck.junit;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.Model;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;

/** Checks as a user writes them. {@link ModelCheckExtensionTest} has those that must fail. */
class ModelCheckTest {
  private static int start;
  private static int runs;

  private IntCell count;
  private int plain;

  @BeforeAll
  static void chooseStart() {
    start = 40;
  }

  @BeforeEach
  void makeCounter() {
    count = new IntCell(start);
  }

  @AfterEach
  void staticsWereFresh() {
    assertEquals(1, ++runs);
  }

  @ModelCheck
  void atomicAddsAllCount() {
    Threads.run(() -> count.getAndAdd(1), () -> count.getAndAdd(1));
    assertThat(count.getVolatile()).isEqualTo(42);
  }

  @ModelCheck(expect = ASSERTION)
  void aReadThenAWriteLosesOne() {
    Threads.run(this::addNaively, this::addNaively);
    assertThat(count.getVolatile()).isEqualTo(42);
  }

  @ModelCheck(
      model = {Model.JMM, Model.TSO, Model.SC},
      outcomes = {"41", "42"})
  void listsBothOutcomes() {
    Threads.run(this::addNaively, this::addNaively);
    Outcomes.record(count.getVolatile());
  }

  @ModelCheck(expect = DATA_RACE)
  void anInstanceFieldRaces() {
    Threads.run(() -> plain++, () -> plain++);
  }

  @ModelCheck(
      allowRace = "ModelCheckTest.plain",
      outcomes = {"1", "2"})
  void anAllowedRaceIsExplored() {
    Threads.run(() -> plain++, () -> plain++);
    Outcomes.record(plain);
  }

  private void addNaively() {
    count.setVolatile(count.getVolatile() + 1);
  }

  @Nested
  class AfterOneMore {
    @BeforeEach
    void addOne() {
      count.getAndAdd(1);
    }

    @ModelCheck(outcomes = "43")
    void seesBothSetUps() {
      Threads.run(() -> count.getAndAdd(1), () -> count.getAndAdd(1));
      Outcomes.record(count.getVolatile());
    }
  }
}
