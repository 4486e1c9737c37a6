package dev.jmmcheck.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.client.DequeClients;
import dev.jmmcheck.internal.catalogue.client.QueueClients;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Spelling;
import example.spec.Orders;
import example.spec.Progress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The engine's ways of saving work hide neither an order of calls nor a wait. */
class VerdictsTest {
  private static final ClassLoader CLASSES = VerdictsTest.class.getClassLoader();

  @ParameterizedTest
  @CsvSource({
    "inversion, verified, not-linearizable",
    "inversionBetweenPlainAccesses, verified, not-linearizable",
    "inversionAfterRetries, verified, not-linearizable",
    "inversionAfterAWait, verified, not-linearizable",
    "noInversion, verified, verified",
    "forgetsWhatItAcquires, not-linearizable, not-linearizable",
    "forgetsWhatItSees, verified, not-linearizable",
    "touchesNothing, verified, not-linearizable",
    "readsOpaquely, verified, verified"
  })
  void jmmRespectsHappensBeforeAndScRealTime(String method, String underJmm, String underSc) {
    assertVerdict(Orders.class, method, MemoryModel.JMM, underJmm);
    assertVerdict(Orders.class, method, MemoryModel.SC, underSc);
  }

  @ParameterizedTest
  @CsvSource({
    "retries, verified",
    "retriesWeakly, verified",
    "waitsForAWriteThatWasMade, verified",
    "ownMonitors, verified",
    "waitsForAWriteYetToBeMade, not-lock-free",
    "monitor, not-lock-free",
    "monitorAfterASignal, not-lock-free",
    "reentrantLockAfterASignal, not-lock-free",
    "spinLock, not-lock-free",
    "seqlockReader, not-lock-free",
    "postponedWait, not-lock-free",
    "backsOff, not-lock-free",
    "joins, not-lock-free"
  })
  void lockFreedom(String method, String verdict) {
    assertVerdict(Progress.class, method, MemoryModel.JMM, verdict);
  }

  @Test
  void threadsThatUndoEachOtherForEverAreNotLockFree() {
    Findings findings =
        run(
            Progress.class,
            "onlyObstructionFree",
            MemoryModel.SC,
            Tuning.DEFAULT,
            new Limits(30, null));
    assertThat(findings.limitReached()).isNull();
    assertThat(Spelling.of(findings.failure().violation().kind())).isEqualTo("not-lock-free");
  }

  @Test
  void generatedClientsGiveOneResultOnAnyNumberOfWorkers() {
    Tuning three = Tuning.DEFAULT.withWorkers(3);
    assertThat(run(DequeClients.class, "published", MemoryModel.JMM, three, Limits.DEFAULT, "2x4"))
        .isEqualTo(
            run(
                DequeClients.class,
                "published",
                MemoryModel.JMM,
                Tuning.DEFAULT,
                Limits.DEFAULT,
                "2x4"));
    assertThat(run(QueueClients.class, "mpmc", MemoryModel.SC, three, Limits.DEFAULT, "1", "3x4"))
        .isEqualTo(
            run(
                QueueClients.class,
                "mpmc",
                MemoryModel.SC,
                Tuning.DEFAULT,
                Limits.DEFAULT,
                "1",
                "3x4"));
  }

  private static void assertVerdict(
      Class<?> type, String method, MemoryModel model, String verdict) {
    for (Tuning tuning : List.of(Tuning.DEFAULT, Tuning.DEFAULT.without(Reduction.values()))) {
      Findings findings = run(type, method, model, tuning, Limits.DEFAULT);
      assertThat(findings.limitReached()).isNull();
      assertThat(
              findings.failure() == null
                  ? "verified"
                  : Spelling.of(findings.failure().violation().kind()))
          .as("under %s with %s", model, tuning.reductions())
          .isEqualTo(verdict);
    }
  }

  private static Findings run(
      Class<?> type,
      String method,
      MemoryModel model,
      Tuning tuning,
      Limits limits,
      String... arguments) {
    return EmbeddedEngine.check(
        new Scenario(type.getName(), method, List.of(arguments)),
        new Semantics(model, false, List.of(), List.of()),
        limits,
        CLASSES,
        tuning);
  }
}
