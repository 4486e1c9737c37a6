package dev.jmmcheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.internal.check.EngineKind;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Violation;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckerTest {
  @TempDir Path folder;

  static class Scenarios {
    int plain;

    static void count(String how) {
      var count = new IntCell();
      Runnable add =
          how.equals("atomically")
              ? () -> count.getAndAdd(1)
              : () -> count.setVolatile(count.getVolatile() + 1);
      Threads.run(add, add);
      assertEquals(2, count.getVolatile());
    }

    static void storeBuffering() {
      var x = new IntCell();
      var y = new IntCell();
      int[] seen = new int[2];
      Threads.run(
          () -> {
            x.setRelease(1);
            seen[0] = y.getAcquire();
          },
          () -> {
            y.setRelease(1);
            seen[1] = x.getAcquire();
          });
      Outcomes.record(seen[0], seen[1]);
    }

    void race() {
      Threads.run(() -> plain = 1, () -> plain = 2);
    }

    static void endless() {
      var count = new IntCell();
      Runnable add =
          () -> {
            while (true) {
              count.getAndAdd(1);
            }
          };
      Threads.run(add, add);
    }

    static void vast() {
      var count = new IntCell();
      Runnable[] tasks = new Runnable[14];
      for (int i = 0; i < tasks.length; i++) {
        tasks[i] = () -> count.getAndAdd(1);
      }
      Threads.run(tasks);
    }
  }

  private Checker checker() {
    return Checker.create().model(Model.JMM).traces(folder);
  }

  @Test
  void verifiesACorrectScenarioAndWritesNothing() {
    Result result = checker().check(Scenarios.class, "count", "atomically").assertVerified();

    assertThat(result.executions()).isEqualTo(2);
    assertThat(result.violation()).isEmpty();
    assertThat(result.toString()).contains("count atomically: verified under jmm, 2 executions");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void savesTheTraceOfItsBrokenTwin() {
    Result result = checker().check(Scenarios.class, "count", "naively");

    assertThat(result.verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(result.violation()).contains(ViolationKind.ASSERTION);
    assertThat(result.trace().orElseThrow()).hasParent(folder).isNotEmptyFile();
    assertThatThrownBy(result::assertVerified)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(" replay ")
        .cause()
        .hasMessage("expected: <2> but was: <1>");
  }

  @Test
  void writesNoTraceWhenToldNotTo() {
    Result result = checker().withoutTraces().check(Scenarios.class, "race");

    assertThat(result.violation()).contains(ViolationKind.DATA_RACE);
    assertThat(result.trace()).isEmpty();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void reportsAViolationWhoseTraceCannotBeSaved() throws IOException {
    Path inTheWay = Files.writeString(folder.resolve("file"), "keep");

    Result result = checker().traces(inTheWay).check(Scenarios.class, "race");

    assertThat(result.violation()).contains(ViolationKind.DATA_RACE);
    assertThat(result.toString()).contains("cannot save the trace").doesNotContain("To replay");
    assertThat(inTheWay).hasContent("keep");
  }

  @Test
  void anOptionGivesANewCheckerAndLeavesTheOldOne() {
    Checker weak = checker();
    Checker strong = weak.model(Model.SC);

    assertThat(strong.check(Scenarios.class, "storeBuffering").outcomes())
        .containsOnlyKeys("0, 1", "1, 0", "1, 1");
    assertThat(weak.check(Scenarios.class, "storeBuffering").outcomes())
        .containsOnlyKeys("0, 0", "0, 1", "1, 0", "1, 1");
  }

  @Test
  void allowsAllRacesOrOneField() {
    checker().allowRaces().check(Scenarios.class, "race").assertVerified();
    checker().allowRace("Scenarios.plain").check(Scenarios.class, "race").assertVerified();
    assertThat(checker().allowRace("Scenarios.other").check(Scenarios.class, "race").violation())
        .contains(ViolationKind.DATA_RACE);
  }

  @Test
  void aLimitIsNeverVerified() {
    Result tooLong = checker().maxEvents(50).check(Scenarios.class, "endless");
    Result tooSlow = checker().timeout(Duration.ofMillis(50)).check(Scenarios.class, "vast");

    assertThat(tooLong.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(tooSlow.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(tooSlow.toString()).doesNotContain("verified");
    assertThatThrownBy(tooLong::assertVerified).hasMessageContaining("incomplete");
  }

  @Test
  void refusesWhatItCannotRun() {
    assertThatThrownBy(() -> checker().check(Scenarios.class, "missing"))
        .isInstanceOf(CannotCheckException.class)
        .hasMessageContaining("has no method missing");
    assertThatThrownBy(() -> checker().check(System.class, "gc"))
        .isInstanceOf(CannotCheckException.class)
        .hasMessageContaining("belongs to the JDK");
  }

  @Test
  void rejectsOptionsOutOfRange() {
    assertThatIllegalArgumentException().isThrownBy(() -> checker().workers(0));
    assertThatIllegalArgumentException().isThrownBy(() -> checker().maxEvents(-1));
    assertThatIllegalArgumentException().isThrownBy(() -> checker().timeout(Duration.ZERO));
    assertThatIllegalArgumentException().isThrownBy(() -> checker().allowRace(" "));
  }

  @Test
  void publicEnumsMirrorTheInternalOnes() {
    assertThat(Arrays.toString(ViolationKind.values()))
        .isEqualTo(Arrays.toString(Violation.Kind.values()));
    assertThat(Arrays.toString(Model.values())).isEqualTo(Arrays.toString(MemoryModel.values()));
    assertThat(Arrays.toString(Engine.values())).isEqualTo(Arrays.toString(EngineKind.values()));
  }
}
