package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.classes.Cells;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.AccessApi;
import dev.jmmcheck.internal.rewrite.site.AccessNames;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Replaces calls that are accesses or fences by hooks: those of the cells, the simple atomics,
 * VarHandle and Unsafe. The site is then the caller's, so that it can be shown and overridden.
 */
final class AtomicCalls {
  private static final String VAR_HANDLE = "java/lang/invoke/VarHandle";

  private final MethodContext context;

  AtomicCalls(MethodContext context) {
    this.context = context;
  }

  /** The access that a call makes, or null if it makes none. */
  static @Nullable Access accessOf(MethodInsnNode call, ClassInfo target) {
    if (target.name.equals(VAR_HANDLE) || target.name.equals(Names.MEMORY + "Fence")) {
      return call.getOpcode() == INVOKESTATIC
          ? AccessNames.ofFence(call.name)
          : AccessNames.ofVarHandle(call.name);
    }
    if (call.owner.equals(Names.UNSAFE)) {
      boolean based = call.desc.startsWith("(" + OBJECT + "J");
      if (!based && !call.desc.startsWith("(J")) {
        return AccessNames.ofFence(call.name);
      }
      // An unaligned access may have one more argument, the order of its bytes, and is refused.
      Access access = AccessNames.ofUnsafe(call.name);
      int coordinates = based ? 2 : 1;
      return access != null
              && Type.getArgumentCount(call.desc) == coordinates + access.operandCount()
          ? access
          : null;
    }
    if (Cells.SIMPLE_ATOMICS.contains(target.name)) {
      boolean overridable =
          (target.methods.getOrDefault(call.name + call.desc, 0) & ACC_FINAL) == 0;
      return overridable ? null : AccessNames.ofAtomic(call.name);
    }
    return Cells.OF_LAYER.contains(target.name) ? AccessNames.ofVarHandle(call.name) : null;
  }

  void rewrite(MethodInsnNode call, ClassInfo target, Access named) {
    // The JDK's own algorithms are not what is being checked, and each failure costs executions.
    boolean insideJdk = context.origin != Origin.USER && !context.method.name.startsWith("weak");
    Access access = insideJdk ? named.strong() : named;
    Code code = context.code();
    if (access.kind() == EventKind.FENCE) {
      if (call.getOpcode() != INVOKESTATIC) {
        code.op(POP);
      }
      code.push(context.site(call.name, access, null, apiOf(call))).hook("fence", "(I)V");
    } else if (Cells.isCell(target.name)) {
      accessCell(code, call, access, Objects.requireNonNull(target.findField("value")));
    } else if (!accessByAddress(code, call, access)) {
      context.refuse(
          call,
          "VarHandle." + call.name,
          "its handle is not of a field or an element; use a handle of a field, an array or a view of bytes");
      return;
    }
    context.replace(call, code);
  }

  private void accessCell(Code code, MethodInsnNode call, Access access, FieldRef field) {
    Type stored = Type.getType(field.descriptor());
    String value = Code.hookType(stored);
    String suffix = Code.hookSuffix(stored);
    AccessApi api =
        Cells.OF_LAYER.contains(field.owner().name) ? AccessApi.LAYER : AccessApi.ATOMIC;
    int next = call.getNext().getOpcode();
    boolean dropped =
        access.update() != Update.NONE
            && !access.update().compares()
            && (next == POP || next == POP2);
    Access made =
        dropped ? Access.update(access.update(), access.mode(), Access.Answer.UNUSED) : access;
    int site = context.site(call.name, made, field, api);
    if (access.kind() == EventKind.WRITE) {
      code.toHookValue(stored).push(site).hook("putField" + suffix, "(" + OBJECT + value + "I)V");
    } else if (access.update() == Update.NONE) {
      code.push(site).hook("getField" + suffix, "(" + OBJECT + "I)" + value).fromHookValue(stored);
    } else {
      pushUpdateOperands(code, call, stored);
      String parameters = "(" + OBJECT + value + value + "I)";
      if (access.answer() == Access.Answer.SUCCESS) {
        code.push(site).hook("compareField" + suffix, parameters + "Z");
      } else {
        code.push(site).hook("updateField" + suffix, parameters + value).fromHookValue(stored);
      }
    }
  }

  /** Leaves the expected value and the operand on the stack, whichever the caller passed. */
  private static void pushUpdateOperands(Code code, MethodInsnNode call, Type stored) {
    Type[] types = Type.getArgumentTypes(call.desc);
    int[] locals = code.spill(types);
    if (types.length < 2) {
      code.pushNothing(stored);
    }
    if (types.length == 0) {
      code.push(call.name.contains("ecrement") ? -1 : 1).op(I2L);
    }
    for (int i = 0; i < types.length; i++) {
      code.load(types[i], locals[i]).toHookValue(stored);
    }
  }

  /** The variable's type is known only when the call runs, so its operands travel boxed. */
  private boolean accessByAddress(Code code, MethodInsnNode call, Access access) {
    Type[] types = Type.getArgumentTypes(call.desc);
    int coordinates = types.length - access.operandCount();
    boolean unsafe = !call.owner.equals(VAR_HANDLE);
    if (!unsafe
        && (coordinates < 0
            || coordinates > 2
            || (coordinates > 0 && !Code.isReference(types[0])))) {
      return false;
    }
    int[] locals = code.spill(types);
    if (!unsafe && context.origin == Origin.USER) {
      code.op(DUP)
          .push(VarHandle.AccessMode.valueFromMethodName(call.name).ordinal())
          .add(new LdcInsnNode(Type.getMethodType(call.desc)))
          .callHook("checkHandleCall", "(L" + VAR_HANDLE + ";ILjava/lang/invoke/MethodType;)V");
    }
    // An address alone is an offset from no base.
    int first = unsafe ? coordinates - 2 : 0;
    for (int i = first; i < first + 2; i++) {
      pushBoxed(code, types, locals, i < coordinates ? i : -1);
    }
    pushBoxed(code, types, locals, access.operandCount() == 2 ? coordinates : -1);
    pushBoxed(code, types, locals, access.operandCount() > 0 ? types.length - 1 : -1);
    if (unsafe) {
      String descriptor = access.operandCount() > 0 ? last(types) : resultOf(call);
      code.push(FieldRef.typeOf(descriptor).ordinal());
    } else {
      code.push(coordinates);
    }
    code.push(context.site(call.name, access, null, apiOf(call)))
        .hook(unsafe ? "viaUnsafe" : "viaHandle", "(" + OBJECT.repeat(5) + "II)" + OBJECT)
        .unbox(Type.getReturnType(call.desc));
    return true;
  }

  /** Of a call that is not on a cell. */
  private static AccessApi apiOf(MethodInsnNode call) {
    if (call.owner.startsWith(Names.MEMORY)) {
      return AccessApi.LAYER;
    }
    return call.owner.equals(Names.UNSAFE) ? AccessApi.UNSAFE : AccessApi.VAR_HANDLE;
  }

  private static void pushBoxed(Code code, Type[] types, int[] locals, int argument) {
    if (argument < 0) {
      code.op(ACONST_NULL);
    } else {
      code.load(types[argument], locals[argument]).box(types[argument]);
    }
  }

  private static String last(Type[] types) {
    return types[types.length - 1].getDescriptor();
  }

  private static String resultOf(MethodInsnNode call) {
    return Type.getReturnType(call.desc).getDescriptor();
  }
}
