package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SIPUSH;

import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Builds the few instructions that stand in for, or around, one instruction. */
final class Code {
  static final String OBJECT = "Ljava/lang/Object;";
  static final Type OBJECT_TYPE = Type.getType(OBJECT);

  private final InsnList instructions = new InsnList();
  private int nextTemporary;

  Code(int firstTemporary) {
    nextTemporary = firstTemporary;
  }

  static boolean isReference(Type type) {
    return type.getSort() >= Type.ARRAY;
  }

  /** Hooks take and give every value as a long or as an Object. */
  static String hookType(Type type) {
    return isReference(type) ? OBJECT : "J";
  }

  /** The end of the name of the hook for values of this type. */
  static String hookSuffix(Type type) {
    return isReference(type) ? "Reference" : "Bits";
  }

  InsnList instructions() {
    return instructions;
  }

  Code add(AbstractInsnNode instruction) {
    instructions.add(instruction);
    return this;
  }

  Code op(int opcode) {
    return add(new InsnNode(opcode));
  }

  Code push(int value) {
    return add(value == (short) value ? new IntInsnNode(SIPUSH, value) : new LdcInsnNode(value));
  }

  /** Pushes the hook value that stands for a missing operand. */
  Code pushNothing(Type type) {
    return op(isReference(type) ? ACONST_NULL : LCONST_0);
  }

  Code load(Type type, int local) {
    return add(new VarInsnNode(type.getOpcode(ILOAD), local));
  }

  Code store(Type type, int local) {
    return add(new VarInsnNode(type.getOpcode(ISTORE), local));
  }

  Code hook(String name, String descriptor) {
    return callStatic(Names.HOOKS, name, descriptor);
  }

  Code callHook(String name, String descriptor) {
    return callStatic(Names.CALL_HOOKS, name, descriptor);
  }

  /**
   * Shows a hook the receiver of a call that is about to be made, and leaves the stack as it is.
   */
  Code showReceiver(MethodInsnNode call, int site, String hook) {
    Type[] types = Type.getArgumentTypes(call.desc);
    int[] locals = spill(types);
    op(DUP).push(site).callHook(hook, "(" + OBJECT + "I)V");
    for (int i = 0; i < types.length; i++) {
      load(types[i], locals[i]);
    }
    return this;
  }

  /** Moves the top of the stack, the last type on top, into temporaries, which it returns. */
  int[] spill(Type... types) {
    int[] locals = new int[types.length];
    for (int i = types.length - 1; i >= 0; i--) {
      locals[i] = nextTemporary;
      nextTemporary += types[i].getSize();
      store(types[i], locals[i]);
    }
    return locals;
  }

  Code toHookValue(Type type) {
    return switch (type.getSort()) {
      case Type.FLOAT -> callStatic("java/lang/Float", "floatToRawIntBits", "(F)I").op(I2L);
      case Type.DOUBLE -> callStatic("java/lang/Double", "doubleToRawLongBits", "(D)J");
      case Type.LONG, Type.ARRAY, Type.OBJECT -> this;
      default -> op(I2L);
    };
  }

  Code fromHookValue(Type type) {
    return switch (type.getSort()) {
      case Type.FLOAT -> op(L2I).callStatic("java/lang/Float", "intBitsToFloat", "(I)F");
      case Type.DOUBLE -> callStatic("java/lang/Double", "longBitsToDouble", "(J)D");
      case Type.LONG -> this;
      case Type.ARRAY, Type.OBJECT ->
          type.equals(OBJECT_TYPE)
              ? this
              : add(new TypeInsnNode(CHECKCAST, type.getInternalName()));
      default -> op(L2I);
    };
  }

  Code box(Type type) {
    if (isReference(type)) {
      return this;
    }
    String box = boxOf(type);
    return callStatic(box, "valueOf", "(" + type.getDescriptor() + ")L" + box + ";");
  }

  /** Converts the Object on the stack as a VarHandle call converts its result. */
  Code unbox(Type type) {
    if (type.getSort() == Type.VOID) {
      return op(POP);
    }
    if (!isReference(type)) {
      push(FieldRef.typeOf(type.getDescriptor()).ordinal()).hook("unbox", "(" + OBJECT + "I)J");
    }
    return fromHookValue(type);
  }

  private Code callStatic(String owner, String name, String descriptor) {
    return add(new MethodInsnNode(INVOKESTATIC, owner, name, descriptor, false));
  }

  private static String boxOf(Type type) {
    return switch (type.getSort()) {
      case Type.BOOLEAN -> "java/lang/Boolean";
      case Type.BYTE -> "java/lang/Byte";
      case Type.SHORT -> "java/lang/Short";
      case Type.CHAR -> "java/lang/Character";
      case Type.INT -> "java/lang/Integer";
      case Type.LONG -> "java/lang/Long";
      case Type.FLOAT -> "java/lang/Float";
      default -> "java/lang/Double";
    };
  }
}
