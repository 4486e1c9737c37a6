package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.NEWARRAY;

import dev.jmmcheck.internal.rewrite.classes.Names;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Recognises a try that ends with a longer pause now and then, as in {@code if ((i & 255) == 255)
 * parkNanos(10) else Thread.yield()}.
 */
final class BackOff {
  /** More tries than an execution can have. */
  private static final int UNREACHED = 1 << 30;

  private static final String TIME_UNIT = "java/util/concurrent/TimeUnit";
  private static final Set<String> PAUSES =
      Set.of(
          "java.lang.Thread.onSpinWait",
          "java.lang.Thread.sleep",
          "java.lang.Thread.yield",
          "java.util.concurrent.TimeUnit.sleep",
          "java.util.concurrent.TimeUnit.toNanos",
          "java.util.concurrent.locks.LockSupport.parkNanos");

  private BackOff() {}

  /**
   * A count for which the test that begins here takes its rare branch; null if it is no such test.
   *
   * @param start the instruction after the counter has been loaded
   */
  static @Nullable Integer countThatPauses(Loop loop, int start, int step) {
    AbstractInsnNode[] code = loop.flow().instructions;
    int period = constantOf(code[start]);
    if (period <= 0 || period >= UNREACHED) {
      return null;
    }
    int operator = code[start + 1].getOpcode();
    int named = operator == IAND || operator == IREM ? constantOf(code[start + 2]) : -1;
    int test = named < 0 ? start + 2 : start + 3;
    int rare = Math.max(named, 0);
    boolean comes =
        operator == IAND
            ? (rare & period) == rare
            : operator == IREM && rare < period && (step > 0 || rare == 0);
    int comparison = comes ? code[test].getOpcode() - (named < 0 ? 0 : IF_ICMPEQ - IFEQ) : -1;
    if ((comparison != IFEQ && comparison != IFNE) || !onlyPausesAfter(loop, test)) {
      return null;
    }
    return rare + (operator == IAND ? UNREACHED : UNREACHED / period * period);
  }

  private static boolean onlyPausesAfter(Loop loop, int test) {
    Flow flow = loop.flow();
    var rest = loop.reach(test, i -> false);
    rest.clear(loop.head());
    boolean pauses = rest.stream().allMatch(i -> isOfPause(flow.instructions[i]));
    rest.set(test);
    return pauses
        && rest.stream()
            .flatMap(i -> flow.normalSuccessors(i).stream())
            .allMatch(next -> next >= loop.head() && next <= loop.end());
  }

  private static boolean isOfPause(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      return call.owner.equals(Names.ASSUMPTION_HOOKS)
          || PAUSES.contains(Names.original(call.owner) + "." + call.name);
    } else if (instruction instanceof FieldInsnNode field) {
      return opcode == GETSTATIC && field.owner.equals(TIME_UNIT);
    }
    // Up to ALOAD are the labels, the constants and the loads of locals.
    return opcode <= ALOAD || opcode == DUP2 || opcode == IINC || opcode == GOTO;
  }

  /** Negative if the instruction pushes no such constant. */
  private static int constantOf(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof IntInsnNode push && opcode != NEWARRAY) {
      return push.operand;
    } else if (instruction instanceof LdcInsnNode load && load.cst instanceof Integer value) {
      return value;
    }
    return opcode >= ICONST_0 && opcode <= ICONST_5 ? opcode - ICONST_0 : -1;
  }
}
