package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A named check.
 *
 * @param scenario the client, with its usual sizes as arguments
 * @param overrides the weakened access sites that make this a variant
 * @param expected what the check finds under jmm with the usual sizes, or null if it is verified
 * @param parameters what the scenario's arguments mean
 * @param smallArguments those of a tiny client with the same verdict, for a slow engine
 */
public record Entry(
    String name,
    String description,
    Scenario scenario,
    List<ModeOverride> overrides,
    Violation.@Nullable Kind expected,
    List<Parameter> parameters,
    List<String> smallArguments) {
  public Entry {
    overrides = List.copyOf(overrides);
    parameters = List.copyOf(parameters);
    smallArguments = List.copyOf(smallArguments);
  }

  static Entry of(
      String name, String description, Class<?> client, String method, Parameter... parameters) {
    List<String> usual = Stream.of(parameters).map(Parameter::usual).toList();
    Scenario scenario = new Scenario(client.getName(), method, usual);
    return new Entry(name, description, scenario, List.of(), null, List.of(parameters), usual);
  }

  Entry small(String... arguments) {
    return new Entry(
        name, description, scenario, overrides, expected, parameters, List.of(arguments));
  }

  Entry failing(Violation.Kind kind) {
    return new Entry(name, description, scenario, overrides, kind, parameters, smallArguments);
  }

  /** Returns the same client under another name, with one access weakened so that it races. */
  Entry weakened(String variant, String fault, ModeOverride override) {
    return new Entry(
        variant,
        fault,
        scenario,
        List.of(override),
        Violation.Kind.DATA_RACE,
        parameters,
        smallArguments);
  }

  /**
   * Returns the scenario with other sizes. Those that are not given keep their usual values.
   *
   * @throws Refusal if there are too many arguments, or one is out of range
   */
  public Scenario scenarioWith(List<String> arguments) {
    if (arguments.size() > parameters.size()) {
      List<String> names = parameters.stream().map(Parameter::name).toList();
      String takes = names.isEmpty() ? "no arguments" : "only " + String.join(", ", names);
      throw new Refusal(
          name + " takes " + takes + ", but was given " + String.join(" ", arguments));
    }
    List<String> sizes = new ArrayList<>(scenario.arguments());
    for (int i = 0; i < arguments.size(); i++) {
      sizes.set(i, parameters.get(i).check(name, arguments.get(i)));
    }
    return new Scenario(scenario.className(), scenario.methodName(), sizes);
  }
}
