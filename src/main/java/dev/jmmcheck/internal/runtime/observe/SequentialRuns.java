package dev.jmmcheck.internal.runtime.observe;

import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Observer;
import dev.jmmcheck.internal.runtime.run.Progress;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.search.Search;
import dev.jmmcheck.internal.trace.Findings;
import java.util.function.Consumer;

/** Shows one interleaving of each execution under sc, with the retries that a check would cut. */
public final class SequentialRuns {
  private SequentialRuns() {}

  /** Is called on a thread of the engine's. */
  public interface Listener {
    /** Comes before the first run, and again whenever the search starts afresh. */
    void begin();

    void accept(SequentialRun run);
  }

  /** Checks a scenario, whose model must be sc. */
  public static Findings explore(
      Scenario scenario,
      Semantics semantics,
      Limits limits,
      ClassLoader classes,
      Consumer<Progress> onProgress,
      Listener listener) {
    Tuning tuning =
        Tuning.DEFAULT
            .withWorkers(1)
            .without(Reduction.RETRIES, Reduction.REPEATED_WRITES, Reduction.SYMMETRY)
            .showingProgress(onProgress);
    Observer observer =
        new Observer() {
          @Override
          public Ending completed(Search search, Execution execution, boolean isFirst) {
            if (isFirst) {
              listener.begin();
            }
            return new SequentialReplay(execution, search.graph(), scenario).run(listener);
          }
        };
    return EmbeddedEngine.check(new Check(scenario, semantics, limits, classes, tuning, observer));
  }
}
