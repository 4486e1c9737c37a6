package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IF_ACMPNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;

import dev.jmmcheck.internal.rewrite.classes.Names;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Says that the result of an access can send the thread straight back to the start of a try: by
 * code that only compares it with one value, and has no effect.
 *
 * @param head the head of the loop, or {@link #CONDITION}
 * @param compared pushes that value, a constant or a local; null if any result leads back
 * @param ifEqual whether it is an equal result that leads back, and not every other
 */
public record RetryTest(int head, @Nullable AbstractInsnNode compared, boolean ifEqual) {
  /** Stands for the entry of a method that is called again whenever it returns false. */
  public static final int CONDITION = -1;

  /**
   * The test of the value that an instruction pushes, if it has one.
   *
   * @param startsTry tells the heads, and {@link #CONDITION}, at which a try begins anew
   */
  public static @Nullable RetryTest of(
      Flow flow, int access, boolean ifEqual, IntPredicate startsTry) {
    var walk = new Walk(flow, access, ifEqual);
    int head = walk.toHead(walk.result);
    return head != Walk.ELSEWHERE && startsTry.test(head)
        ? new RetryTest(head, walk.compared, ifEqual)
        : null;
  }

  /** The same for an instruction that has pushed false, or nothing if its result is dropped. */
  public static @Nullable RetryTest ofFalse(Flow flow, int access, IntPredicate startsTry) {
    int head = new Walk(flow, access, false).toHead(new InsnNode(ICONST_0));
    return head != Walk.ELSEWHERE && startsTry.test(head) ? new RetryTest(head, null, false) : null;
  }

  /** Follows the code after an access. A value is given by the instruction that pushes it. */
  private static final class Walk {
    static final int ELSEWHERE = -2;
    private static final int MAX_STEPS = 64;

    final AbstractInsnNode result;
    @Nullable AbstractInsnNode compared;

    private final Flow flow;
    private final int access;
    private final boolean equal;
    private final Deque<AbstractInsnNode> stack = new ArrayDeque<>();
    private final Map<Integer, AbstractInsnNode> stored = new HashMap<>();

    Walk(Flow flow, int access, boolean equal) {
      this.flow = flow;
      this.access = access;
      this.equal = equal;
      result = flow.instructions[access];
    }

    int toHead(AbstractInsnNode pushed) {
      int below = flow.operandsLeftBy(access);
      AbstractInsnNode waiting = below == 1 ? waitingOperand() : null;
      if (waiting != null) {
        stack.push(waiting);
      } else if (below != 0) {
        return ELSEWHERE;
      }
      if (height(access + 1) > below) {
        stack.push(pushed);
      }
      int next = access + 1;
      for (int steps = 0; steps < MAX_STEPS && next >= 0; steps++) {
        if (flow.loopHeads().get(next)) {
          return stack.isEmpty() ? next : ELSEWHERE;
        }
        next = step(next);
      }
      return next == CONDITION ? next : ELSEWHERE;
    }

    /**
     * The left side of {@code first == top.get()}, if straight code leads from it to the access.
     */
    private @Nullable AbstractInsnNode waitingOperand() {
      int start = access;
      while (height(start) > 0) {
        int at = start--;
        if (at == 0 || flow.predecessors(at).anyMatch(from -> from != at - 1)) {
          return null;
        }
        if (flow.storedLocal(start) >= 0 || (height(start) > 0 && flow.operandsLeftBy(start) < 1)) {
          return null;
        }
      }
      return start < access && isSimple(flow.instructions[start]) ? flow.instructions[start] : null;
    }

    /** Returns the next instruction, {@link #CONDITION} or {@link #ELSEWHERE}. */
    private int step(int index) {
      AbstractInsnNode instruction = flow.instructions[index];
      int opcode = instruction.getOpcode();
      if (isSimple(instruction)) {
        stack.push(stored.getOrDefault(flow.loadedLocal(index), instruction));
        return index + 1;
      }
      return switch (opcode) {
        case -1 -> index + 1;
        case GOTO -> flow.normalSuccessors(index).nextSetBit(0);
        case INVOKESTATIC -> isSpinHint((MethodInsnNode) instruction) ? index + 1 : ELSEWHERE;
        case ISTORE, LSTORE, ASTORE -> {
          stored.put(flow.storedLocal(index), stack.pop());
          yield index + 1;
        }
        case POP, POP2 -> {
          stack.pop();
          yield height(index + 1) == stack.size() ? index + 1 : ELSEWHERE;
        }
        case IRETURN -> stack.pop().getOpcode() == ICONST_0 ? CONDITION : ELSEWHERE;
        case IFEQ, IFNE -> branch(index, opcode == IFEQ, new InsnNode(ICONST_0));
        case IFNULL, IFNONNULL -> branch(index, opcode == IFNULL, new InsnNode(ACONST_NULL));
        case IF_ICMPEQ, IF_ACMPEQ -> branch(index, true, stack.pop());
        case IF_ICMPNE, IF_ACMPNE -> branch(index, false, stack.pop());
        case LCMP -> {
          int test = flow.instructions[index + 1].getOpcode();
          yield test == IFEQ || test == IFNE
              ? branch(index + 1, test == IFEQ, stack.pop())
              : ELSEWHERE;
        }
        default -> ELSEWHERE;
      };
    }

    @SuppressWarnings("ReferenceEquality") // An instruction stands for its value.
    private int branch(int index, boolean jumpsIfEqual, AbstractInsnNode right) {
      AbstractInsnNode left = stack.pop();
      Number leftNumber = Constants.pushedBy(left);
      Number rightNumber = Constants.pushedBy(right);
      boolean areEqual = equal;
      if (leftNumber != null && rightNumber != null) {
        areEqual = leftNumber.longValue() == rightNumber.longValue();
      } else if (compared == null && (left == result) != (right == result)) {
        compared = left == result ? right : left;
      } else {
        return ELSEWHERE;
      }
      int target =
          flow.normalSuccessors(index).stream()
              .filter(i -> i != index + 1)
              .findAny()
              .orElse(index + 1);
      return areEqual == jumpsIfEqual ? target : index + 1;
    }

    private int height(int index) {
      return Objects.requireNonNull(flow.frame(index)).getStackSize();
    }

    private static boolean isSimple(AbstractInsnNode instruction) {
      int opcode = instruction.getOpcode();
      Number number = Constants.pushedBy(instruction);
      return opcode == ILOAD
          || opcode == LLOAD
          || opcode == ALOAD
          || opcode == ACONST_NULL
          || number instanceof Integer
          || number instanceof Long;
    }

    private static boolean isSpinHint(MethodInsnNode call) {
      return call.owner.equals(Names.REMAPPER.map("java/lang/Thread"))
          && (call.name.equals("onSpinWait") || call.name.equals("yield"));
    }
  }
}
