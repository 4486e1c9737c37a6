package dev.jmmcheck.internal.division;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.RecordJson;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Every setting that shapes a search. It is what a cluster's workers are told, and what checkpoints
 * and shards are tied to. A new component of {@link Semantics} or {@link Limits} is part of it.
 */
public record SearchSpec(
    Scenario scenario,
    Semantics semantics,
    Limits limits,
    List<Reduction> reductions,
    List<Extra> extras) {
  public static SearchSpec of(Check check) {
    return new SearchSpec(
        check.scenario(),
        check.semantics(),
        check.limits().withTimeout(null),
        check.tuning().reductions().stream().sorted().toList(),
        check.tuning().extras().stream().sorted().toList());
  }

  public Check toCheck(ClassLoader classes) {
    var tuning =
        new Tuning(
            1,
            Set.copyOf(reductions),
            progress -> {},
            graph -> {},
            Set.copyOf(extras),
            Tuning.DEFAULT.switching());
    return new Check(scenario, semantics, limits, classes, tuning);
  }

  /**
   * Each setting but the scenario as text, which a later release can read whatever it has changed.
   */
  Map<String, String> options() {
    Map<String, String> options = new TreeMap<>();
    JsonObject json = RecordJson.encode(this);
    json.remove("scenario");
    json.remove("extras");
    extras.forEach(extra -> options.put(Spelling.of(extra), "true"));
    json.asMap().forEach((name, value) -> flatten(name, value, options));
    return options;
  }

  private static void flatten(String name, JsonElement value, Map<String, String> options) {
    if (value instanceof JsonObject group) {
      group.asMap().forEach((member, each) -> flatten(member, each, options));
    } else if (value instanceof JsonArray list) {
      options.put(name, Digest.of(list.toString()));
    } else {
      options.put(name, value.getAsString());
    }
  }
}
