package dev.jmmcheck.internal.benchmark;

import example.workload.Workloads;

/**
 * A workload at one size, and how many executions it must have.
 *
 * @param method the scenario's name in {@link Workloads}
 */
record Job(String label, String method, int size, long executions) {
  String title() {
    return label + " " + size;
  }
}
