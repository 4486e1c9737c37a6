package dev.jmmcheck.internal.runtime.observe;

import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.util.List;
import java.util.Set;

/**
 * A check, with what it shows of the code. If the search stopped early, the sites depend on how far
 * each worker had got.
 *
 * @param sites the overridable sites that ran
 * @param loadBuffering names each pair of a read and a write that is behind the note of that name
 */
public record Survey(Findings findings, List<UsedSite> sites, Set<String> loadBuffering) {
  /**
   * A site that ran.
   *
   * @param shared whether it was ever an event: it ran beside other threads and, if it is plain,
   *     met another access
   * @param rankOnLine from 1, if its line has more sites of the same operation; else 0
   */
  public record UsedSite(Site site, boolean shared, int rankOnLine) {}

  /** Runs {@link EmbeddedEngine#check}. */
  public static Survey of(
      Scenario scenario, Semantics semantics, Limits limits, ClassLoader classes, Tuning tuning) {
    var surveyor = new Surveyor();
    Findings findings =
        EmbeddedEngine.check(new Check(scenario, semantics, limits, classes, tuning, surveyor));
    return new Survey(findings, surveyor.sites(), surveyor.loadBuffering());
  }
}
