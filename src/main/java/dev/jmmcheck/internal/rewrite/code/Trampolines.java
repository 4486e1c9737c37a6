package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.H_GETFIELD;
import static org.objectweb.asm.Opcodes.H_GETSTATIC;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_PUTFIELD;
import static org.objectweb.asm.Opcodes.H_PUTSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.V17;

import dev.jmmcheck.internal.rewrite.classes.Names;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes a class whose one static method makes one call or access. Once that is rewritten like the
 * user's code, a method handle or reflection that goes through it does just what the instruction
 * would.
 */
public final class Trampolines {
  public static final String METHOD = Names.ADDED_METHOD + "0";

  private Trampolines() {}

  /**
   * Writes the class file.
   *
   * @param member null for a load or a store of an array's element
   * @param descriptor the instruction's operands and its result
   */
  public static byte[] write(String name, @Nullable Handle member, String descriptor) {
    var writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(V17, ACC_PUBLIC | ACC_SYNTHETIC, name, null, Names.OBJECT, null);
    MethodVisitor code =
        writer.visitMethod(ACC_PUBLIC | ACC_STATIC | ACC_SYNTHETIC, METHOD, descriptor, null, null);
    if (member != null && member.getTag() == H_NEWINVOKESPECIAL) {
      code.visitTypeInsn(NEW, member.getOwner());
      code.visitInsn(DUP);
    }
    Type[] operands = Type.getArgumentTypes(descriptor);
    Type result = Type.getReturnType(descriptor);
    int slots = 0;
    for (Type operand : operands) {
      code.visitVarInsn(operand.getOpcode(ILOAD), slots);
      slots += operand.getSize();
    }
    if (member == null) {
      code.visitInsn(
          result.getSort() == Type.VOID
              ? operands[2].getOpcode(IASTORE)
              : result.getOpcode(IALOAD));
    } else if (member.getTag() <= H_PUTSTATIC) {
      code.visitFieldInsn(
          opcodeOfAccess(member), member.getOwner(), member.getName(), member.getDesc());
    } else {
      code.visitMethodInsn(
          MethodReferences.opcodeOf(member),
          member.getOwner(),
          member.getName(),
          member.getDesc(),
          member.isInterface());
    }
    code.visitInsn(result.getOpcode(IRETURN));
    code.visitMaxs(0, 0);
    return writer.toByteArray();
  }

  private static int opcodeOfAccess(Handle field) {
    return switch (field.getTag()) {
      case H_GETFIELD -> GETFIELD;
      case H_GETSTATIC -> GETSTATIC;
      case H_PUTFIELD -> PUTFIELD;
      default -> PUTSTATIC;
    };
  }
}
