package dev.jmmcheck.internal.runtime.resume;

import static dev.jmmcheck.internal.runtime.resume.Switching.NEVER_RESUMABLE;
import static dev.jmmcheck.internal.runtime.resume.Switching.RESUMABLE_AT_ONCE;
import static dev.jmmcheck.internal.runtime.resume.Switching.RESUMABLE_WHEN_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.jvm.Stacks;
import dev.jmmcheck.internal.runtime.run.Carrier;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import example.switching.Frames;
import example.workload.Workloads;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Resumable copies take the place of real switches, and change no graph and no finding. */
class SwitchingTest {
  /**
   * One search.
   *
   * @param realSwitches how many there had been at the end of each complete execution
   */
  private record Search(Findings findings, List<String> graphs, List<Long> realSwitches) {
    static Search of(Scenario scenario, Switching switching) {
      List<String> graphs = new ArrayList<>();
      List<Long> switches = new ArrayList<>();
      Tuning tuning =
          Tuning.DEFAULT
              .with(switching)
              .showingGraphs(
                  graph -> {
                    graphs.add(describe(graph));
                    var carrier = (Carrier) Thread.currentThread();
                    switches.add(
                        Objects.requireNonNull(carrier.execution()).resumable.realSwitches());
                  });
      Findings findings =
          EmbeddedEngine.check(
              scenario, Semantics.DEFAULT, Limits.DEFAULT, Frames.class.getClassLoader(), tuning);
      return new Search(findings, graphs, switches);
    }

    long executionsWithRealSwitches() {
      return realSwitches.stream().filter(count -> count > 0).distinct().count();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "locals",
        "operands",
        "constructors",
        "overrides",
        "lateOverrides",
        "lambdas",
        "lambdaIdentity",
        "handlers",
        "nullReceivers",
        "messagesOfNull",
        "recursion",
        "stackTraces",
        "varHandles",
        "monitors",
        "locksAndJoins",
        "mainThread",
        "pool",
        "jdkCallbacks",
        "reflection",
        "forkJoinTasks",
        "endlessHandlers"
      })
  void framesAreSavedAndRestored(String method) {
    Search search = compare(frames(method), RESUMABLE_AT_ONCE);
    assertThat(search.findings.failure()).isNull();
    assertThat(search.findings.limitReached()).isNull();
    if (!Stacks.hasContinuations()) {
      assertThat(search.executionsWithRealSwitches()).isBetween(1L, search.graphs.size() / 3L);
    }
  }

  /** No copy widens an argument as reflection does. */
  @ParameterizedTest
  @ValueSource(strings = {"methodHandles", "wideningReflection"})
  void aFrameThatCannotBeSavedKeepsAThread(String method) {
    Search search = compare(frames(method), RESUMABLE_AT_ONCE);
    assertThat(search.findings.executions()).isEqualTo(36);
    if (!Stacks.hasContinuations()) {
      assertThat(search.executionsWithRealSwitches()).isGreaterThan(12);
    }
  }

  @Test
  void aFailureHasTheSameTrace() {
    Search search = compare(frames("lateFailure"), RESUMABLE_AT_ONCE);
    assertThat(search.findings.thrown()).hasMessage("last twice");
    assertThat(search.graphs).hasSizeGreaterThan(3);
  }

  @Test
  void aLongSearchStopsSwitchingThreadsByItself() {
    var scenario = new Scenario(Workloads.class.getName(), "fib", List.of("5"));
    Search search = Search.of(scenario, RESUMABLE_WHEN_LONG);
    assertThat(search.findings.executions()).isEqualTo(19_404);
    assertThat(search.executionsWithRealSwitches()).isLessThan(5_000);
  }

  private static Scenario frames(String method) {
    return new Scenario(Frames.class.getName(), method, List.of());
  }

  private static Search compare(Scenario scenario, Switching switching) {
    Search expected = Search.of(scenario, NEVER_RESUMABLE);
    Search search = Search.of(scenario, switching);
    assertThat(search.findings)
        .usingRecursiveComparison()
        .ignoringFields("thrown")
        .isEqualTo(expected.findings);
    assertThat(search.graphs).isEqualTo(expected.graphs);
    return search;
  }

  private static String describe(Graph graph) {
    var text = new StringBuilder();
    for (int event = 0; event < graph.size(); event++) {
      text.append(graph.thread(event)).append(' ').append(graph.shape(event)).append(' ');
      text.append(graph.isRead(event) ? graph.source(event) : graph.operand(event)).append(';');
    }
    return text.toString();
  }
}
