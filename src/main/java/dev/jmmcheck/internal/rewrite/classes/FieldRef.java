package dev.jmmcheck.internal.rewrite.classes;

import dev.jmmcheck.internal.graph.ValueType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A field, named by the class that declares it.
 *
 * @param constant the value that a static field has before its class is initialised
 */
public record FieldRef(
    ClassInfo owner, String name, String descriptor, int access, @Nullable Object constant) {
  public boolean isStatic() {
    return (access & Opcodes.ACC_STATIC) != 0;
  }

  public boolean isFinal() {
    return (access & Opcodes.ACC_FINAL) != 0;
  }

  public boolean isVolatile() {
    return (access & Opcodes.ACC_VOLATILE) != 0;
  }

  public ValueType type() {
    return typeOf(descriptor);
  }

  /** The value type of a field descriptor. */
  public static ValueType typeOf(String descriptor) {
    return switch (Type.getType(descriptor).getSort()) {
      case Type.BOOLEAN -> ValueType.BOOLEAN;
      case Type.BYTE -> ValueType.BYTE;
      case Type.SHORT -> ValueType.SHORT;
      case Type.CHAR -> ValueType.CHAR;
      case Type.INT -> ValueType.INT;
      case Type.LONG -> ValueType.LONG;
      case Type.FLOAT -> ValueType.FLOAT;
      case Type.DOUBLE -> ValueType.DOUBLE;
      default -> ValueType.REFERENCE;
    };
  }
}
