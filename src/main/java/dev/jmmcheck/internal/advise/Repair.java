package dev.jmmcheck.internal.advise;

import static dev.jmmcheck.internal.advise.ModeSite.strength;

import dev.jmmcheck.internal.advise.Advice.Item;
import dev.jmmcheck.internal.advise.Advice.Kind;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.observe.Survey.UsedSite;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Repairs a scenario that fails. It makes accesses volatile until the scenario verifies, takes back
 * each change that is not needed, and lowers the rest as far as they go.
 */
final class Repair {
  private final Trials trials;
  private final Conclusion baseline;
  private final Map<ModeSite, Mode> changes = new LinkedHashMap<>();
  private @Nullable String limit;

  Repair(Trials trials, Conclusion baseline) {
    this.trials = trials;
    this.baseline = baseline;
  }

  Advice advise() {
    Trial best = trials.collectSitesWith(changes);
    // Plain accesses come last: a race on data usually comes from a weak access that should guard
    // them.
    while (best.violated() && (strengthen(best, false) || strengthen(best, true))) {
      best = trials.collectSitesWith(changes);
    }
    if (best.violated()) {
      return unfixable();
    }
    if (!best.verified()) {
      return Advice.undecided(baseline, best);
    }
    List<ModeSite> plainFirst = new ArrayList<>(changes.keySet());
    plainFirst.sort(Comparator.comparing(modeSite -> modeSite.mode() != Mode.PLAIN));
    best = revertUnneeded(plainFirst, best);
    List<Item> items = new ArrayList<>();
    for (ModeSite modeSite : List.copyOf(changes.keySet())) {
      best = lower(modeSite, best);
      items.add(new Item(modeSite, changes.getOrDefault(modeSite, Mode.VOLATILE), List.of()));
    }
    return new Advice(Kind.STRENGTHEN, baseline, best.conclusion(), items, List.of(), limit);
  }

  private Advice unfixable() {
    Conclusion underSc = trials.underSc().conclusion().withTraceSaved();
    return new Advice(
        Kind.UNMENDABLE, baseline, underSc, List.of(), List.of(), underSc.limit().orElse(null));
  }

  /** Makes the plain or the other sites of a trial volatile, and tells whether any was not. */
  private boolean strengthen(Trial trial, boolean plain) {
    List<AccessSite> found = new ArrayList<>();
    for (UsedSite used : trial.survey().sites()) {
      AccessSite site = AccessSite.of(used, trials.target().overrides());
      if (used.shared()
          && site.mode() != Mode.VOLATILE
          && (site.mode() == Mode.PLAIN) == plain
          && (site.field() == null || canBeVolatile(used.site().field()))) {
        found.add(site);
      }
    }
    found.sort(AccessSite.SOURCE_ORDER);
    int before = changes.size();
    for (AccessSite site : found) {
      FieldDeclaration field = site.field();
      changes.put(field == null ? site : field, Mode.VOLATILE);
    }
    return changes.size() > before;
  }

  private static boolean canBeVolatile(@Nullable FieldRef field) {
    return field != null
        && !field.isFinal()
        && field.owner().isRewritten()
        && Names.origin(field.owner().binaryName()) == Origin.USER;
  }

  /** Reverts all of these changes if the scenario still verifies, or else tries each half. */
  private Trial revertUnneeded(List<ModeSite> modeSites, Trial best) {
    Map<ModeSite, Mode> fewer = new LinkedHashMap<>(changes);
    modeSites.forEach(fewer::remove);
    Trial trial = fewer.isEmpty() ? null : run(fewer);
    if (trial != null && trial.verifiesAsFullyAs(best)) {
      modeSites.forEach(changes::remove);
      return trial;
    }
    int half = modeSites.size() / 2;
    return half == 0
        ? best
        : revertUnneeded(
            modeSites.subList(half, modeSites.size()),
            revertUnneeded(modeSites.subList(0, half), best));
  }

  private Trial lower(ModeSite modeSite, Trial best) {
    for (Mode mode : modeSite.modes()) {
      if (strength(mode) > strength(modeSite.mode())
          && mode != Mode.VOLATILE
          && modeSite.spelling(mode) != null) {
        Map<ModeSite, Mode> lower = new LinkedHashMap<>(changes);
        lower.put(modeSite, mode);
        Trial trial = run(lower);
        if (trial.verifiesAsFullyAs(best)) {
          changes.put(modeSite, mode);
          return trial;
        }
      }
    }
    return best;
  }

  private Trial run(Map<ModeSite, Mode> modes) {
    Trial trial = trials.with(modes);
    limit = trial.conclusion().limit().orElse(limit);
    return trial;
  }
}
