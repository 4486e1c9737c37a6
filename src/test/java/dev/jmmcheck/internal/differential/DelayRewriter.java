package dev.jmmcheck.internal.differential;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Makes a class call {@link RealRun} between its steps, and give it the records. */
final class DelayRewriter extends MethodVisitor {
  private static final String RUN = Type.getInternalName(RealRun.class);

  private final boolean delays;

  private DelayRewriter(MethodVisitor next, boolean delays) {
    super(Opcodes.ASM9, next);
    this.delays = delays;
  }

  static byte[] rewrite(byte[] classFile) {
    var reader = new ClassReader(classFile);
    var writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    boolean outer = reader.getClassName().equals(Source.CLASS);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            return new DelayRewriter(
                super.visitMethod(access, name, descriptor, signature, thrown),
                !(outer && name.matches("<clinit>|see|run")));
          }
        },
        0);
    return writer.toByteArray();
  }

  @Override
  public void visitCode() {
    super.visitCode();
    delay();
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode == Opcodes.MONITORENTER) {
      delay();
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    if (descriptor.length() == 1) {
      delay();
    }
    super.visitFieldInsn(opcode, owner, name, descriptor);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    if (owner.equals("dev/jmmcheck/Outcomes")) {
      callRun("record", "([Ljava/lang/Object;Ljava/lang/Class;)V");
      return;
    }
    if (!name.matches("valueOf|\\w+Value|see|run|<init>") || owner.startsWith("java/util/")) {
      delay();
    }
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
  }

  private void delay() {
    if (delays) {
      callRun("delay", "(Ljava/lang/Class;)V");
    }
  }

  /** The class's loader is the run that it belongs to. */
  private void callRun(String method, String descriptor) {
    super.visitLdcInsn(Type.getObjectType(Source.CLASS));
    super.visitMethodInsn(Opcodes.INVOKESTATIC, RUN, method, descriptor, false);
  }
}
