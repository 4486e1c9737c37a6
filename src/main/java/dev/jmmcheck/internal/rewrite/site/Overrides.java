package dev.jmmcheck.internal.rewrite.site;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/** Applies mode overrides to access sites, which it must be shown in bytecode order. */
public final class Overrides {
  private final List<ModeOverride> all;
  private final List<ModeOverride> unused;
  private final Map<String, Integer> sitesSeen = new HashMap<>();

  public Overrides(List<ModeOverride> overrides) {
    all = overrides;
    unused = new ArrayList<>(overrides);
  }

  /** Takes note of a site, and returns its ordinal. */
  public int count(String className, String methodName, String operation) {
    String key = className + "#" + methodName + ":" + operation;
    int ordinal = sitesSeen.getOrDefault(key, 0);
    sitesSeen.put(key, ordinal + 1);
    return ordinal;
  }

  public Access apply(
      String className, String methodName, String operation, int ordinal, Access access) {
    for (ModeOverride override : unused) {
      if (override.isOf(className, methodName, operation, ordinal)) {
        unused.remove(override);
        return overridden(access, override);
      }
    }
    return access;
  }

  /** Declares fields volatile, or not. It may be shown a class more than once. */
  public void applyToFields(ClassNode node) {
    for (ModeOverride override : all) {
      for (FieldNode field : node.fields) {
        if (override.isOf(node.name.replace('/', '.'), field.name, ModeOverride.FIELD, 0)) {
          unused.remove(override);
          field.access = overridden(field.access, override);
        }
      }
    }
  }

  /** Whether any is in a class. One of a field changes how other classes are rewritten too. */
  public boolean bearOn(String binaryName) {
    for (ModeOverride override : all) {
      if (override.isOfField() || override.className().equals(Names.original(binaryName))) {
        return true;
      }
    }
    return false;
  }

  public void requireAllUsed() {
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

  private static int overridden(int modifiers, ModeOverride override) {
    Mode mode = override.mode();
    if ((modifiers & Opcodes.ACC_FINAL) != 0 || (mode != Mode.PLAIN && mode != Mode.VOLATILE)) {
      throw new Refusal(describe(override) + " cannot have the mode " + Spelling.of(mode));
    }
    return (modifiers & ~Opcodes.ACC_VOLATILE) | (mode == Mode.PLAIN ? 0 : Opcodes.ACC_VOLATILE);
  }

  private static String describe(ModeOverride override) {
    if (override.isOfField()) {
      return "field " + override.className() + "." + override.methodName();
    }
    return "%s number %d in %s#%s"
        .formatted(
            override.operation(), override.ordinal(), override.className(), override.methodName());
  }
}
