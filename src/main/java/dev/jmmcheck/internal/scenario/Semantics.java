package dev.jmmcheck.internal.scenario;

import dev.jmmcheck.internal.model.MemoryModel;
import java.util.List;

/**
 * The options that decide which executions exist and which of them fail. A trace stores them.
 *
 * @param allowedRaces fields whose races are explored instead of reported
 * @param spuriousWakeups whether a wait may end for no reason
 */
public record Semantics(
    MemoryModel model,
    boolean allowAllRaces,
    List<String> allowedRaces,
    List<ModeOverride> overrides,
    boolean spuriousWakeups) {
  public static final Semantics DEFAULT =
      new Semantics(MemoryModel.JMM, false, List.of(), List.of());

  public Semantics {
    allowedRaces = List.copyOf(allowedRaces);
    overrides = List.copyOf(overrides);
  }

  /** Semantics without spurious wake-ups. */
  public Semantics(
      MemoryModel model,
      boolean allowAllRaces,
      List<String> allowedRaces,
      List<ModeOverride> overrides) {
    this(model, allowAllRaces, allowedRaces, overrides, false);
  }
}
