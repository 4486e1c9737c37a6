package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.jpf.host.HostMain;
import dev.jmmcheck.internal.jpf.host.Job;
import dev.jmmcheck.internal.jpf.host.Request;
import dev.jmmcheck.internal.jpf.scenarios.Sound;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import example.workload.Workloads;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** No JPF process outlives a check that was cut short. */
@NeedsJpf
class JpfProcessTest {
  private static final Scenario ENDLESS = Runs.scenario(Workloads.class, "ainc", "14");

  @BeforeEach
  void endEarlierProcesses() {
    JpfProcesses.discardIdle();
  }

  private static List<ProcessHandle> jpfProcesses() {
    return ProcessHandle.current()
        .children()
        .filter(child -> child.info().commandLine().orElse("").contains(HostMain.class.getName()))
        .toList();
  }

  private static Findings check(Duration timeout) {
    return new JpfEngine(Runs.install())
        .check(ENDLESS, Semantics.DEFAULT, new Limits(10_000, timeout), Runs.CLASSES);
  }

  /** Leaves a warm process for the next check. */
  private static ProcessHandle warmProcess() {
    Runs.onJpf(Sound.class, "storeBuffering");
    assertThat(jpfProcesses()).hasSize(1);
    return jpfProcesses().get(0);
  }

  @Test
  void aTimeOutIsIncompleteAndEndsTheProcess() {
    ProcessHandle process = warmProcess();
    assertThat(check(Duration.ofMillis(500)).limitReached()).contains("time limit");
    assertThat(process.isAlive()).isFalse();
    assertThat(jpfProcesses()).isEmpty();
  }

  @Test
  void anInterruptIsIncompleteAndEndsTheProcess() {
    warmProcess();
    Thread.currentThread().interrupt();
    Findings findings = check(null);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(findings.limitReached()).contains("interrupted");
    assertThat(jpfProcesses()).isEmpty();
  }

  @Test
  void aProcessThatIsKilledInItsSearchIsNoVerdict() {
    JpfProcess process = new JpfProcess(Runs.install());
    Request request =
        Requests.of(ENDLESS, Semantics.DEFAULT, Limits.DEFAULT, Runs.CLASSES, Map.of());
    Job.ClassSource killer =
        name -> {
          process.kill();
          return null;
        };
    assertThatThrownBy(() -> process.ask(request, killer, null, progress -> {}))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("before it had an answer");
  }
}
