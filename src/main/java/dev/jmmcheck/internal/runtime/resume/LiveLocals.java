package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.RETURN;

import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Finds the locals that a method may still read, before each of its instructions. */
final class LiveLocals {
  private final MethodNode method;
  private final InsnList instructions;
  private final BitSet[] live;

  private LiveLocals(MethodNode method) {
    this.method = method;
    instructions = method.instructions;
    live = new BitSet[instructions.size() + 1];
    for (int i = 0; i < live.length; i++) {
      live[i] = new BitSet();
    }
  }

  /** By the index of the instruction. A long or a double counts with its first slot. */
  static BitSet[] of(MethodNode method) {
    var analysis = new LiveLocals(method);
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int i = method.instructions.size() - 1; i >= 0; i--) {
        BitSet before = analysis.liveBefore(i);
        changed |= !before.equals(analysis.live[i]);
        analysis.live[i] = before;
      }
    }
    return analysis.live;
  }

  private BitSet liveBefore(int index) {
    AbstractInsnNode instruction = instructions.get(index);
    int opcode = instruction.getOpcode();
    var locals = new BitSet();
    if (instruction instanceof TableSwitchInsnNode table) {
      addTargets(table.dflt, table.labels, locals);
    } else if (instruction instanceof LookupSwitchInsnNode lookup) {
      addTargets(lookup.dflt, lookup.labels, locals);
    } else if (opcode != GOTO && opcode != ATHROW && (opcode < IRETURN || opcode > RETURN)) {
      locals.or(live[index + 1]);
    }
    if (instruction instanceof JumpInsnNode jump) {
      locals.or(liveAt(jump.label));
    } else if (instruction instanceof VarInsnNode variable) {
      locals.set(variable.var, opcode < ISTORE);
    } else if (instruction instanceof IincInsnNode increment) {
      locals.set(increment.var);
    }
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      if (opcode >= 0
          && instructions.indexOf(block.start) < index
          && index < instructions.indexOf(block.end)) {
        locals.or(liveAt(block.handler));
      }
    }
    return locals;
  }

  private void addTargets(LabelNode otherwise, List<LabelNode> cases, BitSet locals) {
    locals.or(liveAt(otherwise));
    for (LabelNode label : cases) {
      locals.or(liveAt(label));
    }
  }

  private BitSet liveAt(LabelNode label) {
    return live[instructions.indexOf(label)];
  }
}
