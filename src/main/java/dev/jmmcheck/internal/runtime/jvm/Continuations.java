package dev.jmmcheck.internal.runtime.jvm;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.NEW;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodVisitor;

/** The continuations that virtual threads are built on, in JDK 21 and later. */
abstract class Continuations {
  /** Null where the JVM has none, or does not let them be reached. */
  static final @Nullable Continuations JVM = connect();

  private static final String CONTINUATION = "jdk/internal/vm/Continuation";
  private static final String SCOPE = "jdk/internal/vm/ContinuationScope";

  abstract Object newScope();

  abstract Object create(Object scope, Runnable body);

  /** Runs a continuation until it ends or suspends itself. */
  abstract void resume(Object continuation);

  /** Throws IllegalStateException if a native frame or a held monitor pins the stack. */
  abstract boolean suspend(Object scope);

  private static @Nullable Continuations connect() {
    if (Runtime.version().feature() < 21) {
      return null;
    }
    try {
      Continuations found =
          Internals.implement(Continuations.class, "jdk.internal.vm", Continuations::write);
      Object scope = found.newScope();
      found.resume(found.create(scope, () -> found.suspend(scope)));
      return found;
    } catch (ReflectiveOperationException | LinkageError | UnsupportedOperationException e) {
      // Threads do the same job, more slowly.
      return null;
    }
  }

  private static void write(Method method, MethodVisitor code) {
    switch (method.getName()) {
      case "newScope" -> {
        code.visitTypeInsn(NEW, SCOPE);
        code.visitInsn(DUP);
        code.visitLdcInsn("jmmcheck");
        code.visitMethodInsn(INVOKESPECIAL, SCOPE, "<init>", "(Ljava/lang/String;)V", false);
      }
      case "create" -> {
        code.visitTypeInsn(NEW, CONTINUATION);
        code.visitInsn(DUP);
        loadFirstAs(SCOPE, code);
        code.visitVarInsn(ALOAD, 2);
        String descriptor = "(L" + SCOPE + ";Ljava/lang/Runnable;)V";
        code.visitMethodInsn(INVOKESPECIAL, CONTINUATION, "<init>", descriptor, false);
      }
      case "resume" -> {
        loadFirstAs(CONTINUATION, code);
        code.visitMethodInsn(INVOKEVIRTUAL, CONTINUATION, "run", "()V", false);
      }
      default -> {
        loadFirstAs(SCOPE, code);
        code.visitMethodInsn(INVOKESTATIC, CONTINUATION, "yield", "(L" + SCOPE + ";)Z", false);
      }
    }
  }

  private static void loadFirstAs(String type, MethodVisitor code) {
    code.visitVarInsn(ALOAD, 1);
    code.visitTypeInsn(CHECKCAST, type);
  }
}
