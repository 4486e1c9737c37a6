package dev.jmmcheck.internal.quotient;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.EngineKind;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.ProgressDisplay;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.observe.SequentialRuns;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Findings;
import java.math.BigInteger;
import java.util.List;

/**
 * A client's interleavings under sc, up to the swapping of steps that commute. Unless the check is
 * verified, it has only the classes found before the search stopped.
 *
 * @param interleavings how many the classes stand for, with an uncounted class taken as one
 * @param uncounted the classes that are beyond the limit of counting
 * @param shown the representatives with the most failed attempts
 */
public record Quotient(
    Conclusion check,
    long classes,
    BigInteger interleavings,
    long uncounted,
    List<Representative> shown,
    Automaton automaton) {
  /**
   * Searches under sc, whatever model the options name.
   *
   * @param shown how many representatives to keep
   * @throws Refusal if the scenario cannot be checked, or a predicate of its cannot be evaluated
   */
  public static Quotient of(Target target, Options options, int shown) {
    if (options.engine() != EngineKind.EMBEDDED) {
      throw new Refusal("quotient runs on the embedded engine only");
    }
    Options sc = options.withModel(MemoryModel.SC);
    var builder = new QuotientBuilder(shown);
    try (var display = ProgressDisplay.onStandardError()) {
      Findings findings =
          SequentialRuns.explore(
              target.scenario(),
              sc.semantics(target.overrides()),
              sc.limits(),
              target.classes(),
              display,
              builder);
      return builder.quotient(new Conclusion(target, sc, findings, false, null, null));
    }
  }

  public boolean isExact() {
    return uncounted == 0 && check.status() == Conclusion.Status.VERIFIED;
  }
}
