package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.flow.Flow;
import dev.jmmcheck.internal.rewrite.flow.Loop;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.function.Predicate;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Tells from a method's shape whether a wait is <em>guarded</em>: whether a return for no reason
 * only leads to the test of its condition again. Standing in a loop is not enough, as in {@code for
 * (...) { if (empty) wait(); take(); }}.
 */
final class WaitGuards {
  /** The classes whose methods a wait loop calls to keep time, hold its lock or see interrupts. */
  private static final Set<String> BOOKKEEPING =
      Set.of(
          "java.io.PrintStream",
          "java.lang.Math",
          "java.lang.System",
          "java.lang.Thread",
          "java.util.concurrent.TimeUnit");

  private final Flow flow;
  private final Predicate<AbstractInsnNode> isWait;

  WaitGuards(Flow flow, Predicate<AbstractInsnNode> isWait) {
    this.flow = flow;
    this.isWait = isWait;
  }

  /** Whether a method does nothing but wait once, so that a guard is its caller's job. */
  static boolean onlyWaits(MethodNode method, Predicate<AbstractInsnNode> isWait) {
    AbstractInsnNode[] code = method.instructions.toArray();
    return Arrays.stream(code).filter(isWait).count() == 1
        && Arrays.stream(code)
            .noneMatch(
                instruction ->
                    (instruction instanceof JumpInsnNode && instruction.getOpcode() != GOTO)
                        || (!isWait.test(instruction) && hasEffect(instruction)));
  }

  boolean isGuarded(int wait) {
    Loop loop = Loop.around(flow, wait);
    return loop != null
        && loop.hasBranch()
        && !loop.isCounted()
        && !goesOnAsIfSkipped(loop, wait)
        && loop.reach(wait, i -> leavesMark(loop, wait, i)).get(loop.head());
  }

  /** Whether the wait is followed by work that an iteration which need not wait does too. */
  private boolean goesOnAsIfSkipped(Loop loop, int wait) {
    BitSet common = loop.reach(wait, i -> false);
    common.and(loop.reach(loop.head(), i -> isWait.test(flow.instructions[i])));
    return common.stream().anyMatch(i -> usesMemory(flow.instructions[i]));
  }

  /** A field that is written before the wait too, such as a count of waiters, is only restored. */
  private boolean leavesMark(Loop loop, int wait, int index) {
    AbstractInsnNode instruction = flow.instructions[index];
    if (instruction instanceof FieldInsnNode field) {
      for (int i = loop.head(); i < wait; i++) {
        if (flow.instructions[i] instanceof FieldInsnNode earlier
            && earlier.getOpcode() == field.getOpcode()
            && earlier.name.equals(field.name)) {
          return false;
        }
      }
    }
    return !isWait.test(instruction) && hasEffect(instruction);
  }

  private static boolean usesMemory(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    return instruction instanceof MethodInsnNode call
        ? !isBookkeeping(call)
        : opcode == GETFIELD
            || opcode == GETSTATIC
            || (opcode >= IALOAD && opcode <= SALOAD)
            || hasEffect(instruction);
  }

  /** A call whose result is not used is there for its effect. */
  private static boolean hasEffect(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      return !isBookkeeping(call) && isResultUnused(call);
    }
    return opcode == PUTFIELD || opcode == PUTSTATIC || (opcode >= IASTORE && opcode <= SASTORE);
  }

  static boolean isResultUnused(MethodInsnNode call) {
    int next = call.getNext().getOpcode();
    return call.desc.endsWith(")V") || next == POP || next == POP2;
  }

  private static boolean isBookkeeping(MethodInsnNode call) {
    String owner = Names.original(call.owner);
    return call.name.equals("<init>")
        || BOOKKEEPING.contains(owner)
        || owner.startsWith("java.util.concurrent.locks.");
  }
}
