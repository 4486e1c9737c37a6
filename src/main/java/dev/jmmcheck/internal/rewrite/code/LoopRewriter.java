package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.LCONST_0;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.flow.DelayUses;
import dev.jmmcheck.internal.rewrite.flow.Delays;
import dev.jmmcheck.internal.rewrite.flow.Flow;
import dev.jmmcheck.internal.rewrite.flow.Loop;
import dev.jmmcheck.internal.rewrite.flow.PauseCode;
import dev.jmmcheck.internal.rewrite.flow.SpinCounter;
import dev.jmmcheck.internal.rewrite.site.Site;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Tells the engine, each time a loop's head is reached, whether the live locals are as they were
 * the last time. If the thread has changed no memory either, it is back where it was: it waits.
 */
final class LoopRewriter {
  /** Beyond this, heads times locals would make a method too large. */
  private static final int MAX_COPIES = 400;

  private final MethodContext context;
  private final Flow flow;

  /** By loop head and local. */
  private final Map<Integer, Map<Integer, DelayUses>> delaysAt = new HashMap<>();

  private final Map<AbstractInsnNode, DelayUses> delayDraws = new HashMap<>();

  /** By loop head, the local that holds what its hook has last returned. */
  final Map<Integer, Integer> marks = new HashMap<>();

  private record Copy(Type type, int original, int local) {}

  /** The method must still be as it was when its flow was found. */
  LoopRewriter(MethodContext context, Flow flow) {
    this.context = context;
    this.flow = flow;
    if (context.origin == Origin.USER) {
      findDelays();
    }
  }

  void rewrite() {
    delayDraws.forEach(this::markDraw);
    int copies =
        flow.loopHeads().stream().map(head -> compared(head, flow.assignedFrom(head)).length).sum();
    flow.loopHeads().stream().forEach(head -> rewriteHead(head, copies > MAX_COPIES));
  }

  /** Finds the locals and the draws that are only delays. */
  private void findDelays() {
    String owner = context.owner.name;
    var delays = new Delays(new PauseCode(context.classPath, owner), owner, context.method, flow);
    for (int head : flow.loopHeads().stream().toArray()) {
      Frame<BasicValue> frame = flow.frame(head);
      Loop loop = Loop.at(flow, head);
      if (frame == null || loop.isCounted()) {
        continue;
      }
      for (int local : compared(head, loop.assigned())) {
        DelayUses uses = frame.getLocal(local).isReference() ? null : delays.ofLocal(head, local);
        if (uses != null) {
          delaysAt.computeIfAbsent(head, unused -> new HashMap<>()).put(local, uses);
        }
      }
    }
    for (int i = 0; i < flow.instructions.length; i++) {
      DelayUses uses = delays.ofDraw(i);
      if (uses != null) {
        delayDraws.put(flow.instructions[i], uses);
      }
    }
  }

  private void markDraw(AbstractInsnNode draw, DelayUses uses) {
    context.before(draw, context.code().push(uses.effects()).hook("beginDelayDraw", "(I)V"));
    context.after(draw, context.code().hook("endDelayDraw", "()V"));
  }

  /**
   * Adds the comparison.
   *
   * @param manyCopies whether to compare only the locals that the loop assigns, and to start afresh
   *     each time that it is entered. A wait that goes round an outer loop is then seen at that
   *     loop's head.
   */
  private void rewriteHead(int head, boolean manyCopies) {
    Frame<BasicValue> frame = flow.frame(head);
    if (frame == null) {
      return;
    }
    Loop loop = Loop.at(flow, head);
    // Operands that wait on the stack cannot be compared. Left alone, they differ only by entry.
    boolean comparable = loop.leavesOperandsAlone();
    boolean withinLoop = manyCopies || (comparable && frame.getStackSize() > 0);
    BitSet assigned = withinLoop ? loop.assigned() : flow.assignedFrom(head);
    List<Copy> copies = comparable ? copiesAt(head, frame, assigned) : List.of();
    int mark = context.reserveLocal(2);
    marks.put(head, mark);
    Code entry = context.code().op(LCONST_0).store(Type.LONG_TYPE, mark);
    Code check = context.code().load(Type.LONG_TYPE, mark).push(comparable ? 1 : 0);
    AbstractInsnNode first = firstInstructionFrom(head);
    SpinCounter counter =
        comparable && context.origin == Origin.USER ? SpinCounter.of(loop, this::isFinal) : null;
    int markInLoop = counter == null ? -1 : context.reserveLocal(2);
    if (counter != null) {
      copies.sort(Comparator.comparing(copy -> copy.original == counter.local()));
    }
    Map<Integer, DelayUses> delays =
        new HashMap<>(comparable ? delaysAt.getOrDefault(head, Map.of()) : Map.of());
    // A spin runs out only if all its other locals are as they were.
    delays.keySet().removeIf(local -> counter != null && local != counter.local());
    if (!delays.isEmpty()) {
      copies.sort(Comparator.comparing(copy -> delays.containsKey(copy.original)));
    }
    boolean comparesDelays = false;
    for (Copy copy : copies) {
      if (counter != null && copy.original == counter.local()) {
        letRunOut(check, counter, copy, markInLoop);
      }
      if (delays.containsKey(copy.original) && !comparesDelays) {
        comparesDelays = true;
        check.push(1);
      }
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
    String operation = loop.isCounted() ? Site.COUNTED_LOOP : "loop";
    if (comparesDelays) {
      check.push(delays.values().stream().mapToInt(DelayUses::effects).reduce(0, (a, b) -> a | b));
    }
    check
        .push(context.site(operation))
        .hook("loop", comparesDelays ? "(JZZII)J" : "(JZI)J")
        .store(Type.LONG_TYPE, mark);
    if (counter != null) {
      entry.op(LCONST_0).store(Type.LONG_TYPE, markInLoop);
      check.load(Type.LONG_TYPE, mark).store(Type.LONG_TYPE, markInLoop);
      loop.entries().forEach(index -> clearAt(flow.instructions[index], markInLoop));
    }
    context.before(first, check);
    context.method.instructions.insert(entry.instructions());
    if (withinLoop) {
      loop.entries().forEach(index -> clearAt(flow.instructions[index], mark));
    }
  }

  /** Has the engine set the counter. On the stack is whether the other locals are as they were. */
  private void letRunOut(Code check, SpinCounter counter, Copy copy, int markInLoop) {
    check
        .op(DUP)
        .load(Type.LONG_TYPE, markInLoop)
        .load(Type.LONG_TYPE, copy.local)
        .load(Type.INT_TYPE, counter.local())
        .push(counter.exhausted())
        .push(context.site("read"))
        .hook("spin", "(ZJJIII)I")
        .store(Type.INT_TYPE, counter.local());
  }

  private boolean isFinal(FieldInsnNode named) {
    ClassInfo owner = context.classPath.find(named.owner);
    FieldRef field = owner == null ? null : owner.findField(named.name);
    return field != null && field.isFinal();
  }

  private void clearAt(AbstractInsnNode instruction, int mark) {
    Code clear = context.code().op(LCONST_0).store(Type.LONG_TYPE, mark);
    // A jump to a label would skip what stands before it.
    if (instruction.getOpcode() < 0) {
      context.after(instruction, clear);
    } else {
      context.before(instruction, clear);
    }
  }

  private List<Copy> copiesAt(int head, Frame<BasicValue> frame, BitSet assigned) {
    List<Copy> copies = new ArrayList<>();
    for (int local : compared(head, assigned)) {
      Type type = frame.getLocal(local).getType();
      if (type != null) {
        copies.add(new Copy(type, local, context.reserveLocal(2)));
      }
    }
    return copies;
  }

  private int[] compared(int head, BitSet assigned) {
    return assigned.stream().filter(local -> flow.isLive(head, local)).toArray();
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
