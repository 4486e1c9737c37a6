package dev.jmmcheck.internal.litmus;

import dev.jmmcheck.internal.trace.Findings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.ToIntFunction;

/**
 * The final states and counts of a litmus test's executions, once the filter has been applied.
 *
 * @param states the final states, spelled and ordered as by herd7
 * @param satisfying the executions that satisfy the condition
 * @param others the executions that do not
 * @param cyclic how many of all those have load buffering
 */
record LitmusResult(
    List<String> states,
    long satisfying,
    long others,
    long cyclic,
    boolean race,
    List<String> notes) {

  long executions() {
    return satisfying + others;
  }

  static LitmusResult of(Litmus litmus, Findings findings) {
    List<Place> observed = litmus.observed();
    SortedSet<int[]> states = new TreeSet<>(Arrays::compare);
    long satisfying = 0;
    long others = 0;
    boolean race = false;
    long cyclic = 0;
    Map<String, Long> outcomes = new HashMap<>(findings.outcomes());
    findings
        .cyclic()
        .outcomes()
        .forEach((outcome, count) -> outcomes.merge(outcome, count, Long::sum));
    for (Map.Entry<String, Long> outcome : outcomes.entrySet()) {
      String[] recorded = outcome.getKey().split(", ", -1);
      ToIntFunction<Place> values =
          place -> Integer.parseInt(recorded[Collections.binarySearch(observed, place)]);
      if (!litmus.filter().holds(values)) {
        continue;
      }
      race |=
          findings.racyOutcomes().contains(outcome.getKey())
              || findings.cyclic().racyOutcomes().contains(outcome.getKey());
      cyclic += findings.cyclic().outcomes().getOrDefault(outcome.getKey(), 0L);
      states.add(litmus.shown().stream().mapToInt(values).toArray());
      if (litmus.condition().holds(values)) {
        satisfying += outcome.getValue();
      } else {
        others += outcome.getValue();
      }
    }
    List<String> spelled = new ArrayList<>();
    for (int[] state : states) {
      spelled.add(spell(litmus.shown(), state));
    }
    return new LitmusResult(spelled, satisfying, others, cyclic, race, findings.notes());
  }

  private static String spell(SortedSet<Place> places, int[] state) {
    StringJoiner line = new StringJoiner(" ");
    int i = 0;
    for (Place place : places) {
      line.add(place + "=" + state[i++] + ";");
    }
    return line.toString();
  }
}
