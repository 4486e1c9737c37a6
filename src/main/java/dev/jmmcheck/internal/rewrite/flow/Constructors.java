package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.BitSet;
import java.util.Objects;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Finds out whether a class's own constructors can leave a reference to the new object behind. */
public final class Constructors {
  private Constructors() {}

  /** Whether they use {@code this} only for its fields, and to call another constructor. */
  public static boolean keepThis(ClassNode node) {
    for (MethodNode method : node.methods) {
      if (method.name.equals("<init>") && !keepsThis(new Flow(node.name, method))) {
        return false;
      }
    }
    return true;
  }

  private static boolean keepsThis(Flow flow) {
    for (int i = 0; i < flow.instructions.length; i++) {
      Frame<BasicValue> frame = flow.frame(i);
      int size = frame == null ? 0 : frame.getStackSize();
      int left = Math.min(size, flow.operandsLeftBy(i));
      for (int slot = 0; slot < size; slot++) {
        int depth = size - 1 - slot;
        if (flow.isThis(i, depth)
            && !(slot < left
                ? staysKnown(flow, i, slot)
                : isReceiver(flow.instructions[i], depth))) {
          return false;
        }
      }
      if (frame != null && flow.loadedLocal(i) == 0 && !staysKnown(flow, i, size)) {
        return false;
      }
    }
    return true;
  }

  /** Where it meets another reference, as in a conditional expression, it is no longer followed. */
  private static boolean staysKnown(Flow flow, int instruction, int slot) {
    BitSet next = flow.normalSuccessors(instruction);
    return next.stream()
        .allMatch(
            each ->
                flow.isThis(
                    each, Objects.requireNonNull(flow.frame(each)).getStackSize() - 1 - slot));
  }

  private static boolean isReceiver(AbstractInsnNode instruction, int depth) {
    if (instruction instanceof MethodInsnNode call) {
      return call.name.equals("<init>") && depth == Type.getArgumentCount(call.desc);
    }
    int opcode = instruction.getOpcode();
    return opcode == GETFIELD
        || (opcode >= DUP && opcode <= SWAP)
        || (opcode == PUTFIELD && depth == 1);
  }
}
