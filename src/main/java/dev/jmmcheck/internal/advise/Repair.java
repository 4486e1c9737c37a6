package dev.jmmcheck.internal.advise;

import static dev.jmmcheck.internal.advise.Knob.strength;

import dev.jmmcheck.internal.advise.Advice.Item;
import dev.jmmcheck.internal.advise.Advice.Kind;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.rewrite.FieldRef;
import dev.jmmcheck.internal.rewrite.Names;
import dev.jmmcheck.internal.rewrite.Origin;
import dev.jmmcheck.internal.runtime.Survey.UsedSite;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Mends a scenario that fails. It makes accesses volatile until the scenario verifies, takes back
 * each change that is not needed, and lowers the rest as far as they go.
 */
final class Repair {
  private final Trials trials;
  private final Conclusion asItStands;
  private final Map<Knob, Mode> changes = new LinkedHashMap<>();
  private @Nullable String limit;

  Repair(Trials trials, Conclusion asItStands) {
    this.trials = trials;
    this.asItStands = asItStands;
  }

  Advice advise() {
    Trial best = trials.surveyWith(changes);
    // Plain accesses come last: a race on the data is mostly the fault of what should guard them.
    while (best.violated() && (strengthen(best, false) || strengthen(best, true))) {
      best = trials.surveyWith(changes);
    }
    if (best.violated()) {
      return unmendable();
    }
    if (!best.verified()) {
      return Advice.undecided(asItStands, best);
    }
    List<Knob> plainFirst = new ArrayList<>(changes.keySet());
    plainFirst.sort(Comparator.comparing(knob -> knob.mode() != Mode.PLAIN));
    best = takeBack(plainFirst, best);
    List<Item> items = new ArrayList<>();
    for (Knob knob : List.copyOf(changes.keySet())) {
      best = lower(knob, best);
      items.add(new Item(knob, changes.getOrDefault(knob, Mode.VOLATILE), List.of()));
    }
    return new Advice(Kind.STRENGTHEN, asItStands, best.conclusion(), items, List.of(), limit);
  }

  private Advice unmendable() {
    Conclusion underSc = trials.underSc().conclusion().withTraceSaved();
    return new Advice(
        Kind.UNMENDABLE, asItStands, underSc, List.of(), List.of(), underSc.limit().orElse(null));
  }

  /** Makes the plain or the other sites of a trial volatile, and tells whether any was not. */
  private boolean strengthen(Trial trial, boolean plain) {
    List<SiteKnob> found = new ArrayList<>();
    for (UsedSite used : trial.survey().sites()) {
      SiteKnob site = SiteKnob.of(used, trials.target().overrides());
      if (used.shared()
          && site.mode() != Mode.VOLATILE
          && (site.mode() == Mode.PLAIN) == plain
          && (site.field() == null || canBeVolatile(used.site().field()))) {
        found.add(site);
      }
    }
    found.sort(SiteKnob.SOURCE_ORDER);
    int before = changes.size();
    for (SiteKnob site : found) {
      FieldKnob field = site.field();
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

  /** Takes back all of these changes, or else what it can of each half. */
  private Trial takeBack(List<Knob> knobs, Trial best) {
    Map<Knob, Mode> fewer = new LinkedHashMap<>(changes);
    knobs.forEach(fewer::remove);
    Trial trial = fewer.isEmpty() ? null : run(fewer);
    if (trial != null && trial.verified()) {
      knobs.forEach(changes::remove);
      return trial;
    }
    int half = knobs.size() / 2;
    return half == 0
        ? best
        : takeBack(knobs.subList(half, knobs.size()), takeBack(knobs.subList(0, half), best));
  }

  private Trial lower(Knob knob, Trial best) {
    for (Mode mode : knob.modes()) {
      if (strength(mode) > strength(knob.mode())
          && mode != Mode.VOLATILE
          && knob.spelling(mode) != null) {
        Map<Knob, Mode> lower = new LinkedHashMap<>(changes);
        lower.put(knob, mode);
        Trial trial = run(lower);
        if (trial.verified() && !trial.addsLoadBufferingTo(best)) {
          changes.put(knob, mode);
          return trial;
        }
      }
    }
    return best;
  }

  private Trial run(Map<Knob, Mode> modes) {
    Trial trial = trials.with(modes);
    limit = trial.conclusion().limit().orElse(limit);
    return trial;
  }
}
