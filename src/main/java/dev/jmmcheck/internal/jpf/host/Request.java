package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.List;
import java.util.Map;

/**
 * One check for JPF to make.
 *
 * @param calls the scenario's method with its constructors and lifecycle methods, in order
 * @param overrides those of the semantics, each with a descriptor after its method's name and
 *     counted within that one method
 * @param settings JPF settings that go on top of the usual ones unchecked, with which tests make
 *     JPF misbehave
 */
public record Request(
    Scenario scenario,
    List<Call> calls,
    Semantics semantics,
    List<ModeOverride> overrides,
    int maxEvents,
    Map<String, String> settings) {
  /**
   * A call that starts a scenario.
   *
   * @param signature the class, the method and the parameter types
   * @param level which instance is made or called, from the outermost; -1 for a static method
   * @param dueFrom the call is left out if a call before this number has failed
   */
  public record Call(List<String> signature, int level, int dueFrom) {}
}
