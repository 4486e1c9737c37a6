package dev.jmmcheck.internal.litmus;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lays out a result as herd7 does. */
final class HerdOutput {
  private HerdOutput() {}

  static List<String> lines(Litmus litmus, LitmusResult result, Duration time) {
    Quantifier quantifier = litmus.quantifier();
    long satisfying = result.satisfying();
    long others = result.others();
    long positive = quantifier == Quantifier.NOT_EXISTS ? others : satisfying;
    List<String> lines = new ArrayList<>();
    lines.add("Test " + litmus.name() + " " + quantifier.claim);
    lines.add("States " + result.states().size());
    lines.addAll(result.states());
    lines.add(quantifier.holds(satisfying, others) ? "Ok" : "No");
    lines.add("Witnesses");
    lines.add("Positive: " + positive + " Negative: " + (result.executions() - positive));
    if (result.race()) {
      lines.add("Flag *undef*");
    }
    lines.add("Condition " + quantifier.keyword + " (" + litmus.condition() + ")");
    lines.add(
        "Observation " + litmus.name() + " " + frequency(result) + " " + satisfying + " " + others);
    lines.add(String.format(Locale.ROOT, "Time %s %.2f", litmus.name(), time.toMillis() / 1e3));
    for (String note : result.notes()) {
      lines.add("Note=" + note);
    }
    lines.add("");
    return lines;
  }

  private static String frequency(LitmusResult result) {
    if (result.satisfying() == 0) {
      return "Never";
    }
    return result.others() == 0 ? "Always" : "Sometimes";
  }
}
