package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.jmmcheck.internal.rewrite.classes.Names;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Moves each instruction that makes a lambda into a method of its own. The JVM makes a class for
 * each such instruction, and a method's resumable copy must get the same lambdas as the method.
 */
final class LambdaFactories {
  private LambdaFactories() {}

  static void extract(ClassNode owner) {
    boolean inInterface = (owner.access & ACC_INTERFACE) != 0;
    for (MethodNode method : List.copyOf(owner.methods)) {
      for (AbstractInsnNode next = method.instructions.getFirst();
          next != null;
          next = next.getNext()) {
        if (next instanceof InvokeDynamicInsnNode call
            && call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")) {
          MethodNode factory = factoryOf(call, Names.ADDED_METHOD + "new" + owner.methods.size());
          owner.methods.add(factory);
          next = new TypeInsnNode(CHECKCAST, Type.getReturnType(call.desc).getInternalName());
          method.instructions.insert(call, next);
          method.instructions.set(
              call,
              new MethodInsnNode(
                  INVOKESTATIC, owner.name, factory.name, factory.desc, inInterface));
        }
      }
    }
  }

  /** It returns an Object, so that reflection on the class does not need the lambda's interface. */
  private static MethodNode factoryOf(InvokeDynamicInsnNode call, String name) {
    Type[] captured = Type.getArgumentTypes(call.desc);
    String descriptor = Type.getMethodDescriptor(Code.OBJECT_TYPE, captured);
    var factory =
        new MethodNode(ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC, name, descriptor, null, null);
    int slot = 0;
    for (Type type : captured) {
      factory.visitVarInsn(type.getOpcode(ILOAD), slot);
      slot += type.getSize();
    }
    call.accept(factory);
    factory.visitInsn(ARETURN);
    return factory;
  }
}
