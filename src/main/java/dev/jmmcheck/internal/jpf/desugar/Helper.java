package dev.jmmcheck.internal.jpf.desugar;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** A class being written for one call site. All its code has the line of that site. */
final class Helper {
  static final Type OBJECT = Type.getType(Object.class);

  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
  private final Type type;
  private final @Nullable String sourceFile;
  private final int line;
  private final UnaryOperator<MethodVisitor> desugared;

  Helper(
      String internalName,
      @Nullable String sourceFile,
      int line,
      UnaryOperator<MethodVisitor> desugared) {
    this.desugared = desugared;
    this.type = Type.getObjectType(internalName);
    this.sourceFile = sourceFile;
    this.line = line;
  }

  Type type() {
    return type;
  }

  void begin(String... interfaces) {
    // A version that has no stack map frames.
    writer.visit(
        Opcodes.V1_5,
        Opcodes.ACC_PUBLIC | Opcodes.ACC_SYNTHETIC,
        type.getInternalName(),
        null,
        OBJECT.getInternalName(),
        interfaces);
    writer.visitSource(sourceFile, null);
  }

  void finalField(int access, String name, Type fieldType) {
    writer.visitField(access | Opcodes.ACC_FINAL, name, fieldType.getDescriptor(), null, null);
  }

  GeneratorAdapter method(int access, Method method) {
    int flags = access | Opcodes.ACC_PUBLIC;
    MethodVisitor body =
        writer.visitMethod(flags, method.getName(), method.getDescriptor(), null, null);
    var code = new GeneratorAdapter(flags, method, desugared.apply(body));
    code.visitLineNumber(line, code.mark());
    return code;
  }

  byte[] toByteArray() {
    return writer.toByteArray();
  }

  /** Begins a class that has just this static method. */
  GeneratorAdapter beginWithStatic(Method method) {
    begin();
    return method(Opcodes.ACC_STATIC, method);
  }
}
