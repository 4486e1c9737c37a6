package dev.jmmcheck.junit;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import dev.jmmcheck.Model;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

class ModelCheckExtensionTest {
  private final Properties originalProperties = System.getProperties();
  private final PrintStream originalOut = System.out;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  @TempDir Path traces;

  @BeforeEach
  void redirect() {
    System.setProperties((Properties) originalProperties.clone());
    System.setProperty("jmmcheck.traces", traces.toString());
    System.clearProperty("jmmcheck.model");
    System.setOut(new PrintStream(printed, true, UTF_8));
  }

  @AfterEach
  void restore() {
    System.setProperties(originalProperties);
    System.setOut(originalOut);
  }

  private static Events run(DiscoverySelector selector) {
    return EngineTestKit.engine("junit-jupiter").selectors(selector).execute().testEvents();
  }

  private static Events run(String method) {
    return run(selectMethod(Samples.class, method));
  }

  private static Throwable failureOf(Events events) {
    assertThat(events.failed().count()).isEqualTo(1);
    return events
        .failed()
        .list()
        .get(0)
        .getRequiredPayload(TestExecutionResult.class)
        .getThrowable()
        .orElseThrow();
  }

  static class Samples {
    static int callsOutside;

    final IntCell x = new IntCell();
    final IntCell y = new IntCell();
    int first;
    int second;

    @BeforeEach
    @AfterEach
    void countCall() {
      callsOutside++;
    }

    @ModelCheck
    void passes() {
      Threads.run(() -> x.getAndAdd(1), () -> x.getAndAdd(1));
      assertEquals(2, x.getVolatile());
    }

    @ModelCheck
    void dekker() {
      Threads.run(
          () -> {
            x.setRelease(1);
            first = y.getAcquire();
          },
          () -> {
            y.setRelease(1);
            second = x.getAcquire();
          });
      assertEquals(1, first | second, "both went in");
    }

    @ModelCheck(model = Model.SC)
    void dekkerUnderSc() {
      dekker();
    }

    @ModelCheck(model = {Model.SC, Model.TSO})
    void dekkerUnderBoth() {
      dekker();
    }

    @ModelCheck(expect = ASSERTION)
    void expectsWhatHappens() {
      dekker();
    }

    @ModelCheck(expect = DATA_RACE)
    void expectsAnotherKind() {
      dekker();
    }

    @ModelCheck(expect = ASSERTION)
    void expectsInVain() {
      passes();
    }

    @ModelCheck(maxEvents = 2)
    void hitsALimit() {
      dekker();
    }

    @ModelCheck(maxEvents = 2, expect = ASSERTION)
    void expectsButHitsALimit() {
      dekker();
    }

    @ModelCheck(outcomes = {"1", "2"})
    void missesAnOutcome() {
      Outcomes.record(1);
    }

    @ModelCheck(outcomes = "1")
    void hasAnExtraOutcome() {
      Threads.run(() -> x.setOpaque(1), () -> x.setOpaque(2));
      Outcomes.record(x.getOpaque());
    }

    @ModelCheck(outcomes = "1", expect = ASSERTION)
    void expectsBoth() {
      dekker();
    }

    @ModelCheck(timeout = -1)
    void hasABadOption() {
      passes();
    }

    @ModelCheck
    void assumesWrongly() {
      assumeTrue(false);
    }
  }

  @Test
  void aPassPrintsOneLineAndRunsNoLifecycleOutside() {
    run("passes").assertStatistics(tests -> tests.succeeded(1));

    assertThat(printed.toString(UTF_8))
        .hasLineCount(1)
        .contains("#passes: verified under jmm, 2 executions");
    assertThat(Samples.callsOutside).isZero();
  }

  @Test
  void aViolationFailsWithTheReportAndSavesItsTrace() {
    Throwable failure = failureOf(run("dekker"));

    assertThat(failure)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "both went in", " replay " + traces, "--class-path", "test-classes")
        .hasMessageNotContaining("junit-platform-launcher");
    assertThat(failure.getCause()).hasMessageStartingWith("both went in");
    assertThat(traces).isDirectoryContaining("glob:**Samples.dekker.json");
  }

  @Test
  void anExpectedViolationPassesAndWritesNothing() {
    run("expectsWhatHappens").assertStatistics(tests -> tests.succeeded(1));

    assertThat(traces).isEmptyDirectory();
  }

  @Test
  void aPropertyAppliesUnlessTheAnnotationSaysOtherwise() {
    System.setProperty("jmmcheck.model", "sc");
    run("dekker").assertStatistics(tests -> tests.succeeded(1));
    System.setProperty("jmmcheck.model", "tso");
    run("dekkerUnderSc").assertStatistics(tests -> tests.succeeded(1));
    System.setProperty("jmmcheck.model", "arm");
    assertThat(failureOf(run("passes"))).hasMessageContaining("-Djmmcheck.model");
  }

  @Test
  void aFailedAssumptionSkipsTheTest() {
    run("assumesWrongly").assertStatistics(tests -> tests.aborted(1));

    assertThat(traces).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      dekkerUnderBoth      | violated (assertion) under tso
      expectsAnotherKind   | expected data-race, but
      expectsInVain        | expected assertion, but
      hitsALimit           | incomplete
      expectsButHitsALimit | incomplete
      missesAnOutcome      | never seen: "2"
      hasAnExtraOutcome    | not expected: "2"
      expectsBoth          | cannot go together
      hasABadOption        | the time limit must be more than 0
      """)
  void fails(String method, String reason) {
    assertThat(failureOf(run(method))).hasMessageContaining(reason);
  }

  static class TakesParameter {
    @ModelCheck
    void check(TestInfo info) {}
  }

  static class HasTempDir {
    @TempDir Path folder;

    @ModelCheck(expect = ASSERTION)
    void check() {
      folder.resolve("x");
    }
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class SharesAField {
    int shared;

    @ModelCheck
    void check() {}
  }

  static class Injector implements BeforeEachCallback {
    @Override
    public void beforeEach(ExtensionContext context) {
      ((Injected) context.getRequiredTestInstance()).threads = 2;
    }
  }

  @ExtendWith(Injector.class)
  static class Injected {
    int threads;

    @ModelCheck
    void check() {}
  }

  static class Contract {
    @Nested
    class Inner {
      @ModelCheck
      void check() {}
    }
  }

  static class InheritsNested extends Contract {}

  static class Repeated {
    @ModelCheck
    @RepeatedTest(1)
    void check() {}
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      TakesParameter | it takes parameters
      HasTempDir     | HasTempDir.folder is managed by JUnit
      SharesAField   | PER_CLASS shares the field
      Injected       | Injector (BeforeEachCallback) would run once
      InheritsNested | inherits the @Nested class
      Repeated       | repeated or parameterized
      """)
  void refusesWhatNoExecutionCouldRepeat(String sample, String reason) {
    assertThat(failureOf(run(selectClass(getClass().getName() + "$" + sample))))
        .hasMessageContainingAll("cannot check check: ", reason);
  }
}
