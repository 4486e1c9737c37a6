package dev.jmmcheck.internal.rewrite;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Applies mode overrides to access sites, which it must be shown in bytecode order. */
final class Overrides {
  private final List<ModeOverride> unused;
  private final Map<String, Integer> sitesSeen = new HashMap<>();

  Overrides(List<ModeOverride> overrides) {
    unused = new ArrayList<>(overrides);
  }

  Access apply(String className, String methodName, String operation, Access access) {
    if (unused.isEmpty()) {
      return access;
    }
    int ordinal = sitesSeen.merge(className + "#" + methodName + ":" + operation, 1, Integer::sum);
    for (ModeOverride override : unused) {
      if (override.equals(
          new ModeOverride(className, methodName, operation, ordinal - 1, override.mode()))) {
        unused.remove(override);
        return overridden(access, override);
      }
    }
    return access;
  }

  void requireAllUsed() {
    if (!unused.isEmpty()) {
      throw new Refusal("cannot override a mode: there is no " + describe(unused.get(0)));
    }
  }

  private static Access overridden(Access access, ModeOverride override) {
    Mode mode = override.mode();
    Mode impossible = access.kind() == EventKind.READ ? Mode.RELEASE : Mode.ACQUIRE;
    if (access.kind() != EventKind.FENCE && access.update() == Update.NONE && mode == impossible) {
      throw new Refusal(describe(override) + " cannot have the mode " + Spelling.of(mode));
    }
    return access.withMode(mode);
  }

  private static String describe(ModeOverride override) {
    return "%s number %d in %s#%s"
        .formatted(
            override.operation(), override.ordinal(), override.className(), override.methodName());
  }
}
