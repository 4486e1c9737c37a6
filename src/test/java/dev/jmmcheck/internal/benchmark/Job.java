package dev.jmmcheck.internal.benchmark;

import example.workload.Workloads;

/**
 * A workload at one size, and how many executions it must have.
 *
 * @param method the scenario's name in {@link Workloads}
 * @param extra the second size, M, or 0
 */
record Job(String label, String method, int size, int extra, long executions) {
  String title() {
    return label + " " + size + (extra == 0 ? "" : " " + extra);
  }
}
