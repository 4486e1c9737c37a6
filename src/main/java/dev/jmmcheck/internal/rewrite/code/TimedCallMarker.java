package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Surrounds each timed wait that a user's class makes on the JDK with {@code GuardHooks}. The calls
 * of the code under test are marked too, since they may run inside a guard and are none.
 */
final class TimedCallMarker {
  private static final String TIME_UNIT = "java/util/concurrent/TimeUnit";
  private static final String DURATION = "Ljava/time/Duration;";
  private static final String DATE = "Ljava/util/Date;";
  private static final String SYSTEM_CALLS = Names.STAND_INS + "time/SystemCalls";
  private static final String UNTIL = "enterUntil";
  private static final String WAITS =
      "(await|get|poll|offer|try|exchange|invokeA|quietlyJoin|join|wait|park|timed|orTimeout|completeOnTimeout).*";

  private TimedCallMarker() {}

  /** Is called before the call itself is rewritten. */
  static void mark(MethodContext context, MethodInsnNode call) {
    String hook = context.origin == Origin.USER ? hookFor(call) : null;
    if (hook == null || !isOfJdk(context.classPath, call)) {
      return;
    }
    var start = new LabelNode();
    var end = new LabelNode();
    var handler = new LabelNode();
    var next = new LabelNode();
    context.before(call, enter(context, call, hook).add(start));
    // The handler stands here, so that the try blocks around the call also cover what it throws.
    context.after(
        call,
        context
            .code()
            .add(end)
            .add(hook("leave", "()V"))
            .add(new JumpInsnNode(GOTO, next))
            .add(handler)
            .add(hook("leave", "()V"))
            .op(ATHROW)
            .add(next));
    context.innermostBlocks.add(new TryCatchBlockNode(start, end, handler, null));
  }

  private static Code enter(MethodContext context, MethodInsnNode call, String hook) {
    List<Type> operands = new ArrayList<>(List.of(Type.getArgumentTypes(call.desc)));
    Type unit = Type.getObjectType(TIME_UNIT);
    if (call.owner.equals(TIME_UNIT)) {
      operands.add(0, unit);
    }
    Code code = context.code();
    int[] locals = code.spill(operands.toArray(new Type[0]));
    var descriptor = new StringBuilder("(");
    if (hook.equals(UNTIL)) {
      code.load(operands.get(0), locals[0]);
      code.add(new MethodInsnNode(INVOKESTATIC, SYSTEM_CALLS, "clockAt", "(" + DATE + ")J"));
      descriptor.append('J');
    }
    boolean hasLong = operands.contains(Type.LONG_TYPE);
    for (Type wanted : hasLong ? List.of(Type.LONG_TYPE, unit) : List.of(Type.getType(DURATION))) {
      int index = operands.lastIndexOf(wanted);
      if (index >= 0) {
        code.load(wanted, locals[index]);
        descriptor.append(wanted.getDescriptor());
      }
    }
    code.add(new LdcInsnNode(Type.getObjectType(context.owner.name))).push(context.site(call.name));
    code.add(hook(hook, descriptor + "Ljava/lang/Class;I)V"));
    for (int i = 0; i < locals.length; i++) {
      code.load(operands.get(i), locals[i]);
    }
    return code;
  }

  private static @Nullable String hookFor(MethodInsnNode call) {
    String hook = null;
    if (call.desc.contains("JL" + TIME_UNIT + ";)")
        || (call.name.equals("join") && call.desc.startsWith("(" + DURATION + ")"))
        || (call.name.startsWith("timed") && call.owner.equals(TIME_UNIT))) {
      hook = "enter";
    } else if (call.name.equals("awaitUntil") && call.desc.equals("(" + DATE + ")Z")) {
      hook = UNTIL;
    } else if (call.name.endsWith("Nanos") && call.desc.contains("J)")) {
      hook = "enterNanos";
    } else if ((call.name.equals("join") || call.name.equals("wait"))
        && (call.desc.equals("(J)V") || call.desc.equals("(JI)V"))) {
      hook = "enterMillis";
    }
    return hook != null && call.name.matches(WAITS) ? hook : null;
  }

  private static boolean isOfJdk(ClassPath classPath, MethodInsnNode call) {
    ClassInfo named = classPath.find(call.owner.startsWith("[") ? Names.OBJECT : call.owner);
    ClassInfo target = named == null ? null : named.resolveMethod(call.name + call.desc);
    if (target == null) {
      return false;
    }
    return target.rewritten
        ? Names.origin(target.name) != Origin.USER
        : target.name.equals(Names.OBJECT) || target.name.equals(TIME_UNIT);
  }

  private static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(INVOKESTATIC, Names.GUARD_HOOKS, name, descriptor);
  }
}
