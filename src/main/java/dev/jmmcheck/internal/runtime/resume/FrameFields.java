package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** The fields in which an object of a copy's class holds a saved frame. Its calls share them. */
final class FrameFields {
  private static final Type OBJECT = Type.getType(Object.class);

  private final String owner;
  private final UnaryOperator<Type> checkedType;
  private final Map<String, Type> declared = new LinkedHashMap<>();
  private final Map<Type, Integer> usedByCall = new HashMap<>();

  /** A field, and the type of the value that it holds for one call. */
  record Field(String owner, String name, Type type) {
    void put(MethodVisitor code) {
      code.visitFieldInsn(PUTFIELD, owner, name, erased(type).getDescriptor());
    }

    void get(MethodVisitor code) {
      code.visitFieldInsn(GETFIELD, owner, name, erased(type).getDescriptor());
      // The JIT compiler relies on the types that verified code would have.
      if (!erased(type).equals(type)) {
        code.visitTypeInsn(CHECKCAST, type.getInternalName());
      }
    }
  }

  FrameFields(String owner, UnaryOperator<Type> checkedType) {
    this.checkedType = checkedType;
    this.owner = owner;
  }

  Field named(String name, Type type) {
    declared.put(name, erased(type));
    return new Field(owner, name, type);
  }

  /** Makes all the numbered fields free again. */
  void beginCall() {
    usedByCall.clear();
  }

  Field next(Type type) {
    Type kind = erased(type);
    int number = usedByCall.getOrDefault(kind, 0);
    usedByCall.put(kind, number + 1);
    return named(kind.getDescriptor().substring(0, 1) + number, checkedType.apply(type));
  }

  void declareIn(ClassVisitor type) {
    declared.forEach((name, kind) -> type.visitField(0, name, kind.getDescriptor(), null, null));
  }

  private static Type erased(Type type) {
    return Forwarders.isReference(type) ? OBJECT : type;
  }
}
