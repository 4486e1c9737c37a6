package dev.jmmcheck.internal.rewrite;

import static dev.jmmcheck.internal.rewrite.Code.OBJECT;
import static dev.jmmcheck.internal.rewrite.Code.OBJECT_TYPE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.jmmcheck.internal.rewrite.ForeignCall.Use;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Surrounds a call into foreign code with hooks that see its receiver, arguments and result. */
final class ForeignGuards {
  private final MethodContext context;

  ForeignGuards(MethodContext context) {
    this.context = context;
  }

  void guard(MethodInsnNode instruction, ClassInfo target) {
    boolean isStatic = instruction.getOpcode() == INVOKESTATIC;
    var call = new ForeignCall(target.name, instruction.name, instruction.desc, isStatic);
    String reason = Unmodelled.reason(call, target);
    if (reason != null) {
      String member = call.name().equals("<init>") ? "" : "." + call.name();
      context.refuse(instruction, target.binaryName() + member, reason);
    } else if (!call.name().equals("getClass")) {
      boolean mutableReceiver =
          !isStatic && !call.name().equals("<init>") && !ForeignTypes.isImmutable(target.name);
      surround(instruction, call, mutableReceiver);
    }
  }

  void guardConcatenation(InvokeDynamicInsnNode instruction) {
    surround(
        instruction, new ForeignCall("java/lang/String", "concat", instruction.desc, true), false);
  }

  private void surround(AbstractInsnNode instruction, ForeignCall call, boolean hasReceiver) {
    Type[] types = Type.getArgumentTypes(call.descriptor());
    Type result = Type.getReturnType(call.descriptor());
    boolean mutableResult =
        Code.isReference(result) && !ForeignTypes.isImmutable(result.getInternalName());
    boolean needed =
        hasReceiver
            || call.outsideUse() != Use.IGNORE
            || (mutableResult && call.returnsNewObject());
    for (int i = 0; i < types.length; i++) {
      needed |= call.useOf(i, types[i]) != Use.IGNORE;
    }
    if (!needed) {
      return;
    }
    int site = context.site(call);
    Code before = context.code();
    int[] locals = before.spill(types);
    before.op(hasReceiver ? DUP : ACONST_NULL);
    if (!hasReceiver && call.isStatic() && call.returnsView() && types.length > 0) {
      before.spill(OBJECT_TYPE);
      before.load(types[0], locals[0]).box(types[0]);
    }
    int subject = before.op(DUP).spill(OBJECT_TYPE)[0];
    before.push(site).hook("enterForeign", "(" + OBJECT + "I)J");
    int token = before.spill(Type.LONG_TYPE)[0];
    for (int i = 0; i < types.length; i++) {
      showArgument(before, call, types, locals, i, site);
    }
    for (int i = 0; i < types.length; i++) {
      before.load(types[i], locals[i]);
    }
    context.before(instruction, before);
    Code after = context.code().op(mutableResult ? DUP : ACONST_NULL);
    after.load(OBJECT_TYPE, subject).load(Type.LONG_TYPE, token).push(site);
    context.after(instruction, after.hook("leaveForeign", "(" + OBJECT + OBJECT + "JI)V"));
  }

  private static void showArgument(
      Code code, ForeignCall call, Type[] types, int[] locals, int index, int site) {
    Use use = call.useOf(index, types[index]);
    if (use == Use.IGNORE) {
      return;
    }
    code.load(types[index], locals[index]);
    if (call.takesRange(types, index)) {
      code.load(Type.INT_TYPE, locals[index + 1]).load(Type.INT_TYPE, locals[index + 2]);
    } else {
      code.push(0).push(Integer.MAX_VALUE);
    }
    code.push(use == Use.WRITE ? 1 : 0).push(site).hook("passToForeign", "(" + OBJECT + "IIZI)V");
  }
}
