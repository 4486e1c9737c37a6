package dev.jmmcheck.internal.runtime.jvm;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Reaches the JDK's internal classes with no JVM flag. They cannot be compiled against, so an
 * abstract class declares what is needed and its one subclass is made when first used.
 */
public final class Internals {
  private static volatile @Nullable Lookup trusted;

  /** Writes the body of one abstract method, short of its return instruction. */
  interface Bodies {
    void write(Method method, MethodVisitor code);
  }

  private Internals() {}

  /** Makes the subclass, which may use the given package of {@code java.base}. */
  static <T> T implement(Class<T> base, String internalPackage, Bodies bodies)
      throws ReflectiveOperationException {
    export(internalPackage);
    String superName = Type.getInternalName(base);
    var writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(V17, ACC_FINAL, superName + "$OnThisJvm", null, superName, null);
    MethodVisitor constructor = writer.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(ALOAD, 0);
    constructor.visitMethodInsn(INVOKESPECIAL, superName, "<init>", "()V", false);
    constructor.visitInsn(RETURN);
    constructor.visitMaxs(0, 0);
    for (Method method : base.getDeclaredMethods()) {
      if (Modifier.isAbstract(method.getModifiers())) {
        String descriptor = Type.getMethodDescriptor(method);
        MethodVisitor code =
            writer.visitMethod(ACC_PUBLIC, method.getName(), descriptor, null, null);
        bodies.write(method, code);
        code.visitInsn(Type.getReturnType(method).getOpcode(IRETURN));
        code.visitMaxs(0, 0);
      }
    }
    Class<?> subclass = MethodHandles.lookup().defineClass(writer.toByteArray());
    return base.cast(subclass.getConstructor().newInstance());
  }

  static void loadArguments(Method method, MethodVisitor code) {
    int local = 1;
    for (Type type : Type.getArgumentTypes(method)) {
      code.visitVarInsn(type.getOpcode(ILOAD), local);
      local += type.getSize();
    }
  }

  static void export(String internalPackage) throws ReflectiveOperationException {
    Module base = Object.class.getModule();
    Module ours = Internals.class.getModule();
    if (base.isExported(internalPackage, ours)) {
      return;
    }
    var type = MethodType.methodType(void.class, String.class, Module.class);
    try {
      trustedLookup()
          .findVirtual(Module.class, "implAddExports", type)
          .invokeExact(base, internalPackage, ours);
    } catch (Throwable e) {
      throw new ReflectiveOperationException(e);
    }
  }

  /** A lookup that no access check stops. */
  public static Lookup trustedLookup() throws ReflectiveOperationException {
    Lookup known = trusted;
    if (known == null) {
      known = makeTrustedLookup();
      trusted = known;
    }
    return known;
  }

  /** Does what {@code setAccessible} does, whatever the module. */
  public static <T extends AccessibleObject> T opened(T member) {
    RawMemory.JVM.putByte(
        member, RawMemory.JVM.objectFieldOffset(AccessibleObject.class, "override"), (byte) 1);
    return member;
  }

  /** The serialization factory in {@code jdk.unsupported} may call any constructor. */
  private static Lookup makeTrustedLookup() throws ReflectiveOperationException {
    Class<?> factoryClass = Class.forName("sun.reflect.ReflectionFactory");
    Object factory = factoryClass.getMethod("getReflectionFactory").invoke(null);
    Constructor<?> hidden =
        Lookup.class.getDeclaredConstructor(Class.class, Class.class, int.class);
    var callable =
        (Constructor<?>)
            factoryClass
                .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
                .invoke(factory, Lookup.class, hidden);
    int everyAccess = -1;
    return (Lookup) callable.newInstance(Object.class, null, everyAccess);
  }
}
