package dev.jmmcheck.internal.demo;

import dev.jmmcheck.Outcomes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Serves a lesson's class files, changed so that a search can list every outcome instead of
 * stopping at the first bad one. A failed assertion adds {@link #FAILS} to the outcome and goes on.
 */
final class ObservedClasses extends ClassLoader {
  static final String FAILS = "<fails>";
  static final String STILL_WAITING = "<still waiting>";

  private final boolean cutsLoops;

  /**
   * Changes the classes of the unnamed package, which is where lessons are.
   *
   * @param cutsLoops whether a thread that would go round a loop records {@link #STILL_WAITING} and
   *     returns. If the loops only wait, the other executions are just those that end.
   */
  ObservedClasses(ClassLoader lessons, boolean cutsLoops) {
    super(lessons);
    this.cutsLoops = cutsLoops;
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    InputStream original = super.getResourceAsStream(name);
    if (original == null || name.contains("/") || !name.endsWith(".class")) {
      return original;
    }
    try (original) {
      var writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      var observer =
          new ClassVisitor(Opcodes.ASM9, writer) {
            @Override
            public MethodVisitor visitMethod(
                int access,
                String method,
                String descriptor,
                @Nullable String signature,
                String @Nullable [] exceptions) {
              return new Observer(
                  super.visitMethod(access, method, descriptor, signature, exceptions), cutsLoops);
            }
          };
      new ClassReader(original).accept(observer, 0);
      return new ByteArrayInputStream(writer.toByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Observer extends MethodVisitor {
    private final boolean cutsLoops;
    private final Set<Label> passed = new HashSet<>();
    private boolean atAssertion;
    private @Nullable Label afterAssertion;

    Observer(MethodVisitor next, boolean cutsLoops) {
      super(Opcodes.ASM9, next);
      this.cutsLoops = cutsLoops;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      atAssertion = opcode == Opcodes.GETSTATIC && name.equals("$assertionsDisabled");
      super.visitFieldInsn(opcode, owner, name, descriptor);
    }

    @Override
    public void visitInsn(int opcode) {
      if (opcode == Opcodes.ATHROW && afterAssertion != null) {
        super.visitInsn(Opcodes.POP);
        record(FAILS);
        super.visitJumpInsn(Opcodes.GOTO, afterAssertion);
        afterAssertion = null;
      } else {
        super.visitInsn(opcode);
      }
    }

    @Override
    public void visitLabel(Label label) {
      passed.add(label);
      super.visitLabel(label);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
      if (atAssertion) {
        atAssertion = false;
        afterAssertion = target;
      }
      if (cutsLoops && opcode == Opcodes.GOTO && passed.contains(target)) {
        record(STILL_WAITING);
        super.visitInsn(Opcodes.RETURN);
      } else {
        super.visitJumpInsn(opcode, target);
      }
    }

    private void record(String word) {
      super.visitInsn(Opcodes.ICONST_1);
      super.visitTypeInsn(Opcodes.ANEWARRAY, Type.getInternalName(Object.class));
      super.visitInsn(Opcodes.DUP);
      super.visitInsn(Opcodes.ICONST_0);
      super.visitLdcInsn(word);
      super.visitInsn(Opcodes.AASTORE);
      super.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          Type.getInternalName(Outcomes.class),
          "record",
          "([Ljava/lang/Object;)V",
          false);
    }
  }
}
