package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ILOAD;

import dev.jmmcheck.internal.scenario.Refusal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Control and data flow of a method as it was before rewriting. Instructions go by index. */
public final class Flow {
  private static final BasicValue THIS = new BasicValue(Type.getObjectType("this"));

  public final AbstractInsnNode[] instructions;
  private final List<BitSet> successors = new ArrayList<>();
  private final BitSet handlers = new BitSet();
  private final BitSet loopHeads = new BitSet();
  private final @Nullable Frame<BasicValue>[] frames;

  public Flow(String owner, MethodNode method) {
    instructions = method.instructions.toArray();
    for (int i = 0; i < instructions.length; i++) {
      successors.add(new BitSet(0));
    }
    var analyzer =
        new Analyzer<>(new ThisTracker(method.name.equals("<init>"))) {
          @Override
          protected void newControlFlowEdge(int from, int to) {
            successors.get(from).set(to);
            if (to <= from) {
              loopHeads.set(to);
            }
          }

          @Override
          protected boolean newControlFlowExceptionEdge(int from, int to) {
            successors.get(from).set(to);
            handlers.set(to);
            return true;
          }
        };
    analyzer.setComputeLimits(Integer.MAX_VALUE, Long.MAX_VALUE);
    try {
      frames = analyzer.analyze(owner, method);
    } catch (AnalyzerException e) {
      throw new Refusal("the bytecode of " + owner + "#" + method.name + " is broken: " + e, e);
    }
  }

  /** The targets of backward jumps. Every loop passes one. */
  public BitSet loopHeads() {
    return loopHeads;
  }

  public BitSet successors(int instruction) {
    return successors.get(instruction);
  }

  /** The successors that are reached without an exception, as a new set. */
  public BitSet normalSuccessors(int instruction) {
    var normal = (BitSet) successors.get(instruction).clone();
    normal.andNot(handlers);
    return normal;
  }

  /** The types before an instruction, or null if it is never reached. */
  public @Nullable Frame<BasicValue> frame(int instruction) {
    return frames[instruction];
  }

  /** Whether, in a constructor, the operand this far below the top is the object being made. */
  public boolean isThis(int instruction, int depth) {
    Frame<BasicValue> frame = frames[instruction];
    return frame != null && THIS.equals(frame.getStack(frame.getStackSize() - 1 - depth));
  }

  /** Whether a path leads from one instruction to another. */
  public boolean leadsTo(int from, int to) {
    return reachable(from, -1).get(to);
  }

  /** The locals that may be assigned from an instruction on. */
  public BitSet assignedFrom(int start) {
    var assigned = new BitSet();
    reachable(start, -1).stream()
        .map(this::storedLocal)
        .filter(local -> local >= 0)
        .forEach(assigned::set);
    return assigned;
  }

  /** Whether a local may be read, from an instruction on, before it is assigned. */
  public boolean isLive(int start, int local) {
    return reachable(start, local).stream().anyMatch(i -> loadedLocal(i) == local);
  }

  /** The local that an instruction reads, or -1. */
  public int loadedLocal(int index) {
    AbstractInsnNode instruction = instructions[index];
    if (instruction instanceof VarInsnNode access) {
      return access.getOpcode() >= ILOAD && access.getOpcode() <= ALOAD ? access.var : -1;
    }
    return instruction instanceof IincInsnNode increment ? increment.var : -1;
  }

  /** The local that an instruction assigns, or -1. */
  public int storedLocal(int index) {
    AbstractInsnNode instruction = instructions[index];
    if (instruction instanceof VarInsnNode access) {
      return loadedLocal(index) < 0 ? access.var : -1;
    }
    return instruction instanceof IincInsnNode increment ? increment.var : -1;
  }

  /** The instructions reached from {@code start}, not going past an assignment to the local. */
  private BitSet reachable(int start, int stopLocal) {
    var reached = new BitSet();
    var pending = new BitSet();
    for (int i = start; i >= 0; i = pending.nextSetBit(0)) {
      reached.set(i);
      if (stopLocal < 0 || storedLocal(i) != stopLocal) {
        pending.or(successors.get(i));
      }
      pending.andNot(reached);
    }
    return reached;
  }

  private static final class ThisTracker extends BasicInterpreter {
    private final boolean constructor;

    ThisTracker(boolean constructor) {
      super(ASM9);
      this.constructor = constructor;
    }

    @Override
    public BasicValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
      return constructor && local == 0 ? THIS : newValue(type);
    }

    @Override
    public BasicValue merge(BasicValue first, BasicValue second) {
      return !first.equals(second) && first.isReference() && second.isReference()
          ? BasicValue.REFERENCE_VALUE
          : super.merge(first, second);
    }
  }
}
