package dev.jmmcheck.internal.rewrite.flow;

import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** The instructions from a loop's head to a jump back to it. Exceptions are left out of account. */
public record Loop(Flow flow, int head, int end) {
  /** The largest loop with this head. */
  public static Loop at(Flow flow, int head) {
    int end =
        flow.predecessors(head)
            .filter(i -> flow.normalSuccessors(i).get(head))
            .reduce(head, Math::max);
    return new Loop(flow, head, end);
  }

  /** The smallest loop around an instruction, if there is one. */
  public static @Nullable Loop around(Flow flow, int instruction) {
    for (int end = instruction; end < flow.instructions.length; end++) {
      int head = flow.normalSuccessors(end).previousSetBit(instruction);
      if (head >= 0) {
        return new Loop(flow, head, end);
      }
    }
    return null;
  }

  /** What can follow an instruction without leaving the loop, up to the head or a stop. */
  public BitSet reach(int start, IntPredicate stops) {
    var reached = new BitSet();
    BitSet pending = flow.normalSuccessors(start);
    for (int i = pending.nextSetBit(0); i >= 0; i = pending.nextSetBit(0)) {
      if (i >= head && i <= end && !stops.test(i)) {
        reached.set(i);
        if (i != head) {
          pending.or(flow.normalSuccessors(i));
        }
      }
      pending.clear(i);
      pending.andNot(reached);
    }
    return reached;
  }

  /** The locals that it assigns. */
  public BitSet assigned() {
    var locals = new BitSet();
    indices().map(flow::storedLocal).filter(local -> local >= 0).forEach(locals::set);
    return locals;
  }

  /** The instructions outside it that lead into it, also by an exception. */
  public IntStream entries() {
    return indices().flatMap(flow::predecessors).filter(i -> i < head || i > end).distinct();
  }

  public boolean hasBranch() {
    return indices().anyMatch(i -> flow.normalSuccessors(i).cardinality() > 1);
  }

  /**
   * Whether a test of a local that it increments can end it, as in {@code for (...; i < n; i++)}.
   */
  public boolean isCounted() {
    var counters = new BitSet();
    for (int i = head; i <= end; i++) {
      if (flow.instructions[i] instanceof IincInsnNode increment) {
        counters.set(increment.var);
      }
    }
    return !counters.isEmpty() && indices().anyMatch(i -> tests(i, counters) && isExit(i));
  }

  /** Whether it takes none of the operands off the stack that are there at its head. */
  public boolean leavesOperandsAlone() {
    Frame<BasicValue> atHead = flow.frame(head);
    int waiting = atHead == null ? 0 : atHead.getStackSize();
    return waiting == 0 || indices().allMatch(i -> flow.operandsLeftBy(i) >= waiting);
  }

  /**
   * Whether an instruction of it is reached only by way of the head, and nothing that the loop
   * assigns is live there.
   */
  public boolean startsAfreshBefore(int instruction) {
    return head <= instruction
        && instruction <= end
        && assigned().stream().noneMatch(local -> flow.isLive(head, local))
        && indices().skip(1).flatMap(flow::predecessors).allMatch(i -> i >= head && i <= end);
  }

  private IntStream indices() {
    return IntStream.rangeClosed(head, end);
  }

  private boolean tests(int branch, BitSet locals) {
    if (!(flow.instructions[branch] instanceof JumpInsnNode)) {
      return false;
    }
    for (int i = branch - 1; i >= head && hasOperands(i + 1); i--) {
      if (flow.loadedLocal(i) >= 0 && locals.get(flow.loadedLocal(i))) {
        return true;
      }
    }
    return false;
  }

  private boolean hasOperands(int instruction) {
    Frame<BasicValue> frame = flow.frame(instruction);
    return frame != null && frame.getStackSize() > 0;
  }

  private boolean isExit(int branch) {
    return flow.normalSuccessors(branch).stream()
        .anyMatch(
            next ->
                next != head && (next < head || next > end || !reach(next, i -> false).get(head)));
  }
}
