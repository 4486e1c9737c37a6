package dev.jmmcheck.internal.jpf;

import dev.jmmcheck.internal.scenario.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Takes a scenario's arguments from the settings of a .jpf file, as they were written. */
final class ScenarioArguments {
  private static final String LIST = "jmmcheck.arguments";
  private static final String NUMBERED = "jmmcheck.argument.";

  private ScenarioArguments() {}

  /** Numbered arguments, which may hold commas and spaces, replace the list. */
  static List<String> from(Map<String, String> written) {
    List<String> numbered = new ArrayList<>();
    List<String> keys = new ArrayList<>(List.of(LIST));
    for (int number = 1; written.containsKey(NUMBERED + number); number++) {
      keys.add(NUMBERED + number);
      numbered.add(written.get(NUMBERED + number));
    }
    for (String key : written.keySet()) {
      if (key.contains("jmmcheck.argument") && !keys.contains(key)) {
        throw new Refusal(
            "cannot use the setting %s: set %s, or %s1, %s2 and so on, each with ="
                .formatted(key, LIST, NUMBERED, NUMBERED));
      }
    }
    String list = written.getOrDefault(LIST, "");
    return !numbered.isEmpty() || list.isBlank()
        ? numbered
        : Stream.of(list.split(",", -1)).map(String::strip).toList();
  }
}
