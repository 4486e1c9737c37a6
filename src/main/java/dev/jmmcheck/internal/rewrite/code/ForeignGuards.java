package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT_TYPE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.ForeignTypes;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.rewrite.site.ForeignCall.Use;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** Surrounds a call into foreign code with hooks that see its receiver, arguments and result. */
final class ForeignGuards {
  private final MethodContext context;

  ForeignGuards(MethodContext context) {
    this.context = context;
  }

  void guard(MethodInsnNode instruction, ClassInfo target) {
    boolean isStatic = instruction.getOpcode() == INVOKESTATIC;
    boolean isVirtual = !isStatic && instruction.getOpcode() != INVOKESPECIAL;
    if (Names.isAssertionLibrary(target.name) && Names.mentionsSubstitute(instruction.desc)) {
      passSnapshots(instruction);
    }
    var call =
        new ForeignCall(target.name, instruction.name, instruction.desc, isStatic, isVirtual);
    String reason = Unmodelled.reason(call, target);
    if (reason != null) {
      String member = call.name().equals("<init>") ? "" : "." + call.name();
      context.refuse(instruction, target.binaryName() + member, reason);
    } else if (Unmodelled.isReflectiveAccess(call)) {
      guardReflection(instruction);
    } else if (!call.name().equals("getClass")) {
      boolean mutableReceiver =
          !isStatic
              && !call.name().equals("<init>")
              && (call.inspectsReceiver()
                  ? !ForeignTypes.isLeaf(target.name)
                  : !ForeignTypes.isImmutable(target.name));
      surround(instruction, call, mutableReceiver);
    }
  }

  void guardConcatenation(InvokeDynamicInsnNode instruction) {
    surround(
        instruction,
        new ForeignCall("java/lang/String", "concat", instruction.desc, true, false),
        false);
  }

  /** The JVM makes a record's methods, which compare or print each component out of sight. */
  void guardRecordMethod(InvokeDynamicInsnNode instruction) {
    Type[] types = Type.getArgumentTypes(instruction.desc);
    int site =
        context.site(
            new ForeignCall("java/lang/Record", instruction.name, instruction.desc, true, false));
    Code code = context.code();
    int[] locals = code.spill(types);
    for (int local : locals) {
      code.load(OBJECT_TYPE, local)
          .op(DUP)
          .push(site)
          .callHook("readComponents", "(" + OBJECT + "I)V");
    }
    context.before(instruction, code);
  }

  /** Whether reflection can be allowed depends on the member, which is known only when it runs. */
  private void guardReflection(MethodInsnNode call) {
    int site = context.site(call.name);
    Code before = context.code().showReceiver(call, site, "reflect");
    if (call.name.equals("get")) {
      int argument = before.spill(OBJECT_TYPE)[0];
      before.op(DUP).load(OBJECT_TYPE, argument);
      context.after(
          call,
          context.code().push(site).callHook("reflected", "(" + OBJECT + OBJECT + "I)" + OBJECT));
    }
    context.before(call, before);
  }

  /** An assertion library knows the JDK's own atomics and futures, so it gets one of those. */
  private void passSnapshots(MethodInsnNode call) {
    Type[] types = Type.getArgumentTypes(call.desc);
    Code code = context.code();
    int[] locals = code.spill(types);
    for (int i = 0; i < types.length; i++) {
      code.load(types[i], locals[i]);
      if (types[i].getSort() == Type.OBJECT && Names.mentionsSubstitute(types[i].getDescriptor())) {
        String original = Names.original(types[i].getInternalName());
        types[i] = Type.getObjectType(original.replace('.', '/'));
        code.push(context.site(original))
            .callHook("snapshot", "(" + OBJECT + "I)" + OBJECT)
            .fromHookValue(types[i]);
      }
    }
    context.before(call, code);
    call.desc = Type.getMethodDescriptor(Type.getReturnType(call.desc), types);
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
    if (hasReceiver && call.takesKey()) {
      before
          .load(OBJECT_TYPE, subject)
          .load(OBJECT_TYPE, locals[0])
          .push(site)
          .callHook("passKey", "(" + OBJECT + OBJECT + "I)V");
    }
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
    if (hasReceiver && call.mayLockReceiver()) {
      unlockOnThrow(instruction, subject, site);
    }
  }

  /** The handler stands beside the call, so that it throws on into the same try blocks. */
  private void unlockOnThrow(AbstractInsnNode call, int subject, int site) {
    var start = new LabelNode();
    var end = new LabelNode();
    var handler = new LabelNode();
    var done = new LabelNode();
    context.before(call, context.code().add(start));
    Code code = context.code().add(end).add(new JumpInsnNode(GOTO, done)).add(handler);
    code.load(OBJECT_TYPE, subject).push(site).callHook("threwFromForeign", "(" + OBJECT + "I)V");
    context.after(call, code.op(ATHROW).add(done));
    context.method.tryCatchBlocks.add(0, new TryCatchBlockNode(start, end, handler, null));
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
    } else if (call.takesLength()) {
      code.push(0).load(Type.INT_TYPE, locals[1]);
    } else {
      code.push(0).push(Integer.MAX_VALUE);
    }
    code.push(use == Use.WRITE ? 1 : 0).push(site).hook("passToForeign", "(" + OBJECT + "IIZI)V");
  }
}
