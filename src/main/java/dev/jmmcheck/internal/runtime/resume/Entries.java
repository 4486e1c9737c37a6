package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import dev.jmmcheck.internal.runtime.jvm.Stacks;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The ways into the copies for one program: the root of a stack, and the two calls by which the
 * engine runs a program's code. For each of the two there is a copy that chooses among the
 * program's methods, and a static method here that the engine's copies call in its place.
 */
final class Entries {
  static final MethodRef RUN = new MethodRef(Entries.class, "run", "()V");
  static final MethodRef INVOKE =
      new MethodRef(
          Entries.class, "invoke", "(Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;");
  static final List<MethodRef> ALL = List.of(RUN, INVOKE);

  final Copies engine;
  final MethodHandle root;
  private final MethodHandle run;
  private final MethodHandle invoke;

  Entries(Copies engine, Copies program) {
    this.engine = engine;
    root =
        engine.handleOf(
            SwitchingCalls.ROOT,
            MethodType.methodType(Stacks.Stack.class, Stacks.Body.class, SavedStack.class));
    run = program.handleOf(RUN, MethodType.methodType(void.class, Object.class, SavedStack.class));
    invoke =
        program.handleOf(
            INVOKE,
            MethodType.methodType(
                Object.class, Object.class, Object.class, Object[].class, SavedStack.class));
  }

  static void run(Object task, SavedStack stack) throws Throwable {
    Objects.requireNonNull(stack.entries).run.invokeExact(task, stack);
  }

  static @Nullable Object invoke(Object method, Object receiver, Object[] values, SavedStack stack)
      throws Throwable {
    return (Object)
        Objects.requireNonNull(stack.entries).invoke.invokeExact(method, receiver, values, stack);
  }

  /** The entry through which the engine calls this method, if there is one. */
  static @Nullable MethodRef leadingTo(MethodRef callee) {
    boolean runs =
        callee.signature().equals(RUN.signature())
            && Runnable.class.isAssignableFrom(callee.owner());
    return runs ? RUN : callee.isReflective() ? INVOKE : null;
  }

  /** Whether an entry stands for this call, which has its name and descriptor. */
  static boolean standsFor(MethodRef entry, MethodInsnNode call) {
    return call.owner.equals(receiverOf(entry).getInternalName());
  }

  /** The code of an entry, which only makes its call. */
  static MethodNode write(MethodRef entry) {
    var method = new MethodNode(0, entry.name(), entry.descriptor(), null, null);
    var code = new GeneratorAdapter(method, 0, method.name, method.desc);
    Type receiver = receiverOf(entry);
    boolean runs = entry.equals(RUN);
    code.loadThis();
    if (!runs) {
      code.checkCast(receiver);
    }
    code.loadArgs();
    int opcode = runs ? INVOKEINTERFACE : INVOKEVIRTUAL;
    code.visitMethodInsn(opcode, receiver.getInternalName(), method.name, method.desc, runs);
    code.returnValue();
    method.maxLocals = Type.getArgumentsAndReturnSizes(method.desc) >> 2;
    method.maxStack = method.maxLocals;
    return method;
  }

  private static Type receiverOf(MethodRef entry) {
    return Type.getType(entry.equals(RUN) ? Runnable.class : Method.class);
  }
}
