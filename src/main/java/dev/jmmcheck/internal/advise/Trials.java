package dev.jmmcheck.internal.advise;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.ProgressDisplay;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.observe.Survey;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Findings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Checks one target under one set of modes after another, all within one time limit. */
final class Trials {
  private static final String OUT_OF_TIME = "the time limit was reached (--timeout)";

  private final Target target;
  private final Options options;
  private final long start = System.nanoTime();
  private final Map<Map<ModeSite, Mode>, Trial> done = new HashMap<>();
  private final Set<String> traceNames = new HashSet<>();

  Trials(Target target, Options options) {
    this.target = target;
    this.options = options;
  }

  Target target() {
    return target;
  }

  boolean allowRaces() {
    var semantics = options.semantics(List.of());
    return semantics.allowAllRaces() || !semantics.allowedRaces().isEmpty();
  }

  /** Checks the unchanged scenario. Only here does a refusal end the advice. */
  Trial unchanged() {
    return search(target, options, options.limits());
  }

  Trial with(Map<ModeSite, Mode> modes) {
    return done.computeIfAbsent(new HashMap<>(modes), unused -> attempt(modes, options));
  }

  /** Searches on one worker, so that a search that fails has always seen the same sites. */
  Trial collectSitesWith(Map<ModeSite, Mode> modes) {
    return attempt(modes, options.withWorkers(1));
  }

  Trial underSc() {
    return attempt(Map.of(), options.withModel(MemoryModel.SC));
  }

  /** Saves a trial's failure, if it has one, under a name that tells what was changed. */
  Conclusion save(Trial trial, String change) {
    Conclusion found = trial.conclusion();
    String stem = target.name() + "." + change.replaceAll("\\W+", ".");
    String name = stem;
    for (int number = 2; !traceNames.add(name); number++) {
      name = stem + "." + number;
    }
    Target named = variant(name, found.target().overrides());
    return new Conclusion(named, found.options(), found.findings(), false, null, null)
        .withTraceSaved();
  }

  private Trial attempt(Map<ModeSite, Mode> modes, Options chosen) {
    Target variant = variant(target.name(), overrides(modes));
    Duration limit = options.limits().timeout();
    Duration left = limit == null ? null : limit.minusNanos(System.nanoTime() - start);
    if (Thread.currentThread().isInterrupted()) {
      return undecided(variant, chosen, "the check was interrupted");
    }
    if (left != null && left.isNegative()) {
      return undecided(variant, chosen, OUT_OF_TIME);
    }
    try {
      Trial trial = search(variant, chosen, options.limits().withTimeout(left));
      // The engine's message would give the remaining time, not the user's limit.
      boolean late =
          trial.conclusion().limit().filter(why -> why.contains("--timeout")).isPresent();
      return late ? undecided(variant, chosen, OUT_OF_TIME) : trial;
    } catch (Refusal refusal) {
      return undecided(variant, chosen, String.valueOf(refusal.getMessage()));
    }
  }

  private List<ModeOverride> overrides(Map<ModeSite, Mode> modes) {
    List<ModeOverride> overrides = new ArrayList<>(target.overrides());
    modes.forEach(
        (modeSite, mode) -> {
          if (mode != modeSite.mode()) {
            overrides.removeIf(given -> given.equals(modeSite.override(given.mode())));
            overrides.add(modeSite.override(mode));
          }
        });
    return overrides;
  }

  private Target variant(String name, List<ModeOverride> overrides) {
    return new Target(
        name,
        target.shownArguments(),
        target.scenario(),
        overrides,
        target.classes(),
        target.classPath());
  }

  private static Trial search(Target variant, Options chosen, Limits limits) {
    try (var display = ProgressDisplay.onStandardError()) {
      return trial(
          variant,
          chosen,
          Survey.of(
              variant.scenario(),
              chosen.semantics(variant.overrides()),
              limits,
              variant.classes(),
              Tuning.DEFAULT
                  .withWorkers(chosen.workers())
                  .showingProgress(display)
                  .with(chosen.secondPassAnd())));
    }
  }

  private static Trial undecided(Target variant, Options chosen, String why) {
    var nothing = new Findings(null, null, why, 0, 0, new TreeMap<>(), List.of(), false);
    return trial(variant, chosen, new Survey(nothing, List.of(), Set.of()));
  }

  private static Trial trial(Target variant, Options chosen, Survey survey) {
    return new Trial(new Conclusion(variant, chosen, survey.findings(), false, null, null), survey);
  }
}
