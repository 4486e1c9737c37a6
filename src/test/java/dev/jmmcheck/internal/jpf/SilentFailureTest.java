package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.jpf.host.Settings;
import dev.jmmcheck.internal.jpf.scenarios.Faulty;
import dev.jmmcheck.internal.jpf.scenarios.Language;
import dev.jmmcheck.internal.jpf.scenarios.Sound;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Violation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Each way in which JPF can say "no errors detected" without having checked. */
@NeedsJpf
class SilentFailureTest {
  private static final String OBSERVER = Settings.shipped().get("listener");

  private static Findings twoWritersWith(Map<String, String> settings) {
    return twoWritersOn(new JpfEngine(Runs.install(), settings));
  }

  private static Findings twoWritersOn(JpfEngine engine) {
    return engine.check(
        Runs.scenario(Sound.class, "twoWriters"), Semantics.DEFAULT, Limits.DEFAULT, Runs.CLASSES);
  }

  private static void assertRefused(String reason, Map<String, String> settings) {
    assertThatThrownBy(() -> twoWritersWith(settings))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(reason);
  }

  @Test
  void aViolationIsReportedAlthoughJpfReturnsNormally() {
    assertThat(Runs.onJpf(Faulty.class, "lostUpdate").thrown())
        .hasMessageContaining("expected: <2> but was: <1>");
  }

  @Test
  void aCrashIsNoVerdict() {
    assertRefused("JPF crashed", Map.of("jvm.insn_factory.class", "java.lang.Object"));
  }

  @Test
  void aVirtualMachineThatDoesNotStartIsNoVerdict() {
    assertRefused("JPF", Map.of("target", "Nowhere"));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void anExitCodeOfZeroIsNoVerdict(@TempDir Path folder) throws IOException {
    Path java = Files.writeString(folder.resolve("java"), "#!/bin/sh\necho no errors detected\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    assertThatThrownBy(
            () -> twoWritersOn(new JpfEngine(new JpfInstall(Runs.install().core(), java))))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("ended with exit code 0 before it had an answer");
  }

  @Test
  void aMissingPeerIsNoVerdict() {
    assertRefused("did not find the native peer", Map.of("jmmcheck.peer_packages", "nowhere"));
  }

  @Test
  void aMissingListenerIsNoVerdict() {
    assertRefused("JPF", Map.of("listener", "gov.nasa.jpf.listener.StateCountEstimator"));
  }

  @Test
  void aRecordsMethodsDoNotEndTheRun() {
    assertThat(Runs.onJpf(Language.class, "records").outcomes().keySet())
        .satisfiesExactly(
            outcome -> assertThat(outcome).startsWith("Point[x=0, y=0.5, name=p, more=[1]], false"),
            outcome -> assertThat(outcome).startsWith("Point[x=1, y=0.5, name=p, more=[1]], true"));
  }

  @Test
  void aSearchThatLeavesOutChoicesIsNoVerdict() {
    assertRefused(
        "ended its search early",
        Map.of("listener", OBSERVER + ",gov.nasa.jpf.listener.ChoiceSelector"));
  }

  @Test
  void aListenerThatPrunesStatesIsNoVerdict() {
    var pruning =
        new JpfEngine(
            Runs.install(),
            Map.of(
                "listener",
                OBSERVER + ",gov.nasa.jpf.listener.IdleFilter",
                "idle.action",
                "prune",
                "idle.max_backjumps",
                "20"));
    assertThatThrownBy(
            () ->
                pruning.check(
                    Runs.scenario(Faulty.class, "failsAfterALongLoop"),
                    Semantics.DEFAULT,
                    Limits.DEFAULT,
                    Runs.CLASSES))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("left out a part");
  }

  @Test
  void aDepthLimitIsIncomplete() {
    assertThat(twoWritersWith(Map.of("search.depth_limit", "6")).limitReached())
        .contains("depth limit");
  }

  @Test
  void theChoiceOfAWriteIsNotMatchedWithTheChoiceOfAThread() {
    assertThat(Runs.onJpf(Sound.class, "storeBuffering").outcomes()).hasSize(4).containsKey("0, 0");
  }

  @Test
  void stateMatchingKeepsEveryOutcomeOfTwoWritersOnce() {
    Findings findings = twoWritersWith(Map.of());
    // Two coherence orders, and six ordered pairs of places for the reader.
    assertThat(findings.executions()).isEqualTo(12);
    assertThat(findings.outcomes()).hasSize(12).containsKeys("1, 2, 2", "2, 1, 1");
  }

  @Test
  void spinningForEverIsALivelock() {
    assertThat(Runs.onJpf(Faulty.class, "waitsForEver").failure().violation().kind())
        .isEqualTo(Violation.Kind.LIVELOCK);
  }
}
