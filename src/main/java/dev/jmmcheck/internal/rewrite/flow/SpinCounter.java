package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LDC;
import static org.objectweb.asm.Opcodes.SIPUSH;

import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;

/**
 * A local that only counts a loop's tries up or down to a fixed limit, as in {@code for (int i = 0;
 * i < 100; i++)} or {@code if (spins-- > 0)}. The code can tell only whether it has got there. So
 * can that of a {@link BackOff}, whose limit is the next longer pause.
 *
 * @param exhausted a value at the loop's head with which the test finds any limit reached
 */
public record SpinCounter(int local, int exhausted) {
  /** The loop's counter, if it has one. */
  public static @Nullable SpinCounter of(Loop loop, Predicate<FieldInsnNode> isFinal) {
    for (int i = loop.head(); i <= loop.end(); i++) {
      if (loop.flow().instructions[i] instanceof IincInsnNode step && Math.abs(step.incr) == 1) {
        // With a second counter, no two tries would be alike.
        return countedAt(loop, i, step, isFinal);
      }
    }
    return null;
  }

  private static @Nullable SpinCounter countedAt(
      Loop loop, int increment, IincInsnNode step, Predicate<FieldInsnNode> isFinal) {
    Flow flow = loop.flow();
    int[] uses =
        IntStream.rangeClosed(loop.head(), loop.end())
            .filter(i -> flow.loadedLocal(i) == step.var || flow.storedLocal(i) == step.var)
            .filter(i -> i != increment && !isUnusedCopy(flow, i))
            .toArray();
    if (uses.length != 1
        || flow.instructions[uses[0]].getOpcode() != ILOAD
        || !flow.isLive(loop.head(), step.var)
        || isInInnerLoop(loop, increment)
        || isLiveAfter(loop, step.var)) {
      return null;
    }
    int load = uses[0];
    int operand = load + 1 == increment ? load + 2 : load + 1;
    int ahead = increment < load ? step.incr : 0;
    Integer pausing = BackOff.countThatPauses(loop, operand, step.incr);
    if (pausing != null) {
      return new SpinCounter(step.var, pausing - ahead);
    }
    int test = operand + lengthOfLimit(loop, operand, isFinal);
    int comparison = flow.instructions[test].getOpcode() - (test > operand ? IF_ICMPLT - IFLT : 0);
    if (comparison < IFLT || comparison > IFLE) {
      return null;
    }
    boolean jumpsAtLimit = (comparison == IFGE || comparison == IFGT) == (step.incr > 0);
    int belowLimit = jumpsAtLimit ? test + 1 : targetOf(flow, test);
    if (belowLimit != loop.head() && !loop.reach(belowLimit, i -> false).get(loop.head())) {
      // Such a loop begins past the limit, and ends only when the counter overflows.
      return null;
    }
    int last = step.incr > 0 ? Integer.MAX_VALUE : Integer.MIN_VALUE;
    return new SpinCounter(step.var, last - ahead);
  }

  /** Kotlin's {@code repeat} gives the index to its block, which mostly has no use for it. */
  private static boolean isUnusedCopy(Flow flow, int load) {
    return flow.instructions[load].getOpcode() == ILOAD
        && flow.instructions[load + 1].getOpcode() == ISTORE
        && !flow.isLive(load + 2, flow.storedLocal(load + 1));
  }

  /** How many instructions from here push a value that the loop cannot change; 0 if they do not. */
  private static int lengthOfLimit(Loop loop, int start, Predicate<FieldInsnNode> isFinal) {
    Flow flow = loop.flow();
    int opcode = flow.instructions[start].getOpcode();
    if ((opcode >= ICONST_M1 && opcode <= ICONST_5)
        || opcode == BIPUSH
        || opcode == SIPUSH
        || opcode == LDC) {
      return 1;
    } else if (opcode == GETSTATIC) {
      return isFinal.test((FieldInsnNode) flow.instructions[start]) ? 1 : 0;
    } else if ((opcode != ILOAD && opcode != ALOAD)
        || loop.assigned().get(flow.loadedLocal(start))) {
      return 0;
    } else if (opcode == ILOAD) {
      return 1;
    }
    return flow.instructions[start + 1] instanceof FieldInsnNode field
            && field.getOpcode() == GETFIELD
            && isFinal.test(field)
        ? 2
        : 0;
  }

  private static int targetOf(Flow flow, int jump) {
    return flow.normalSuccessors(jump).stream()
        .filter(next -> next != jump + 1)
        .findFirst()
        .orElse(jump + 1);
  }

  private static boolean isInInnerLoop(Loop loop, int instruction) {
    Flow flow = loop.flow();
    return IntStream.rangeClosed(loop.head() + 1, instruction)
        .filter(flow.loopHeads()::get)
        .anyMatch(head -> flow.predecessors(head).anyMatch(from -> from >= instruction));
  }

  private static boolean isLiveAfter(Loop loop, int local) {
    Flow flow = loop.flow();
    return IntStream.rangeClosed(loop.head(), loop.end())
        .flatMap(i -> flow.successors(i).stream())
        .anyMatch(next -> (next < loop.head() || next > loop.end()) && flow.isLive(next, local));
  }
}
