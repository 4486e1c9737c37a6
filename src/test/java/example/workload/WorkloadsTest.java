package example.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkloadsTest {
  @ParameterizedTest
  @CsvSource({
    "readers, 10, 1024",
    "readers, 15, 32768",
    "ainc, 5, 120",
    "ainc, 7, 5040",
    "binc, 4, 576",
    "binc, 5, 14400",
    "writers, 5, 120",
    "writers, 7, 5040",
    "sbRing, 10, 1023",
    "sbRing, 15, 32767",
    "lastzero, 5, 64",
    "lastzero, 10, 3328",
    "fib, 4, 1764",
    "fib, 5, 19404",
    "treiber, 2, 10",
    "treiber, 3, 270",
    "relay, 1000, 1",
    "msqueue, 2, 16",
    "msqueue, 3, 1368",
    "ttasLock, 4, 576"
  })
  void hasAsManyExecutionsAsGenMcCounts(String workload, int size, long executions) {
    assertThat(Check.of(Workloads.class, workload, size).verifies().executions())
        .isEqualTo(executions);
  }

  @ParameterizedTest
  @CsvSource({
    "writers, 4, 2, 48",
    "treiber, 2, 1, 68",
    "msqueue, 1, 2, 202",
    "ttasLock, 3, 1, 144"
  })
  void hasGenMcsCountWithASecondSize(String workload, int size, int extra, long executions) {
    assertThat(Check.of(Workloads.class, workload, size, extra).verifies().executions())
        .isEqualTo(executions);
  }

  @ParameterizedTest
  @CsvSource({"treiber, 3, 1", "ttasLock, 4, 1", "msqueue, 3, 3"})
  void blocksInFewRunsForEachExecution(String workload, int size, int most) {
    var findings = Check.of(Workloads.class, workload, size).verifies();
    assertThat(findings.blocked()).isLessThanOrEqualTo(most * findings.executions());
  }

  @ParameterizedTest
  @CsvSource({"4, 1107", "5, 8953"})
  void fibHasFewerExecutionsUnderSc(int rounds, long executions) {
    Check fib = Check.of(Workloads.class, "fib", rounds).under(MemoryModel.SC);
    assertThat(fib.verifies().executions()).isEqualTo(executions);
  }

  @ParameterizedTest
  @CsvSource({"treiber, 2, 46", "msqueue, 2, 222"})
  void hasGenMcsCountWithRetriesNotCut(String workload, String size, long executions) {
    Findings findings =
        EmbeddedEngine.check(
            new Scenario(Workloads.class.getName(), workload, List.of(size)),
            Semantics.DEFAULT,
            Limits.DEFAULT,
            Workloads.class.getClassLoader(),
            Tuning.DEFAULT.without(Reduction.RETRIES, Reduction.REPEATED_WRITES));
    assertThat(findings.executions()).isEqualTo(executions);
  }

  @Test
  void theStructuresRaceWhenWeakened() {
    Check treiber = Check.of(Workloads.class, "treiber", 2);
    assertThat(treiber.withOpaque(IntStack.class, "push", "compareAndExchangeRelease").races())
        .contains("next");
    Check msqueue = Check.of(Workloads.class, "msqueue", 2);
    Check opaqueLink =
        msqueue.with(IntQueue.class, "enqueue", "compareAndExchangeRelease", 1, Mode.OPAQUE);
    assertThat(opaqueLink.races()).contains("value");
  }
}
