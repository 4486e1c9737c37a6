package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * What a frame needs after a call: its live locals, and the operands beneath the call's own.
 *
 * @param operands from the bottom
 */
record FrameValues(List<Value> locals, List<Value> operands) {
  /**
   * One value.
   *
   * @param type null if the value can only be null
   */
  record Value(int slot, @Nullable Type type) {}

  /** Reads the types of a method that has been followed up to the call. */
  static FrameValues at(MethodInsnNode call, AnalyzerAdapter types, BitSet live, String owner) {
    List<Value> locals = new ArrayList<>();
    for (int slot = live.nextSetBit(0); slot >= 0; slot = live.nextSetBit(slot + 1)) {
      locals.add(new Value(slot, typeOf(types.locals.get(slot), types, owner)));
    }
    int taken = Type.getArgumentsAndReturnSizes(call.desc) >> 2;
    int depth = types.stack.size() - taken + (call.getOpcode() == INVOKESTATIC ? 1 : 0);
    List<Value> operands = new ArrayList<>();
    for (int slot = 0; slot < depth; slot++) {
      // The second half of a long or a double is no value.
      if (!Opcodes.TOP.equals(types.stack.get(slot))) {
        operands.add(new Value(slot, typeOf(types.stack.get(slot), types, owner)));
      }
    }
    return new FrameValues(locals, operands);
  }

  boolean isEmpty() {
    return locals.isEmpty() && operands.isEmpty();
  }

  private static @Nullable Type typeOf(Object kind, AnalyzerAdapter types, String owner) {
    Object known = kind instanceof Label ? types.uninitializedTypes.get(kind) : kind;
    if (known instanceof String name) {
      return Type.getObjectType(name);
    } else if (Opcodes.UNINITIALIZED_THIS.equals(known)) {
      return Type.getObjectType(owner);
    } else if (Opcodes.INTEGER.equals(known)) {
      return Type.INT_TYPE;
    } else if (Opcodes.LONG.equals(known)) {
      return Type.LONG_TYPE;
    } else if (Opcodes.FLOAT.equals(known)) {
      return Type.FLOAT_TYPE;
    } else if (Opcodes.DOUBLE.equals(known)) {
      return Type.DOUBLE_TYPE;
    } else if (Opcodes.NULL.equals(known)) {
      return null;
    }
    throw new IllegalArgumentException("a live value has no type: " + kind);
  }
}
