package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.F_NEW;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import java.lang.reflect.InvocationTargetException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Writes the code of two kinds of method that have no class file and only pass a call on: that of a
 * lambda's class, and {@code Method.invoke} for one target.
 */
final class Forwarders {
  private static final Type OBJECT = Type.getType(Object.class);
  private static final List<String> WRAPPERS =
      List.of("", "Boolean", "Character", "Byte", "Short", "Integer", "Float", "Long", "Double");

  private final MethodNode method;
  private final GeneratorAdapter code;
  private final MethodRef target;
  private final int targetAccess;

  private Forwarders(MethodRef forwarder, MethodRef target, int targetAccess) {
    method = new MethodNode(0, forwarder.name(), forwarder.descriptor(), null, null);
    code = new GeneratorAdapter(method, 0, method.name, method.desc);
    this.target = target;
    this.targetAccess = targetAccess;
    method.maxLocals = Type.getArgumentsAndReturnSizes(method.desc) >> 2;
    method.maxStack = (Type.getArgumentsAndReturnSizes(target.descriptor()) >> 2) + 4;
  }

  /** Returns null unless the code would do exactly what the real method does. */
  static @Nullable MethodNode write(MethodRef forwarder, MethodRef target, ClassCode classes) {
    if (target.isConstructor() || !classes.canBeCopied(target)) {
      return null;
    }
    int access = classes.accessOf(target.owner(), target.name(), target.descriptor());
    var writer = new Forwarders(forwarder, target, access);
    if (forwarder.isReflective()) {
      writer.writeInvoke();
      return writer.method;
    }
    return writer.writeLambda(forwarder.owner(), classes) ? writer.method : null;
  }

  /** The guard has checked the receiver and the arguments, and the call always goes to a copy. */
  private void writeInvoke() {
    Type[] parameters = Type.getArgumentTypes(target.descriptor());
    Type result = Type.getReturnType(target.descriptor());
    var start = new Label();
    var end = new Label();
    code.visitTryCatchBlock(start, end, end, null);
    if (!isTargetStatic()) {
      code.loadArg(0);
    }
    for (int i = 0; i < parameters.length; i++) {
      code.loadArg(1);
      code.push(i);
      code.arrayLoad(OBJECT);
      code.unbox(parameters[i]);
    }
    code.mark(start);
    callTarget();
    code.valueOf(result);
    code.returnValue();
    code.mark(end);
    method.visitFrame(F_NEW, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
    Type wrapper = Type.getType(InvocationTargetException.class);
    code.newInstance(wrapper);
    code.dupX1();
    code.swap();
    code.visitMethodInsn(
        INVOKESPECIAL, wrapper.getInternalName(), "<init>", "(Ljava/lang/Throwable;)V", false);
    code.throwException();
  }

  private boolean writeLambda(Class<?> lambda, ClassCode classes) {
    Set<List<Type>> shapes = shapesOfLambdas(classes);
    // Only a target that cannot be overridden is surely the method that the lambda names.
    if (shapes.size() != 1
        || (targetAccess & (ACC_PRIVATE | ACC_STATIC)) == 0
        || !lambda.getName().startsWith(target.owner().getName() + "$$Lambda")) {
      return false;
    }
    List<Type> shape = shapes.iterator().next();
    Type[] captured = shape.get(0).getArgumentTypes();
    Type[] declared = shape.get(1).getArgumentTypes();
    Type[] given = Type.getArgumentTypes(method.desc);
    Type[] wanted =
        Type.getArgumentTypes(
            isTargetStatic()
                ? target.descriptor()
                : "(" + Type.getDescriptor(target.owner()) + target.descriptor().substring(1));
    if (lambda.getDeclaredFields().length != captured.length
        || given.length != declared.length
        || (captured.length == 0 && !isTargetStatic())) {
      return false;
    }
    for (int i = 0; i < captured.length; i++) {
      // A lambda's class is hidden, so no instruction can name its fields.
      code.loadThis();
      Type read = RawFields.get(code, lambda, "arg$" + (i + 1), captured[i]);
      convert(read, classes.checkedType(captured[i], target.owner()));
    }
    for (int i = 0; i < given.length; i++) {
      code.loadArg(i);
      if (!convert(given[i], declared[i]) || !convert(declared[i], wanted[captured.length + i])) {
        return false;
      }
    }
    callTarget();
    Type result = Type.getReturnType(method.desc);
    boolean fits =
        result.getSort() == Type.VOID || convert(Type.getReturnType(target.descriptor()), result);
    code.returnValue();
    return fits;
  }

  /** For each lambda of the target: the type of its factory, and that of its method as declared. */
  private Set<List<Type>> shapesOfLambdas(ClassCode classes) {
    Set<List<Type>> shapes = new HashSet<>();
    int flags = ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES;
    for (MethodNode maker : classes.parse(target.owner(), flags).methods) {
      for (AbstractInsnNode instruction : maker.instructions) {
        if (instruction instanceof InvokeDynamicInsnNode call
            && call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
            && call.bsmArgs[1] instanceof Handle named
            && (named.getName() + named.getDesc()).equals(target.signature())) {
          shapes.add(List.of(Type.getMethodType(call.desc), (Type) call.bsmArgs[2]));
        }
      }
    }
    return shapes;
  }

  /** Casts, boxes or unboxes, and says whether that is enough. */
  private boolean convert(Type from, Type to) {
    if (from.equals(to)) {
      return true;
    } else if (isReference(from) && isReference(to)) {
      code.checkCast(to);
      return true;
    } else if (isReference(from) && from.equals(wrapperOf(to))) {
      code.unbox(to);
      return true;
    } else if (!isReference(from) && (to.equals(OBJECT) || to.equals(wrapperOf(from)))) {
      code.valueOf(from);
      return true;
    }
    return false;
  }

  private void callTarget() {
    boolean inInterface = target.owner().isInterface();
    code.visitMethodInsn(
        isTargetStatic() ? INVOKESTATIC : inInterface ? INVOKEINTERFACE : INVOKEVIRTUAL,
        Type.getInternalName(target.owner()),
        target.name(),
        target.descriptor(),
        inInterface);
  }

  private boolean isTargetStatic() {
    return (targetAccess & ACC_STATIC) != 0;
  }

  private static Type wrapperOf(Type primitive) {
    return Type.getObjectType("java/lang/" + WRAPPERS.get(primitive.getSort()));
  }

  static boolean isReference(Type type) {
    return type.getSort() >= Type.ARRAY;
  }
}
