package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.desugar.RecordMethods;
import java.util.List;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Writes out a record's generated methods, in which the JVM would call its components' unseen. */
final class RecordRewriter {
  private RecordRewriter() {}

  static void spellOutMethods(ClassNode owner) {
    for (MethodNode method : List.copyOf(owner.methods)) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof InvokeDynamicInsnNode call
            && call.bsm.getOwner().equals("java/lang/runtime/ObjectMethods")) {
          int access = ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC;
          var body =
              new MethodNode(
                  access, Names.ADDED_METHOD + owner.methods.size(), call.desc, null, null);
          RecordMethods.write(
              new GeneratorAdapter(body, access, body.name, call.desc), call.name, call.bsmArgs);
          body.visitMaxs(4, 2);
          owner.methods.add(body);
          method.instructions.set(
              call, new MethodInsnNode(INVOKESTATIC, owner.name, body.name, call.desc));
        }
      }
    }
  }
}
