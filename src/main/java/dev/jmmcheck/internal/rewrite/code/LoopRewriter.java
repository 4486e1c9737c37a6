package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.LCONST_0;

import dev.jmmcheck.internal.rewrite.flow.Flow;
import dev.jmmcheck.internal.rewrite.flow.Loop;
import dev.jmmcheck.internal.rewrite.site.Site;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Tells the engine, each time a loop's head is reached, whether the live locals are as they were
 * the last time. If the thread has changed no memory either, it is back where it was: it waits.
 */
final class LoopRewriter {
  private final MethodContext context;
  private final Flow flow;

  private record Copy(Type type, int original, int local) {}

  LoopRewriter(MethodContext context, Flow flow) {
    this.context = context;
    this.flow = flow;
  }

  void rewrite() {
    flow.loopHeads().stream().forEach(this::rewriteHead);
  }

  private void rewriteHead(int head) {
    Frame<BasicValue> frame = flow.frame(head);
    if (frame == null) {
      return;
    }
    // Operands that wait on the stack cannot be compared, so such a loop is only counted.
    boolean comparable = frame.getStackSize() == 0;
    List<Copy> copies = comparable ? copiesAt(head, frame) : List.of();
    int mark = context.reserveLocal(2);
    Code entry = context.code().op(LCONST_0).store(Type.LONG_TYPE, mark);
    Code check = context.code().load(Type.LONG_TYPE, mark).push(comparable ? 1 : 0);
    for (Copy copy : copies) {
      Type hookType = Type.getType(Code.hookType(copy.type));
      entry.pushNothing(copy.type).store(hookType, copy.local);
      check
          .load(hookType, copy.local)
          .load(copy.type, copy.original)
          .toHookValue(copy.type)
          .op(hookType.getSize() == 2 ? DUP2 : DUP)
          .store(hookType, copy.local)
          .hook("same", Type.getMethodDescriptor(Type.BOOLEAN_TYPE, hookType, hookType))
          .op(IAND);
    }
    AbstractInsnNode first = firstInstructionFrom(head);
    String operation = Loop.at(flow, head).isCounted() ? Site.COUNTED_LOOP : "loop";
    check.push(context.site(operation)).hook("loop", "(JZI)J").store(Type.LONG_TYPE, mark);
    context.before(first, check);
    context.method.instructions.insert(entry.instructions());
  }

  private List<Copy> copiesAt(int head, Frame<BasicValue> frame) {
    List<Copy> copies = new ArrayList<>();
    for (int local : flow.assignedFrom(head).stream().toArray()) {
      Type type = frame.getLocal(local).getType();
      if (type != null && flow.isLive(head, local)) {
        copies.add(new Copy(type, local, context.reserveLocal(2)));
      }
    }
    return copies;
  }

  /** Skips labels, and sets the context's line to that of the instruction found. */
  private AbstractInsnNode firstInstructionFrom(int head) {
    for (int i = 0; ; i++) {
      if (flow.instructions[i] instanceof LineNumberNode number) {
        context.line = number.line;
      } else if (i >= head && flow.instructions[i].getOpcode() >= 0) {
        return flow.instructions[i];
      }
    }
  }
}
