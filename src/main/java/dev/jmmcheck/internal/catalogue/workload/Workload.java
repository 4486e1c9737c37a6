package dev.jmmcheck.internal.catalogue.workload;

import dev.jmmcheck.internal.scenario.Scenario;
import java.util.List;

/** The timed workloads, each with three sizes and the executions that GenMC 0.11 counts at them. */
@SuppressWarnings("ImmutableEnumChecker") // A Case is a record of two numbers.
enum Workload {
  READERS("readers", "readers", 10, 1_024, 15, 32_768, 20, 1_048_576),
  AINC("ainc", "ainc", 5, 120, 7, 5_040, 9, 362_880),
  BINC("binc", "binc", 4, 576, 5, 14_400, 6, 518_400),
  WRITERS("writers", "writers", 5, 120, 7, 5_040, 9, 362_880),
  SB_RING("sb-ring", "sbRing", 10, 1_023, 15, 32_767, 20, 1_048_575),
  LASTZERO("lastzero", "lastzero", 5, 64, 10, 3_328, 15, 147_456),
  FIB("fib", "fib", 4, 1_764, 5, 19_404, 6, 226_512);

  final String label;
  private final String method;
  private final Case small;
  private final Case middle;
  private final Case large;

  Workload(
      String label,
      String method,
      int small,
      long few,
      int middle,
      long more,
      int large,
      long most) {
    this.label = label;
    this.method = method;
    this.small = new Case(small, few);
    this.middle = new Case(middle, more);
    this.large = new Case(large, most);
  }

  Case at(Scale scale) {
    return switch (scale) {
      case SMALL -> small;
      case MIDDLE -> middle;
      case LARGE -> large;
    };
  }

  Scenario scenario(Scale scale) {
    return new Scenario(
        Workloads.class.getName(), method, List.of(Integer.toString(at(scale).size())));
  }

  enum Scale {
    SMALL,
    MIDDLE,
    LARGE
  }

  record Case(int size, long executions) {}
}
