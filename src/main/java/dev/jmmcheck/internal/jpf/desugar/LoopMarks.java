package dev.jmmcheck.internal.jpf.desugar;

import dev.jmmcheck.internal.jpf.driver.Driver;
import dev.jmmcheck.internal.rewrite.flow.LoopHead;
import java.util.stream.Collectors;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Calls {@code Driver.loopHead} at the loop heads at which the embedded engine looks for waiting.
 */
final class LoopMarks {
  private LoopMarks() {}

  static void insert(String owner, MethodNode method) {
    for (LoopHead head : LoopHead.in(owner, method)) {
      int mark = method.maxLocals++;
      var call = new InsnList();
      call.add(new VarInsnNode(Opcodes.ILOAD, mark));
      call.add(
          new LdcInsnNode(
              head.slots().stream().map(String::valueOf).collect(Collectors.joining(" "))));
      call.add(
          new MethodInsnNode(
              Opcodes.INVOKESTATIC,
              Type.getInternalName(Driver.class),
              "loopHead",
              "(ILjava/lang/String;)I"));
      call.add(new VarInsnNode(Opcodes.ISTORE, mark));
      method.instructions.insertBefore(head.first(), call);
      method.instructions.insert(new VarInsnNode(Opcodes.ISTORE, mark));
      method.instructions.insert(new InsnNode(Opcodes.ICONST_0));
      method.maxStack = Math.max(method.maxStack, 2);
    }
  }
}
