package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;

/**
 * What the engine has been asked to run.
 *
 * @param classes where the class files come from
 */
public record Check(
    Scenario scenario,
    Semantics semantics,
    Limits limits,
    ClassLoader classes,
    Tuning tuning,
    Observer observer) {
  public Check(
      Scenario scenario, Semantics semantics, Limits limits, ClassLoader classes, Tuning tuning) {
    this(scenario, semantics, limits, classes, tuning, Observer.NOBODY);
  }

  boolean uses(Reduction reduction) {
    return tuning.reductions().contains(reduction);
  }

  @SuppressWarnings("ReferenceEquality")
  boolean isObserved() {
    return observer != Observer.NOBODY;
  }

  public Program newProgram() {
    return new Program(classes, semantics.overrides());
  }

  /** One whose objects a read from the future can name. */
  public Program newProgramForCycles() {
    return new Program(classes, semantics.overrides(), true);
  }

  public Check with(Tuning other) {
    return new Check(scenario, semantics, limits, classes, other, observer);
  }

  public boolean has(Extra extra) {
    return tuning.extras().contains(extra);
  }
}
