package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ILOAD;

import dev.jmmcheck.internal.scenario.Refusal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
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
  private final Edges successors;
  private final Edges predecessors;
  private final BitSet handlers = new BitSet();
  private final BitSet loopHeads = new BitSet();
  private final @Nullable Frame<BasicValue>[] frames;
  private final Map<Integer, BitSet> cycles = new HashMap<>();
  private BitSet @Nullable [] live;
  private BitSet @Nullable [] assigned;

  public Flow(String owner, MethodNode method) {
    instructions = method.instructions.toArray();
    successors = new Edges(instructions.length);
    predecessors = new Edges(instructions.length);
    var analyzer =
        new Analyzer<>(new ThisTracker(method.name.equals("<init>"))) {
          @Override
          protected void newControlFlowEdge(int from, int to) {
            addEdge(from, to);
            if (to <= from) {
              loopHeads.set(to);
            }
          }

          @Override
          protected boolean newControlFlowExceptionEdge(int from, int to) {
            addEdge(from, to);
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

  /** As a new set. */
  public BitSet successors(int instruction) {
    var set = new BitSet();
    for (int next : successors.from(instruction)) {
      set.set(next);
    }
    return set;
  }

  public IntStream predecessors(int instruction) {
    return IntStream.of(predecessors.from(instruction));
  }

  /** The successors that are reached without an exception, as a new set. */
  public BitSet normalSuccessors(int instruction) {
    var normal = successors(instruction);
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

  /** How many operands stay on the stack while an instruction runs. */
  int operandsLeftBy(int instruction) {
    Frame<BasicValue> before = frames[instruction];
    if (before == null || instructions[instruction].getOpcode() < 0) {
      return before == null ? Integer.MAX_VALUE : before.getStackSize();
    }
    var frame =
        new Frame<>(before) {
          int left = before.getStackSize();

          @Override
          public BasicValue pop() {
            left = Math.min(left, getStackSize() - 1);
            return super.pop();
          }
        };
    try {
      frame.execute(instructions[instruction], new BasicInterpreter());
    } catch (AnalyzerException e) {
      return 0;
    }
    return frame.left;
  }

  /** Whether a path leads from one instruction to another. */
  public boolean leadsTo(int from, int to) {
    return successors.reachableFrom(from).get(to);
  }

  /** Whether paths lead from a loop's head to an instruction, and back. */
  public boolean isOnCycle(int head, int instruction) {
    if (!cycles.containsKey(head)) {
      BitSet cycle = successors.reachableFrom(head);
      cycle.and(predecessors.reachableFrom(head));
      cycle.stream().filter(loopHeads::get).forEach(member -> cycles.put(member, cycle));
    }
    return Objects.requireNonNull(cycles.get(head)).get(instruction);
  }

  /** The locals that may be assigned from an instruction on. */
  public BitSet assignedFrom(int start) {
    if (assigned == null) {
      assigned = propagateBackwards(this::storedLocal, unused -> -1);
    }
    return (BitSet) assigned[start].clone();
  }

  /** Whether a local may be read, from an instruction on, before it is assigned. */
  public boolean isLive(int start, int local) {
    if (live == null) {
      live = propagateBackwards(this::loadedLocal, this::storedLocal);
    }
    return live[start].get(local);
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

  private void addEdge(int from, int to) {
    if (successors.add(from, to)) {
      predecessors.add(to, from);
    }
  }

  /** For each instruction, the locals that some path from it adds before it removes them. */
  private BitSet[] propagateBackwards(IntUnaryOperator adds, IntUnaryOperator removes) {
    var locals = new BitSet[instructions.length];
    Arrays.setAll(locals, unused -> new BitSet());
    var pending = new BitSet();
    pending.set(0, instructions.length);
    while (!pending.isEmpty()) {
      // Whole passes, so that each jump back does not start a pass of its own.
      for (int i = pending.length() - 1; i >= 0; i = pending.previousSetBit(i - 1)) {
        pending.clear(i);
        var found = new BitSet();
        for (int next : successors.from(i)) {
          found.or(locals[next]);
        }
        if (removes.applyAsInt(i) >= 0) {
          found.clear(removes.applyAsInt(i));
        }
        if (adds.applyAsInt(i) >= 0) {
          found.set(adds.applyAsInt(i));
        }
        if (!found.equals(locals[i])) {
          locals[i] = found;
          predecessors(i).forEach(pending::set);
        }
      }
    }
    return locals;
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
