package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.jpf.scenarios.Specified;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Violation;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Linearizability and lock-freedom are judged alike on both engines. */
@NeedsJpf
class JpfSpecificationTest {
  @ParameterizedTest
  @ValueSource(strings = {"atomicCounter", "lockedCounter", "semaphore"})
  void verifiesEveryClientAlike(String method) {
    Runs.assertBothVerifyAlike(Runs.scenario(Specified.class, method), Semantics.DEFAULT);
  }

  @ParameterizedTest
  @CsvSource({
    "counterThatLosesAnUpdate, NOT_LINEARIZABLE",
    "lockedCounterAsLockFree, NOT_LOCK_FREE",
    "semaphoreThatLosesAPermit, LIVELOCK"
  })
  void findsTheBrokenTwin(String method, Violation.Kind kind, @TempDir Path folder) {
    Runs.assertBothFail(Runs.scenario(Specified.class, method), Semantics.DEFAULT, kind, folder);
  }

  @Test
  void showsTheHistoryOfASmallestClient() {
    Violation violation =
        Runs.onJpf(Specified.class, "counterThatLosesAnUpdate").failure().violation();
    assertThat(violation.history().calls())
        .extracting(call -> call.text() + " " + call.result())
        .containsExactly("increment() 0", "increment() 0");
  }

  @Test
  void realTimeCountsUnderScAlone(@TempDir Path folder) {
    Scenario scenario = Runs.scenario(Specified.class, "registerThatIsReadStale");
    Runs.assertBothVerifyAlike(scenario, Semantics.DEFAULT);
    Runs.assertBothFail(
        scenario,
        new Semantics(MemoryModel.SC, false, List.of(), List.of()),
        Violation.Kind.NOT_LINEARIZABLE,
        folder);
  }

  @ParameterizedTest
  @CsvSource({"forgetsToCheck, never calls check()", "hasNoCall, Specified.java"})
  void refusesACheckOfNothing(String method, String reason) {
    assertThatThrownBy(() -> Runs.onJpf(Specified.class, method))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(reason);
  }
}
