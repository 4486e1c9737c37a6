package dev.jmmcheck.internal.scenario;

import dev.jmmcheck.internal.model.MemoryModel;
import java.util.List;

/**
 * The options that decide which executions exist and which of them fail. A trace stores them.
 *
 * @param allowedRaces fields whose races are explored instead of reported
 * @param spuriousWakeups whether a wait may end for no reason
 * @param guards whether the test's own long time-outs expire only when no thread can go on
 */
public record Semantics(
    MemoryModel model,
    boolean allowAllRaces,
    List<String> allowedRaces,
    List<ModeOverride> overrides,
    boolean spuriousWakeups,
    boolean guards) {
  public static final Semantics DEFAULT =
      new Semantics(MemoryModel.JMM, false, List.of(), List.of());

  public Semantics {
    allowedRaces = List.copyOf(allowedRaces);
    overrides = List.copyOf(overrides);
  }

  /** Semantics without spurious wake-ups, and with strict time-outs. */
  public Semantics(
      MemoryModel model,
      boolean allowAllRaces,
      List<String> allowedRaces,
      List<ModeOverride> overrides) {
    this(model, allowAllRaces, allowedRaces, overrides, false, false);
  }

  /** A copy with guards, or with strict time-outs. */
  public Semantics withGuards(boolean used) {
    return new Semantics(model, allowAllRaces, allowedRaces, overrides, spuriousWakeups, used);
  }
}
