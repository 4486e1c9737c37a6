package dev.jmmcheck.internal.catalogue.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
    "msqueue, 2, 16",
    "msqueue, 3, 1368",
    "ttasLock, 4, 576"
  })
  void hasAsManyExecutionsAsGenMcCounts(String workload, int size, long executions) {
    assertThat(Check.of(Workloads.class, workload, size).verifies().executions())
        .isEqualTo(executions);
  }

  @ParameterizedTest
  @CsvSource({"4, 1107", "5, 8953"})
  void fibHasFewerExecutionsUnderSc(int rounds, long executions) {
    Check fib = Check.of(Workloads.class, "fib", rounds).under(MemoryModel.SC);
    assertThat(fib.verifies().executions()).isEqualTo(executions);
  }

  /** GenMC's counts with every retry cut, and with none. A failed push has written to its node. */
  @ParameterizedTest
  @CsvSource({"2, 10, 46", "3, 270, 68892"})
  void treiberHasSomeOfItsRetriesCut(int threads, long allCut, long noneCut) {
    assertThat(Check.of(Workloads.class, "treiber", threads).verifies().executions())
        .isBetween(allCut, noneCut - 1);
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

  @Test
  void memoryDoesNotGrowWithTheExecutions(@TempDir Path folder) throws Exception {
    Path output = folder.resolve("output.txt");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "--add-exports=java.base/jdk.internal.vm=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Benchmark.class.getName(),
                "--large",
                "readers",
                "ainc")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      int exit = child.waitFor();
      assertThat(Files.readString(output))
          .containsPattern("readers +20 +1,048,576 ")
          .containsPattern("ainc +9 +362,880 ");
      assertThat(exit).isZero();
    } finally {
      child.destroyForcibly();
    }
  }
}
