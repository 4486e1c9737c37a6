package dev.jmmcheck.internal.advise;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.List;

/** The declaration of a field, which is plain or volatile. */
public record FieldDeclaration(String className, String name, Mode mode) implements ModeSite {
  static FieldDeclaration of(FieldRef field) {
    Mode mode = field.isVolatile() ? Mode.VOLATILE : Mode.PLAIN;
    return new FieldDeclaration(field.owner().binaryName(), field.name(), mode);
  }

  @Override
  public List<Mode> modes() {
    return List.of(Mode.PLAIN, Mode.VOLATILE);
  }

  @Override
  public String spelling(Mode other) {
    return Spelling.of(other);
  }

  @Override
  public String place() {
    return "field "
        + className.substring(className.lastIndexOf('.') + 1).replace('$', '.')
        + "."
        + name;
  }

  @Override
  public ModeOverride override(Mode other) {
    return new ModeOverride(className, name, ModeOverride.FIELD, 0, other);
  }
}
