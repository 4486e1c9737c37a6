package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;

import dev.jmmcheck.internal.rewrite.classes.Names;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Turns {@code cell::getAcquire} into {@code () -> cell.getAcquire()}. The JVM makes the call of a
 * method reference in a class of its own, where no rewriting would see it.
 */
final class MethodReferences {
  private MethodReferences() {}

  static void replaceByLambdas(ClassNode owner) {
    for (MethodNode method : List.copyOf(owner.methods)) {
      int line = 0;
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof LineNumberNode number) {
          line = number.line;
        } else if (instruction instanceof InvokeDynamicInsnNode call
            && call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
            && call.bsmArgs[1] instanceof Handle target
            && target.getTag() != H_INVOKESPECIAL
            && !(target.getOwner().equals(owner.name) && target.getName().startsWith("lambda$"))) {
          String name = Names.ADDED_METHOD + owner.methods.size();
          MethodNode lambda = lambdaFor(name, target, Type.getArgumentTypes(call.desc), line);
          owner.methods.add(lambda);
          boolean inInterface = (owner.access & ACC_INTERFACE) != 0;
          call.bsmArgs[1] = new Handle(H_INVOKESTATIC, owner.name, name, lambda.desc, inInterface);
        }
      }
    }
  }

  private static MethodNode lambdaFor(String name, Handle target, Type[] captured, int line) {
    boolean constructs = target.getTag() == H_NEWINVOKESPECIAL;
    Type targetClass = Type.getObjectType(target.getOwner());
    List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
    if (!constructs && target.getTag() != H_INVOKESTATIC) {
      parameters.add(0, captured.length > 0 ? captured[0] : targetClass);
    }
    Type result = constructs ? targetClass : Type.getReturnType(target.getDesc());
    String descriptor = Type.getMethodDescriptor(result, parameters.toArray(new Type[0]));
    var lambda =
        new MethodNode(ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC, name, descriptor, null, null);
    var start = new Label();
    lambda.visitLabel(start);
    lambda.visitLineNumber(line, start);
    if (constructs) {
      lambda.visitTypeInsn(NEW, target.getOwner());
      lambda.visitInsn(DUP);
    }
    int slots = 0;
    for (Type parameter : parameters) {
      lambda.visitVarInsn(parameter.getOpcode(ILOAD), slots);
      slots += parameter.getSize();
    }
    lambda.visitMethodInsn(
        opcodeOf(target),
        target.getOwner(),
        target.getName(),
        target.getDesc(),
        target.isInterface());
    lambda.visitInsn(result.getOpcode(IRETURN));
    lambda.visitMaxs(slots + 2, slots);
    return lambda;
  }

  static int opcodeOf(Handle target) {
    return switch (target.getTag()) {
      case H_INVOKESTATIC -> INVOKESTATIC;
      case H_INVOKEVIRTUAL -> INVOKEVIRTUAL;
      case H_INVOKEINTERFACE -> INVOKEINTERFACE;
      default -> INVOKESPECIAL;
    };
  }
}
