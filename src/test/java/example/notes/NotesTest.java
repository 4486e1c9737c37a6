package example.notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A result names what it assumed, and nothing else. */
class NotesTest {
  static final Checker CHECKER = Checker.create().engine(Engine.EMBEDDED).withoutTraces();

  static final class Sizes {
    static final int STRIPES = Runtime.getRuntime().availableProcessors();
  }

  final IntCell x = new IntCell();

  static Stream<Method> scenarios() {
    return Stream.of(
            ClockTest.class,
            RandomTest.class,
            Hashes.class,
            Waits.class,
            WeakReferencesTest.class,
            Futures.class,
            NotesTest.class)
        .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
        .filter(method -> method.isAnnotationPresent(Notes.class));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void hasItsNotesWithTheUsersLines(Method scenario) {
    Class<?> type = scenario.getDeclaringClass();
    Result result = CHECKER.check(type, scenario.getName()).assertVerified();
    assertThat(result.notes()).containsExactly(scenario.getAnnotation(Notes.class).value());
    for (String note : result.notes()) {
      assertThat(result.toString())
          .containsPattern("Note " + note + " at " + type.getSimpleName() + "\\.java:[1-9]");
    }
  }

  @Test
  void aNoteCanMakeTheResultIncomplete() {
    Checker strict = CHECKER.failOnNotes();
    Result noted = strict.check(NotesTest.class, "aConstantOutlivesARestart");
    assertThat(noted.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(noted.notes()).containsExactly("processors");
    strict.check(NotesTest.class, "nothingIsAssumed").assertVerified();
  }

  @Test
  void aViolationNeedsNoNote() {
    Result result = CHECKER.failOnNotes().check(NotesTest.class, "fails");
    assertThat(result.verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(result.notes()).isEmpty();
  }

  @Test
  void theLinesDoNotDependOnTheWorkers() {
    Set<String> reports = new TreeSet<>();
    for (int workers = 1; workers <= 4; workers++) {
      reports.add(
          CHECKER.workers(workers).check(NotesTest.class, "onlyInSomeExecutions").toString());
    }
    assertThat(reports).hasSize(1);
  }

  @Test
  void exploringSpuriousWakeUpsTakesTheNotesPlace() {
    Checker exploring = CHECKER.spuriousWakeups();
    assertThat(exploring.check(Waits.class, "underAnIf").verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(exploring.check(Waits.class, "aParkOnItsOwn").assertVerified().notes()).isEmpty();
  }

  @Notes({})
  void nothingIsAssumed() {
    Threads.run(() -> x.getAndAdd(1), () -> x.getAndAdd(1));
  }

  @Notes("processors")
  void aConstantOutlivesARestart() {
    Threads.copies(Sizes.STRIPES, () -> x.getAndAdd(1));
  }

  @Notes({"clock", "processors"})
  void onlyInSomeExecutions() {
    Runnable add = () -> x.setVolatile(x.getVolatile() + 1);
    Threads.run(add, add, add, add);
    switch (x.getPlain()) {
      case 1 -> System.nanoTime();
      case 2 -> System.currentTimeMillis();
      case 3 -> Runtime.getRuntime().availableProcessors();
      default -> {}
    }
  }

  void fails() {
    assertThat(Sizes.STRIPES).isOne();
  }
}
