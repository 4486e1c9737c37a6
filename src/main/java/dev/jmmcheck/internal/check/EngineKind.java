package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.runtime.EmbeddedEngine;
import dev.jmmcheck.internal.trace.Findings;

/** The engines. Each takes the same target and options, and gives findings in the same form. */
public enum EngineKind {
  EMBEDDED;

  Findings check(Target target, Options options) {
    return switch (this) {
      case EMBEDDED ->
          EmbeddedEngine.check(
              target.scenario(),
              options.semantics(target.overrides()),
              options.limits(),
              target.classes());
    };
  }
}
