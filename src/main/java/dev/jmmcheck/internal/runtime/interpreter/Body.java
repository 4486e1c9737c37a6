package dev.jmmcheck.internal.runtime.interpreter;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.flow.LoopHead;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** A method's instructions in arrays, with what one engine has linked for each. */
public final class Body {
  final ForeignMethod method;
  final AbstractInsnNode[] instructions;
  final int[] opcodes;

  /** By instruction: its local, its constant or the index that it jumps to. */
  final int[] operands;

  final @Nullable Object[] links;
  final List<TryCatchBlockNode> handlers;
  final ValueType[] parameters;
  final @Nullable ValueType result;

  /** For a constructor of a class that has final fields, the number of that class; else -1. */
  final int frozenClass;

  /**
   * By instruction: the locals to compare if it is the head of a loop. Null outside {@code
   * java.util.concurrent}, since no other code of the JDK's retries or spins.
   */
  final int @Nullable [] @Nullable [] loopSlots;

  final int maxLocals;
  final int maxStack;
  private final IdentityHashMap<LabelNode, Integer> labels = new IdentityHashMap<>();

  Body(ForeignMethod method, int frozenClass) {
    this.frozenClass = frozenClass;
    this.method = method;
    MethodNode code = Objects.requireNonNull(method.code());
    List<AbstractInsnNode> real = new ArrayList<>();
    for (AbstractInsnNode next = code.instructions.getFirst();
        next != null;
        next = next.getNext()) {
      if (next instanceof LabelNode label) {
        labels.put(label, real.size());
      } else {
        real.add(next);
      }
    }
    instructions = real.toArray(new AbstractInsnNode[0]);
    opcodes = new int[instructions.length];
    operands = new int[instructions.length];
    links = new Object[instructions.length];
    for (int i = 0; i < instructions.length; i++) {
      opcodes[i] = instructions[i].getOpcode();
      operands[i] = operandOf(instructions[i]);
    }
    handlers = code.tryCatchBlocks;
    parameters = parametersOf(method.descriptor, !method.is(Modifier.STATIC));
    result = resultOf(method.descriptor);
    loopSlots =
        method.owner.getName().startsWith("java.util.concurrent.") ? loopSlots(code, real) : null;
    maxLocals = code.maxLocals;
    maxStack = code.maxStack;
  }

  static ValueType[] parametersOf(String descriptor, boolean hasReceiver) {
    Type[] declared = Type.getArgumentTypes(descriptor);
    int first = hasReceiver ? 1 : 0;
    var types = new ValueType[first + declared.length];
    Arrays.fill(types, ValueType.REFERENCE);
    for (int i = 0; i < declared.length; i++) {
      types[first + i] = FieldRef.typeOf(declared[i].getDescriptor());
    }
    return types;
  }

  /** Null for void. */
  static @Nullable ValueType resultOf(String descriptor) {
    return descriptor.endsWith(")V")
        ? null
        : FieldRef.typeOf(descriptor.substring(descriptor.indexOf(')') + 1));
  }

  boolean isInLoop(int index) {
    for (int i = index; i < instructions.length; i++) {
      if (instructions[i] instanceof JumpInsnNode && operands[i] <= index) {
        return true;
      }
    }
    return false;
  }

  int indexOf(LabelNode label) {
    return Objects.requireNonNull(labels.get(label));
  }

  Class<?> classNamed(String internalName) {
    return ForeignMethod.classNamed(internalName, method.owner);
  }

  /** Adds a site of this method to the program. */
  LinkedSite newSite(
      Linker linker, String operation, @Nullable Access access, @Nullable FieldRef field) {
    return linker.foreignSite(method.owner, method.name, operation, access, field, null);
  }

  private int[] @Nullable [] loopSlots(MethodNode code, List<AbstractInsnNode> real) {
    int[] @Nullable [] slots = new int[real.size()][];
    for (LoopHead head : LoopHead.in(Type.getInternalName(method.owner), code)) {
      slots[real.indexOf(head.first())] = head.slots().stream().mapToInt(slot -> slot).toArray();
    }
    return slots;
  }

  private int operandOf(AbstractInsnNode instruction) {
    if (instruction instanceof VarInsnNode local) {
      return local.var;
    } else if (instruction instanceof JumpInsnNode jump) {
      return indexOf(jump.label);
    } else if (instruction instanceof IincInsnNode increment) {
      return increment.var;
    }
    return instruction instanceof IntInsnNode constant ? constant.operand : 0;
  }
}
