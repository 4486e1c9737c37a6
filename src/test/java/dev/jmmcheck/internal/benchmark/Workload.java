package dev.jmmcheck.internal.benchmark;

import java.util.Locale;

/** The timed workloads, each with three sizes and the executions that GenMC counts at them. */
@SuppressWarnings("ImmutableEnumChecker") // The array is never written.
enum Workload {
  READERS("readers", 10, 1_024, 15, 32_768, 20, 0, 1_048_576),
  AINC("ainc", 5, 120, 7, 5_040, 9, 0, 362_880),
  BINC("binc", 4, 576, 5, 14_400, 6, 0, 518_400),
  WRITERS("writers", 5, 120, 7, 5_040, 9, 2, 725_760),
  SB_RING("sbRing", 10, 1_023, 15, 32_767, 20, 0, 1_048_575),
  LASTZERO("lastzero", 5, 64, 10, 3_328, 15, 0, 147_456),
  FIB("fib", 4, 1_764, 5, 19_404, 6, 0, 226_512),
  TREIBER("treiber", 3, 270, 4, 13_992, 2, 4, 31_920),
  MSQUEUE("msqueue", 2, 16, 3, 1_368, 2, 2, 30_280),
  TTAS_LOCK("ttasLock", 4, 576, 5, 14_400, 6, 0, 518_400);

  private final String method;

  /** A size and a count for each scale. The large one has a second size before its count. */
  private final int[] figures;

  /** Which of the three sizes. GenMC takes five seconds or somewhat more on the large one. */
  enum Scale {
    SMALL,
    MIDDLE,
    LARGE
  }

  Workload(String method, int... figures) {
    this.method = method;
    this.figures = figures;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Job at(Scale scale) {
    int first = 2 * scale.ordinal();
    return scale == Scale.LARGE
        ? new Job(label(), method, figures[first], figures[first + 1], figures[first + 2])
        : sized(figures[first], figures[first + 1]);
  }

  Job sized(int size, long executions) {
    return new Job(label(), method, size, 0, executions);
  }
}
