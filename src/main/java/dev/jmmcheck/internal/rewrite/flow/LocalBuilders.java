package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SWAP;
import static org.objectweb.asm.Opcodes.TABLESWITCH;

import java.util.BitSet;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Finds the calls on a {@code StringBuilder} that never leaves the operand stack, as in a string
 * concatenation that was compiled for Java 8. No other code can reach it, so they can run as they
 * are.
 */
public final class LocalBuilders {
  private static final String BUILDER = "java/lang/StringBuilder";

  private LocalBuilders() {}

  /** The indices of those calls: the constructor's, each {@code append}, and {@code toString}. */
  public static BitSet in(Flow flow) {
    var found = new BitSet();
    var joins = new BitSet();
    for (int i = 0; i < flow.instructions.length; i++) {
      int next = i + 1;
      flow.successors(i).stream().filter(target -> target != next).forEach(joins::set);
    }
    for (int i = 0; i + 1 < flow.instructions.length; i++) {
      Frame<BasicValue> frame = flow.frame(i);
      if (frame != null
          && flow.instructions[i] instanceof TypeInsnNode made
          && made.getOpcode() == NEW
          && made.desc.equals(BUILDER)
          && flow.instructions[i + 1].getOpcode() == DUP) {
        found.or(chainFrom(flow, joins, i + 2, frame.getStackSize()));
      }
    }
    return found;
  }

  /** Follows the builder at one place on the stack. Gives nothing if anything else may take it. */
  private static BitSet chainFrom(Flow flow, BitSet joins, int start, int place) {
    var calls = new BitSet();
    // Another path could bring another builder to the same place.
    for (int i = start; i < flow.instructions.length && !joins.get(i); i++) {
      Frame<BasicValue> frame = flow.frame(i);
      AbstractInsnNode instruction = flow.instructions[i];
      // Until its constructor has run, the builder takes two places.
      int top = calls.isEmpty() ? place + 1 : place;
      int above = frame == null ? -1 : frame.getStackSize() - 1 - top;
      if (instruction instanceof MethodInsnNode call
          && call.owner.equals(BUILDER)
          && call.desc.matches("\\(([ZCIJFD]|Ljava/lang/(String|Object);)?\\).*")
          && Type.getArgumentCount(call.desc) == above) {
        calls.set(i);
        if (call.name.equals("toString")) {
          return calls;
        } else if (!call.name.equals("append") && !call.name.equals("<init>")) {
          break;
        }
      } else if (above < 0 || operandsOf(instruction) > above) {
        break;
      }
    }
    return new BitSet();
  }

  /** At least as many as the instruction takes from the stack, if one of them can be a builder. */
  private static int operandsOf(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return Type.getArgumentCount(call.desc) + (call.getOpcode() == INVOKESTATIC ? 0 : 1);
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      return Type.getArgumentCount(call.desc);
    }
    return switch (instruction.getOpcode()) {
      case ASTORE, PUTSTATIC, DUP, CHECKCAST, INSTANCEOF, MONITORENTER, POP -> 1;
      case PUTFIELD, SWAP, DUP_X1, DUP2, POP2 -> 2;
      case DUP_X2, DUP2_X1, DUP2_X2 -> 4;
      // Control flow could take the builder past the end of this chain.
      case TABLESWITCH, LOOKUPSWITCH, ARETURN, ATHROW, AASTORE -> Integer.MAX_VALUE;
      default -> instruction instanceof JumpInsnNode ? Integer.MAX_VALUE : 0;
    };
  }
}
