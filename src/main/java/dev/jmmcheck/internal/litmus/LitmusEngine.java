package dev.jmmcheck.internal.litmus;

import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;

/** An engine that can explore a compiled litmus test. */
@FunctionalInterface
public interface LitmusEngine {
  Findings check(ScenarioClasses classes, Semantics semantics, Limits limits);
}
