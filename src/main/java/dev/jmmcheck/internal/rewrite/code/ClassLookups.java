package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.jmmcheck.internal.rewrite.classes.Names;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Shows the engine each class that a call finds by its name. Any loader but the program's gives the
 * user's classes as they are.
 */
final class ClassLookups {
  private static final String CLASS = "Ljava/lang/Class;";

  private ClassLookups() {}

  static void guard(ClassNode owner) {
    for (MethodNode method : owner.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call
            && call.desc.endsWith(")" + CLASS)
            && call.desc.contains("Ljava/lang/String;")) {
          String descriptor = "(" + CLASS + ")" + CLASS;
          method.instructions.insert(
              call, new MethodInsnNode(INVOKESTATIC, Names.LOADING_HOOKS, "found", descriptor));
        }
      }
    }
  }
}
