package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Writes the accesses to fields that no instruction of a copy may make, as calls of Unsafe. */
final class RawFields {
  static final String UNSAFE = "jdk/internal/misc/Unsafe";

  private static final Type OBJECT = Type.getType(Object.class);

  private RawFields() {}

  /** Reads a field of the object on the stack, and returns the type that the value then has. */
  static Type get(MethodVisitor code, Class<?> owner, String name, Type type) {
    address(code, owner, name);
    Type erased = Forwarders.isReference(type) ? OBJECT : type;
    code.visitMethodInsn(
        INVOKEVIRTUAL, UNSAFE, "get" + suffixOf(type), "(" + OBJECT + "J)" + erased, false);
    return erased;
  }

  /** Only its own class may assign a final field, as an inner class's constructor does. */
  static void replaceFinalWrites(MethodNode constructor, Class<?> owner, ClassNode outline) {
    int spare = constructor.maxLocals;
    for (AbstractInsnNode instruction : constructor.instructions.toArray()) {
      if (instruction instanceof FieldInsnNode write
          && write.getOpcode() == PUTFIELD
          && write.owner.equals(outline.name)
          && outline.fields.stream()
              .anyMatch(
                  field -> field.name.equals(write.name) && (field.access & ACC_FINAL) != 0)) {
        Type type = Type.getType(write.desc);
        Type erased = Forwarders.isReference(type) ? OBJECT : type;
        var code = new MethodNode();
        code.visitVarInsn(type.getOpcode(ISTORE), spare);
        address(code, owner, write.name);
        code.visitVarInsn(type.getOpcode(ILOAD), spare);
        code.visitMethodInsn(
            INVOKEVIRTUAL,
            UNSAFE,
            "put" + suffixOf(type),
            "(" + OBJECT + "J" + erased + ")V",
            false);
        constructor.instructions.insert(write, code.instructions);
        constructor.instructions.remove(write);
      }
    }
    constructor.maxLocals += 2;
    constructor.maxStack += 3;
  }

  private static void address(MethodVisitor code, Class<?> owner, String name) {
    code.visitFieldInsn(GETSTATIC, UNSAFE, "theUnsafe", "L" + UNSAFE + ";");
    code.visitInsn(SWAP);
    code.visitLdcInsn(RawMemory.JVM.objectFieldOffset(owner, name));
  }

  private static String suffixOf(Type type) {
    String name = Forwarders.isReference(type) ? "reference" : type.getClassName();
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }
}
