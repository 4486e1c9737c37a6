package dev.jmmcheck.internal.litmus;

import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.jpf.JpfEngine;
import dev.jmmcheck.internal.jpf.JpfInstall;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;

/** An engine that can explore a compiled litmus test. */
@FunctionalInterface
public interface LitmusEngine {
  Findings check(ScenarioClasses classes, Semantics semantics, Limits limits);

  /** Refuses if that engine is not installed. */
  static LitmusEngine chosenBy(Options options) {
    return switch (options.engine()) {
      case EMBEDDED ->
          options.asksForLoadBuffering()
              ? LitmusRunner::checkWithLoadBuffering
              : LitmusRunner::checkEmbedded;
      case JPF -> {
        var jpf = new JpfEngine(JpfInstall.find(options.site()));
        yield (test, semantics, limits) ->
            jpf.check(test.scenario(), semantics, limits, test.loader());
      }
    };
  }
}
