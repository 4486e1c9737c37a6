package dev.jmmcheck.internal.litmus;

import java.util.function.Consumer;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.InstructionAdapter;

/** What the generated classes have in common. */
final class ClassFile {
  static final String OBJECT = "java/lang/Object";

  private ClassFile() {}

  /**
   * Builds a class.
   *
   * @throws LitmusException the given one, if the class is beyond the JVM's limits
   */
  static byte[] build(
      String name, String[] interfaces, Consumer<ClassVisitor> members, LitmusException tooLarge) {
    try {
      // A dry run finds an oversized method before computing its frames can exhaust the heap.
      write(0, name, interfaces, members);
      return write(ClassWriter.COMPUTE_FRAMES, name, interfaces, members);
    } catch (MethodTooLargeException | ClassTooLargeException e) {
      tooLarge.initCause(e);
      throw tooLarge;
    }
  }

  private static byte[] write(
      int flags, String name, String[] interfaces, Consumer<ClassVisitor> members) {
    ClassWriter writer = new ClassWriter(flags);
    int access = Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL | Opcodes.ACC_SUPER;
    writer.visit(Opcodes.V1_8, access, name, null, OBJECT, interfaces);
    members.accept(writer);
    writer.visitEnd();
    return writer.toByteArray();
  }

  /** Adds a public void method, and its closing return. */
  static void method(
      ClassVisitor owner,
      int access,
      String name,
      String descriptor,
      Consumer<InstructionAdapter> body) {
    InstructionAdapter code =
        new InstructionAdapter(
            owner.visitMethod(Opcodes.ACC_PUBLIC | access, name, descriptor, null, null));
    code.visitCode();
    body.accept(code);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
    code.visitEnd();
  }

  static void constructor(
      ClassVisitor owner, String descriptor, Consumer<InstructionAdapter> body) {
    method(
        owner,
        0,
        "<init>",
        descriptor,
        code -> {
          code.visitVarInsn(Opcodes.ALOAD, 0);
          code.invokespecial(OBJECT, "<init>", "()V", false);
          body.accept(code);
        });
  }
}
