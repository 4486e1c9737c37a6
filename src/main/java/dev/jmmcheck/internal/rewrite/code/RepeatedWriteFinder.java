package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.rewrite.classes.Cells;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.flow.Flow;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import dev.jmmcheck.internal.rewrite.site.Access;
import java.util.BitSet;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Finds writes like {@code node.next = top} in a retry loop: to the same variable each time round,
 * and on every way out of the loop's head. As long as nobody looks in between, what a failed try
 * wrote there is of no consequence.
 */
final class RepeatedWriteFinder {
  private final ClassPath classPath;
  private final Flow flow;
  private final BitSet beforeWrites = new BitSet();

  RepeatedWriteFinder(ClassPath classPath, Flow flow) {
    this.classPath = classPath;
    this.flow = flow;
  }

  /** The indices of those instructions. */
  BitSet find() {
    var found = new BitSet();
    for (int i = 0; i < flow.instructions.length && !flow.loopHeads().isEmpty(); i++) {
      int local = writesField(flow.instructions[i]) ? receiverLocal(i) : -1;
      if (local >= 0 && isRepeated(i, local)) {
        found.set(i);
      }
    }
    return found;
  }

  /** The instructions at which an exception would end a try that has not yet made such a write. */
  BitSet beforeWrites() {
    return beforeWrites;
  }

  /** Any loop that passes the write may take an iteration as a wait, so all must repeat it. */
  private boolean isRepeated(int write, int local) {
    boolean inLoop = false;
    var before = new BitSet();
    for (int head : flow.loopHeads().stream().toArray()) {
      if (flow.isOnCycle(head, write)) {
        if (flow.assignedFrom(head).get(local) || !isOnEveryWayOut(head, write, before)) {
          return false;
        }
        inLoop = true;
      }
    }
    beforeWrites.or(before);
    return inLoop;
  }

  private boolean isOnEveryWayOut(int head, int write, BitSet passed) {
    var reached = new BitSet();
    var pending = new BitSet();
    reached.set(write);
    for (int i = head; i >= 0; i = pending.nextSetBit(0)) {
      if (flow.successors(i).isEmpty()) {
        return false;
      }
      reached.set(i);
      passed.set(i);
      pending.or(flow.successors(i));
      pending.andNot(reached);
    }
    return true;
  }

  private boolean writesField(AbstractInsnNode instruction) {
    if (!(instruction instanceof MethodInsnNode call)) {
      return instruction.getOpcode() == PUTFIELD;
    }
    ClassInfo named = classPath.find(call.owner);
    ClassInfo target = named == null ? null : named.resolveMethod(call.name + call.desc);
    Access access = target == null ? null : AtomicCalls.accessOf(call, target);
    // A cell takes the value alone, and the VarHandle of a field takes the object too.
    return target != null
        && access != null
        && access.kind() == EventKind.WRITE
        && !call.owner.equals(Names.UNSAFE)
        && Type.getArgumentCount(call.desc) == (Cells.isCell(target.name) ? 1 : 2);
  }

  /** The local that the written object comes from, directly or through final fields; or -1. */
  private int receiverLocal(int write) {
    int below = height(write) - 2;
    int start = write;
    while (start >= 0 && height(start) > below) {
      start--;
    }
    if (start < 0 || below < 0 || flow.instructions[start].getOpcode() != ALOAD) {
      return -1;
    }
    int next = start + 1;
    while (isFinalRead(flow.instructions[next])) {
      next++;
    }
    // From here on, only the value may be worked out, above the object.
    for (int i = next + 1; i <= write; i++) {
      if (height(i) < below + 2) {
        return -1;
      }
    }
    return flow.loadedLocal(start);
  }

  private boolean isFinalRead(AbstractInsnNode instruction) {
    if (!(instruction instanceof FieldInsnNode read) || read.getOpcode() != GETFIELD) {
      return false;
    }
    ClassInfo named = classPath.find(read.owner);
    FieldRef field = named == null ? null : named.findField(read.name);
    return field != null && field.isFinal();
  }

  private int height(int instruction) {
    Frame<BasicValue> frame = flow.frame(instruction);
    return frame == null ? -1 : frame.getStackSize();
  }
}
