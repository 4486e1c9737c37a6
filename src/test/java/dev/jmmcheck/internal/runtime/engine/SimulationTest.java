package dev.jmmcheck.internal.runtime.engine;

import static org.assertj.core.api.Assertions.assertThat;

import example.workload.Workloads;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A simulation throws unless its parts add up to the tree. */
class SimulationTest {
  private static final RecordedTree TREE =
      RecordedTree.of(Workloads.class, "lastzero", List.of("10", "0"));

  @Test
  void aFewWorkersAreKeptBusyOnAnUnevenTree() throws InterruptedException {
    assertThat(TREE.executions()).isEqualTo(3_328);
    assertThat(Simulation.ofCluster(TREE, 4)).isBetween(0.7, 1.0);
    assertThat(Simulation.ofShards(TREE, 4)).isBetween(0.7, 1.0);
  }
}
