package dev.jmmcheck.internal.benchmark;

/**
 * A workload at one size, and how many executions it must have.
 *
 * @param method the scenario's name in the catalogue's Workloads class
 */
record Job(String label, String method, int size, long executions) {
  String title() {
    return label + " " + size;
  }
}
