package dev.jmmcheck.internal.advise;

import static dev.jmmcheck.internal.advise.ModeSite.strength;

import dev.jmmcheck.internal.advise.Advice.Item;
import dev.jmmcheck.internal.advise.Obstacle.Reason;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.runtime.observe.Survey.UsedSite;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Weakens a scenario that verifies. A step is kept only if it verifies with all the steps before
 * it. A weaker mode only adds executions, so a step that has failed would fail at the end too.
 */
final class Weakening {
  private final Trials trials;
  private final Trial unchanged;
  private final List<AccessSite> sites = new ArrayList<>();
  private final List<AccessSite> idle = new ArrayList<>();
  private final Map<ModeSite, Mode> changes = new LinkedHashMap<>();
  private final Map<ModeSite, List<Refused>> refusals = new HashMap<>();
  private Trial best;
  private @Nullable String limit;

  private record Refused(Mode mode, Reason reason, String detail, Trial trial) {}

  Weakening(Trials trials, Trial unchanged) {
    this.trials = trials;
    this.unchanged = unchanged;
    best = unchanged;
    for (UsedSite used : unchanged.survey().sites()) {
      AccessSite site = AccessSite.of(used, trials.target().overrides());
      if (site.mode() != Mode.PLAIN) {
        (used.shared() ? sites : idle).add(site);
      }
    }
    sites.sort(AccessSite.SOURCE_ORDER);
    idle.sort(AccessSite.SOURCE_ORDER);
  }

  Advice advise() {
    List<Item> items = new ArrayList<>();
    for (FieldDeclaration field :
        sites.stream().map(AccessSite::field).filter(Objects::nonNull).distinct().toList()) {
      if (tryStep(field, Mode.PLAIN) == null) {
        items.add(new Item(field, Mode.PLAIN, List.of()));
        sites.removeIf(site -> field.equals(site.field()));
        idle.removeIf(site -> field.equals(site.field()));
      }
    }
    // All sites take one step before any takes two, since weakening one site fully may keep others
    // from being weakened at all.
    for (int level = strength(Mode.ACQUIRE); level >= 0; level--) {
      for (AccessSite site : sites) {
        lower(site, level);
      }
    }
    for (AccessSite site : sites) {
      items.add(new Item(site, modeOf(site), explain(site)));
    }
    Advice.Kind kind = changes.isEmpty() ? Advice.Kind.KEEP : Advice.Kind.WEAKEN;
    return new Advice(kind, unchanged.conclusion(), best.conclusion(), items, idle, limit);
  }

  private void lower(AccessSite site, int level) {
    if (refusals.containsKey(site) || strength(modeOf(site)) <= level) {
      return;
    }
    List<Refused> refused = new ArrayList<>();
    for (Mode mode : site.modes()) {
      if (strength(mode) == level && site.spelling(mode) != null) {
        Refused refusal = tryStep(site, mode);
        if (refusal == null) {
          return;
        }
        refused.add(refusal);
      }
    }
    if (!refused.isEmpty()) {
      refusals.put(site, refused);
    }
  }

  /** Takes the step, or else says why not. */
  private @Nullable Refused tryStep(ModeSite modeSite, Mode mode) {
    Map<ModeSite, Mode> modes = changesWith(modeSite, mode);
    Refused refusal = judge(modes, mode);
    if (refusal == null) {
      changes.put(modeSite, mode);
      best = trials.with(modes);
    }
    return refusal;
  }

  private List<Obstacle> explain(AccessSite site) {
    List<Refused> refused = new ArrayList<>(refusals.getOrDefault(site, List.of()));
    for (Mode mode : site.modes()) {
      if (strength(mode) == strength(modeOf(site)) - 1 && site.spelling(mode) == null) {
        Map<ModeSite, Mode> modes = changesWith(site, mode);
        Refused refusal = judge(modes, mode);
        refused.add(
            refusal != null
                ? refusal
                : new Refused(mode, Reason.NO_SUCH_METHOD, "", trials.with(modes)));
      }
    }
    refused.sort(Comparator.comparingInt(refusal -> -strength(refusal.mode)));
    return refused.stream().map(refusal -> obstacle(site, refusal)).toList();
  }

  /** Shows the failure with no other change where there is one, since that is easier to follow. */
  private Obstacle obstacle(AccessSite site, Refused together) {
    boolean settled =
        together.reason == Reason.UNDECIDED || together.reason == Reason.NO_SUCH_METHOD;
    Refused alone = settled ? together : judge(Map.of(site, together.mode), together.mode);
    boolean standsAlone =
        alone != null && (alone.reason == Reason.VIOLATION || alone.reason == together.reason);
    Refused shown = alone != null && standsAlone ? alone : together;
    String change = site.place().replace(".java", "") + " " + Spelling.of(shown.mode);
    Conclusion check = trials.save(shown.trial, change);
    return new Obstacle(shown.mode, shown.reason, shown.detail, alone == null, check);
  }

  private @Nullable Refused judge(Map<ModeSite, Mode> modes, Mode step) {
    Trial trial = trials.with(modes);
    Conclusion check = trial.conclusion();
    if (trial.violated()) {
      return new Refused(step, Reason.VIOLATION, check.violation().orElseThrow().message(), trial);
    }
    if (!trial.verified()) {
      limit = check.limit().orElseThrow();
      return new Refused(step, Reason.UNDECIDED, limit, trial);
    }
    Set<String> known = unchanged.outcomes();
    for (String outcome : trial.outcomes()) {
      if (!known.contains(outcome)) {
        return new Refused(step, Reason.NEW_OUTCOME, outcome, trial);
      }
    }
    if (modes.containsValue(Mode.PLAIN) && trials.allowRaces() && check.findings().sawRace()) {
      return new Refused(step, Reason.ALLOWED_RACE, "", trial);
    }
    String note = trial.addedRelianceTo(unchanged).orElse(null);
    if (note != null) {
      return new Refused(step, Reason.NEW_NOTE, note, trial);
    }
    return trial.addsLoadBufferingTo(unchanged)
        ? new Refused(step, Reason.LOAD_BUFFERING, "", trial)
        : null;
  }

  private Map<ModeSite, Mode> changesWith(ModeSite modeSite, Mode mode) {
    Map<ModeSite, Mode> modes = new LinkedHashMap<>(changes);
    modes.put(modeSite, mode);
    return modes;
  }

  private Mode modeOf(ModeSite modeSite) {
    return changes.getOrDefault(modeSite, modeSite.mode());
  }
}
