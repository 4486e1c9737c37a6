package dev.jmmcheck.internal.jpf.desugar;

import dev.jmmcheck.internal.rewrite.desugar.Concatenation;
import dev.jmmcheck.internal.rewrite.desugar.RecordMethods;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.RecordComponentVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.TypePath;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.ClassNode;

/**
 * Turns each {@code invokedynamic} into a call to a helper class, because JPF neither boxes for a
 * method reference nor survives a record's {@code equals}. It also drops annotations, through which
 * a class could change JPF's settings. JPF checks neither access rights nor stack map frames.
 */
public final class Desugaring extends ClassVisitor {
  /** Stands between a class's name and the number of one of its helpers. */
  public static final String HELPER = "$$Desugared$";

  private final Map<String, byte[]> classes = new HashMap<>();
  private final PrivateMethods privateMethods;
  private String owner = "";
  private @Nullable String sourceFile;

  private Desugaring(ClassWriter writer, PrivateMethods privateMethods) {
    super(Opcodes.ASM9, writer);
    this.privateMethods = privateMethods;
  }

  /**
   * The class and its helpers, by binary name.
   *
   * @param classFiles gives the other classes of its nest
   * @param inScenario whether it is the scenario's own, so that its loops may wait for other
   *     threads, and it and its helpers each need a class initialiser
   */
  public static Map<String, byte[]> of(
      byte[] classFile, Function<String, byte @Nullable []> classFiles, boolean inScenario) {
    var type = new ClassNode();
    new ClassReader(classFile).accept(type, ClassReader.SKIP_FRAMES);
    ArrayComparisons.replaceIn(type);
    if (inScenario) {
      type.methods.forEach(method -> LoopMarks.insert(type.name, method));
    }
    var writer = new ClassWriter(0);
    var desugaring = new Desugaring(writer, new PrivateMethods(type, classFiles));
    type.accept(desugaring);
    desugaring.classes.put(desugaring.owner.replace('/', '.'), writer.toByteArray());
    if (inScenario) {
      desugaring.classes.replaceAll((name, desugared) -> withInitialiser(desugared));
    }
    return desugaring.classes;
  }

  private static byte[] withInitialiser(byte[] classFile) {
    var type = new ClassNode();
    new ClassReader(classFile).accept(type, 0);
    if (type.methods.stream().anyMatch(method -> method.name.equals("<clinit>"))) {
      return classFile;
    }
    type.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null).visitInsn(Opcodes.RETURN);
    var writer = new ClassWriter(0);
    type.accept(writer);
    return writer.toByteArray();
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    owner = name;
    super.visit(Opcodes.V17, access, name, signature, parent, interfaces);
  }

  @Override
  public void visitSource(String source, String debug) {
    sourceFile = source;
    super.visitSource(source, null);
  }

  @Override
  public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
    return null;
  }

  @Override
  public @Nullable AnnotationVisitor visitTypeAnnotation(
      int reference, TypePath path, String descriptor, boolean visible) {
    return null;
  }

  @Override
  public @Nullable RecordComponentVisitor visitRecordComponent(
      String name, String descriptor, String signature) {
    super.visitRecordComponent(name, descriptor, signature);
    return null;
  }

  @Override
  public @Nullable FieldVisitor visitField(
      int access, String name, String descriptor, String signature, Object value) {
    super.visitField(access, name, descriptor, signature, value);
    return null;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return new Body(super.visitMethod(access, name, descriptor, signature, exceptions));
  }

  private final class Body extends WithoutAnnotations {
    private int line;

    Body(MethodVisitor next) {
      super(next);
    }

    @Override
    public void visitLineNumber(int number, Label start) {
      line = number;
      super.visitLineNumber(number, start);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String type, String name, String descriptor, boolean isInterface) {
      if (type.equals("java/lang/Thread") && (name.equals("onSpinWait") || name.equals("yield"))) {
        // Hints to the scheduler mean nothing to the model, and JPF lacks the first.
        super.visitInsn(Opcodes.NOP);
      } else {
        int exact = privateMethods.opcodeFor(opcode, type, name, descriptor);
        super.visitMethodInsn(exact, type, name, descriptor, isInterface);
      }
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... constants) {
      var helper = new Helper(owner + HELPER + classes.size(), sourceFile, line, Body::new);
      var call = new Method("call", descriptor);
      switch (bootstrap.getOwner()) {
        case "java/lang/invoke/LambdaMetafactory" -> Lambdas.write(helper, call, name, constants);
        case "java/lang/invoke/StringConcatFactory" ->
            Concatenation.write(helper.beginWithStatic(call), constants);
        case "java/lang/runtime/ObjectMethods" ->
            RecordMethods.write(helper.beginWithStatic(call), name, constants);
        default -> writeLinkageError(helper, call, bootstrap);
      }
      classes.put(helper.type().getClassName(), helper.toByteArray());
      super.visitMethodInsn(
          Opcodes.INVOKESTATIC, helper.type().getInternalName(), call.getName(), descriptor, false);
    }
  }

  /** Calls what the class does not have, which the extension refuses if it is ever reached. */
  private static void writeLinkageError(Helper helper, Method call, Handle bootstrap) {
    helper.begin();
    GeneratorAdapter code = helper.method(Opcodes.ACC_STATIC, call);
    String missing = "invokedynamic through " + bootstrap.getName();
    code.invokeStatic(helper.type(), new Method(missing, Type.VOID_TYPE, new Type[0]));
    code.throwException(Type.getType(LinkageError.class), missing);
    code.endMethod();
  }
}
