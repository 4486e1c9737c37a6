package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.jpf.JpfEngine;
import dev.jmmcheck.internal.jpf.JpfInstall;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Progress;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Findings;
import java.util.function.Consumer;

/** The engines. Each takes the same target and options, and gives findings in the same form. */
public enum EngineKind {
  EMBEDDED,
  JPF;

  Findings check(Target target, Options options) {
    return switch (this) {
      case EMBEDDED -> checkEmbedded(target, options);
      case JPF -> checkOnJpf(target, options);
    };
  }

  private static Findings checkEmbedded(Target target, Options options) {
    try (var display = ProgressDisplay.onStandardError()) {
      return EmbeddedEngine.check(embeddedCheck(target, options, display));
    }
  }

  /** The one place where options become what the embedded engine is asked. */
  static Check embeddedCheck(Target target, Options options, Consumer<Progress> display) {
    return new Check(
        target.scenario(),
        options.semantics(target.overrides()),
        options.limits(),
        target.classes(),
        (options.symmetry() ? Tuning.DEFAULT.using(Reduction.SAME_TASKS) : Tuning.DEFAULT)
            .withWorkers(options.workers())
            .showingProgress(display)
            .with(options.secondPassAnd(Extra.RACE_LIST, Extra.BUGS_FIRST, Extra.DEEPENING)));
  }

  private static Findings checkOnJpf(Target target, Options options) {
    if (options.limits().samples() > 0 || options.limits().loopBound() > 0) {
      throw new Refusal("--samples and --loop-bound need the embedded engine");
    }
    try (var display = ProgressDisplay.onStandardError()) {
      return new JpfEngine(JpfInstall.find(options.site()))
          .check(
              target.scenario(),
              options.semantics(target.overrides()).withGuards(false),
              options.limits(),
              target.classes(),
              display);
    }
  }
}
