package dev.jmmcheck.internal.benchmark;

import java.util.Locale;

/** The timed workloads, each with three sizes and the executions that GenMC 0.11 counts at them. */
@SuppressWarnings("ImmutableEnumChecker") // The array is never written.
enum Workload {
  READERS("readers", 10, 1_024, 15, 32_768, 20, 1_048_576),
  AINC("ainc", 5, 120, 7, 5_040, 9, 362_880),
  BINC("binc", 4, 576, 5, 14_400, 6, 518_400),
  WRITERS("writers", 5, 120, 7, 5_040, 9, 362_880),
  SB_RING("sbRing", 10, 1_023, 15, 32_767, 20, 1_048_575),
  LASTZERO("lastzero", 5, 64, 10, 3_328, 15, 147_456),
  FIB("fib", 4, 1_764, 5, 19_404, 6, 226_512),
  TREIBER("treiber", 2, 10, 3, 270, 4, 13_992),
  MSQUEUE("msqueue", 2, 16, 2, 16, 3, 1_368),
  TTAS_LOCK("ttasLock", 4, 576, 4, 576, 5, 14_400);

  private final String method;
  private final int[] sizesAndCounts;

  /** Which of the three sizes. */
  enum Scale {
    SMALL,
    MIDDLE,
    LARGE
  }

  Workload(String method, int... sizesAndCounts) {
    this.method = method;
    this.sizesAndCounts = sizesAndCounts;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Job at(Scale scale) {
    return sized(sizesAndCounts[2 * scale.ordinal()], sizesAndCounts[2 * scale.ordinal() + 1]);
  }

  Job sized(int size, long executions) {
    return new Job(label(), method, size, executions);
  }
}
