package dev.jmmcheck.internal.rewrite.flow;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * A place where {@code LoopRewriter} compares locals, for an engine that compares them itself.
 *
 * @param first the loop's first instruction
 * @param slots the locals to compare; a long or a double takes two
 */
public record LoopHead(AbstractInsnNode first, List<Integer> slots) {
  /** Leaves out the heads at which operands wait on the stack. */
  public static List<LoopHead> in(String owner, MethodNode method) {
    var flow = new Flow(owner, method);
    List<LoopHead> heads = new ArrayList<>();
    for (int head : flow.loopHeads().stream().toArray()) {
      Frame<BasicValue> frame = flow.frame(head);
      if (frame != null && frame.getStackSize() == 0) {
        AbstractInsnNode first = flow.instructions[head];
        while (first.getOpcode() < 0) {
          first = first.getNext();
        }
        heads.add(new LoopHead(first, slotsAt(flow, head, frame)));
      }
    }
    return heads;
  }

  private static List<Integer> slotsAt(Flow flow, int head, Frame<BasicValue> frame) {
    List<Integer> slots = new ArrayList<>();
    for (int local : flow.assignedFrom(head).stream().toArray()) {
      BasicValue value = frame.getLocal(local);
      if (value.getType() != null && flow.isLive(head, local)) {
        slots.add(local);
        if (value.getSize() == 2) {
          slots.add(local + 1);
        }
      }
    }
    return slots;
  }
}
