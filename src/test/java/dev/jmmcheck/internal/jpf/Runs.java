package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import dev.jmmcheck.internal.trace.Violation;
import java.nio.file.Path;
import java.util.List;

/** Runs scenarios on either engine. */
public final class Runs {
  static final ClassLoader CLASSES = Runs.class.getClassLoader();

  private Runs() {}

  public static JpfInstall install() {
    String site = System.getProperty("jmmcheck.site", "");
    return JpfInstall.find(site.isEmpty() ? null : Path.of(site));
  }

  static Scenario scenario(Class<?> type, String method, String... arguments) {
    return new Scenario(type.getName(), method, List.of(arguments));
  }

  static Findings onJpf(Class<?> type, String method) {
    return onJpf(scenario(type, method), Semantics.DEFAULT);
  }

  static Findings onJpf(Scenario scenario, Semantics semantics) {
    return new JpfEngine(install()).check(scenario, semantics, Limits.DEFAULT, CLASSES);
  }

  static Findings embedded(Scenario scenario, Semantics semantics) {
    // JPF has neither of these reductions, and they change the counts.
    Tuning tuning = Tuning.DEFAULT.without(Reduction.REPEATED_WRITES, Reduction.SYMMETRY);
    return EmbeddedEngine.check(scenario, semantics, Limits.DEFAULT, CLASSES, tuning);
  }

  static void assertBothVerifyAlike(Scenario scenario, Semantics semantics) {
    Findings expected = embedded(scenario, semantics);
    Findings found = onJpf(scenario, semantics);
    for (Findings findings : List.of(expected, found)) {
      assertThat(findings.failure()).isNull();
      assertThat(findings.limitReached()).isNull();
    }
    assertThat(found.outcomes()).isEqualTo(expected.outcomes());
    assertThat(found.executions()).isPositive().isEqualTo(expected.executions());
    assertThat(found.racyOutcomes()).isEqualTo(expected.racyOutcomes());
    assertThat(found.sawRace()).isEqualTo(expected.sawRace());
  }

  /** Both engines fail alike, and JPF's trace survives being saved and replayed. */
  static void assertBothFail(
      Scenario scenario, Semantics semantics, Violation.Kind kind, Path folder) {
    assertThat(embedded(scenario, semantics).failure().violation().kind()).isEqualTo(kind);
    Trace trace = onJpf(scenario, semantics).failure();
    assertThat(trace).isNotNull();
    assertThat(trace.violation().kind()).isEqualTo(kind);
    Path file = folder.resolve("trace.json");
    TraceFile.write(trace, file);
    assertThat(EmbeddedEngine.replay(TraceFile.read(file), Limits.DEFAULT, CLASSES).failure())
        .isEqualTo(trace);
  }
}
