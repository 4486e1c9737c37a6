package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.internal.jpf.scenarios.Faulty;
import dev.jmmcheck.internal.jpf.scenarios.Language;
import dev.jmmcheck.internal.jpf.scenarios.Sound;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Violation;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import example.workload.Workloads;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The two searches check each other. */
@NeedsJpf
class AgreementTest {
  static Stream<Scenario> soundScenarios() {
    return Stream.of(Sound.class, Language.class)
        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
        .filter(method -> !method.isSynthetic())
        .sorted(Comparator.comparing(Method::getName))
        .map(method -> Runs.scenario(method.getDeclaringClass(), method.getName()));
  }

  @ParameterizedTest
  @MethodSource("soundScenarios")
  void countsExecutionsAndOutcomesAlike(Scenario scenario) {
    Runs.assertBothVerifyAlike(scenario, Semantics.DEFAULT);
  }

  @ParameterizedTest
  @EnumSource(MemoryModel.class)
  void followsTheModel(MemoryModel model) {
    Runs.assertBothVerifyAlike(
        Runs.scenario(Sound.class, "storeBuffering"),
        new Semantics(model, false, List.of(), List.of()));
  }

  @ParameterizedTest
  @CsvSource({
    "lostUpdate, ASSERTION",
    "assertStatement, ASSERTION",
    "throwsBeforeAnyThread, ASSERTION",
    "spuriousFailure, ASSERTION",
    "fieldRace, DATA_RACE",
    "staticRace, DATA_RACE",
    "elementRace, DATA_RACE",
    "cellPublishedOpaquely, DATA_RACE",
    "writeAfterTheConstructor, DATA_RACE",
    "raceOfAFailedTryThatWrote, DATA_RACE",
    "raceOfAFailedTryWithWhatFollowsTheLoop, DATA_RACE",
    "failsBeforeAFinallyBlock, ASSERTION",
    "failsAfterALongLoop, ASSERTION",
    "waitsForEver, LIVELOCK",
    "loopsForEver, LIVELOCK",
    "waitsWithNoThread, LIVELOCK",
    "waitsForAThreadThatThrew, ASSERTION",
    "missesAShortSignal, LIVELOCK"
  })
  void findsTheSameFault(String method, Violation.Kind kind, @TempDir Path folder) {
    Runs.assertBothFail(Runs.scenario(Faulty.class, method), Semantics.DEFAULT, kind, folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fieldRace",
        "staticRace",
        "elementRace",
        "cellPublishedOpaquely",
        "writeAfterTheConstructor"
      })
  void exploresAllowedRacesAlike(String method) {
    Runs.assertBothVerifyAlike(
        Runs.scenario(Faulty.class, method),
        new Semantics(MemoryModel.JMM, true, List.of(), List.of()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lostUpdate", "fieldRace", "failsBeforeAFinallyBlock", "waitsForEver"})
  void writesTheSameTraceWhereThereIsOneWayToFail(String method) {
    Scenario scenario = Runs.scenario(Faulty.class, method);
    assertThat(Runs.onJpf(scenario, Semantics.DEFAULT).failure())
        .isEqualTo(Runs.embedded(scenario, Semantics.DEFAULT).failure());
  }

  @Test
  void allowsRacesOnTheNamedFieldOnly(@TempDir Path folder) {
    var semantics =
        new Semantics(MemoryModel.JMM, false, List.of("Faulty.plain", "numbers"), List.of());
    Runs.assertBothVerifyAlike(Runs.scenario(Faulty.class, "fieldRace"), semantics);
    Runs.assertBothVerifyAlike(Runs.scenario(Faulty.class, "elementRace"), semantics);
    Runs.assertBothFail(
        Runs.scenario(Faulty.class, "staticRace"), semantics, Violation.Kind.DATA_RACE, folder);
  }

  @Test
  void runsTheLifecycleInEachExecution() {
    var scenario =
        new Scenario(
            Sound.class.getPackageName() + ".WithLifecycle$Inner", "adds", List.of("2", "3"));
    assertThat(Runs.onJpf(scenario, Semantics.DEFAULT).outcomes())
        .isEqualTo(Map.of("all each inner 6 done", 2L));
  }

  @Test
  void tearsDownAfterAFailure(@TempDir Path folder) {
    var scenario =
        new Scenario(
            Sound.class.getPackageName() + ".WithLifecycle$Inner", "adds", List.of("2", "x"));
    Runs.assertBothFail(scenario, Semantics.DEFAULT, Violation.Kind.ASSERTION, folder);
  }

  @ParameterizedTest
  @CsvSource({
    "readers, 5",
    "ainc, 4",
    "binc, 3",
    "writers, 4",
    "sbRing, 4",
    "lastzero, 4",
    "fib, 3",
    "treiber, 2",
    "msqueue, 2",
    "ttasLock, 2"
  })
  void countsTheWorkloadsAlike(String workload, String size) {
    Runs.assertBothVerifyAlike(Runs.scenario(Workloads.class, workload, size), Semantics.DEFAULT);
  }

  @Test
  void theSecondPassCountsNoExecutionAgain() {
    Findings findings = Runs.onJpf(AgreementTest.class, "failedTryThatOnlySeemsToRace");
    assertThat(findings.failure()).isNull();
    assertThat(findings.limitReached()).isNull();
    assertThat(findings.outcomes()).isEqualTo(Map.of("0", 1L, "1", 1L));
  }

  @Test
  void notesTheBoundOnSpuriousFailuresAlike() {
    Scenario scenario = Runs.scenario(AgreementTest.class, "countsSpuriousFailures");
    Findings findings = Runs.onJpf(scenario, Semantics.DEFAULT);
    assertThat(findings.notes())
        .contains("weak-cas-bound")
        .isEqualTo(Runs.embedded(scenario, Semantics.DEFAULT).notes());
  }

  @ParameterizedTest
  @CsvSource({"-1, true", "7, false"})
  void notesTearingAlike(String value, boolean noted) {
    Scenario scenario = Runs.scenario(AgreementTest.class, "racesOnLongs", value);
    var racy = new Semantics(MemoryModel.JMM, true, List.of(), List.of());
    assertThat(Runs.onJpf(scenario, racy).notes())
        .isEqualTo(noted ? List.of("tearing") : List.of())
        .isEqualTo(Runs.embedded(scenario, racy).notes());
  }

  static void racesOnLongs(String value) {
    long written = Long.parseLong(value);
    long[] array = new long[1];
    Threads.run(() -> array[0] = written, () -> Outcomes.record(array[0] == 0));
  }

  static void countsSpuriousFailures() {
    var cell = new IntCell();
    int failures = 0;
    while (!cell.weakCompareAndSet(0, 1)) {
      failures++;
    }
    Outcomes.record(failures);
  }

  /** It looks as if a failed try could race, but the array is another one. */
  static void failedTryThatOnlySeemsToRace() {
    var ready = new IntCell();
    var done = new IntCell();
    var read = new int[1];
    var written = new int[1];
    Threads.run(
        () -> ready.setRelease(1),
        () -> {
          Spin.until(() -> ready.getAcquire() == 1 || read[0] == 2);
          done.setOpaque(1);
        },
        () -> written[0] = done.getOpaque());
    Outcomes.record(written[0]);
  }
}
