package dev.jmmcheck.internal.runtime.interpreter;

import dev.jmmcheck.internal.runtime.jvm.Internals;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodNode;

/**
 * A method or constructor of a class that is not rewritten. All checks share the one instance.
 * Arguments travel boxed in an array, with the receiver first.
 */
public final class ForeignMethod {
  public final Class<?> owner;
  public final String name;
  public final String descriptor;
  private final int access;
  private @Nullable MethodNode code;
  private boolean parsed;
  private volatile @Nullable Executable reflected;

  ForeignMethod(Class<?> owner, String name, String descriptor, int access) {
    this.owner = owner;
    this.name = name;
    this.descriptor = descriptor;
    this.access = access;
  }

  /** The class that code of {@code user} means by an internal name. It is not initialised. */
  public static Class<?> classNamed(String internalName, Class<?> user) {
    try {
      return Class.forName(internalName.replace('/', '.'), false, user.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw (NoClassDefFoundError) new NoClassDefFoundError(internalName).initCause(e);
    }
  }

  public boolean is(int modifier) {
    return (access & modifier) != 0;
  }

  public boolean isConstructor() {
    return name.equals("<init>");
  }

  public MethodType type() {
    return MethodType.fromMethodDescriptorString(descriptor, owner.getClassLoader());
  }

  /** Its instructions, which nobody may change, or null if it has none. */
  public synchronized @Nullable MethodNode code() {
    if (!parsed && !is(Modifier.NATIVE | Modifier.ABSTRACT)) {
      code = ClassFile.of(owner).parse(this);
    }
    parsed = true;
    return code;
  }

  /** Has the JVM make a virtual or static call, or a new object, for which there is no receiver. */
  public @Nullable Object callAsItIs(@Nullable Object[] arguments) throws Throwable {
    try {
      if (reflected() instanceof Constructor<?> constructor) {
        return constructor.newInstance(arguments);
      }
      var method = (java.lang.reflect.Method) reflected();
      return is(Modifier.STATIC)
          ? method.invoke(null, arguments)
          : method.invoke(arguments[0], Arrays.copyOfRange(arguments, 1, arguments.length));
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  /** Has the JVM call this very method, although the receiver's class may override it. */
  public @Nullable Object callExactly(@Nullable Object[] arguments) throws Throwable {
    if (is(Modifier.STATIC | Modifier.PRIVATE | Modifier.FINAL) || isConstructor()) {
      return callAsItIs(arguments);
    }
    return Internals.trustedLookup()
        .findSpecial(owner, name, type(), owner)
        .asFixedArity()
        .invokeWithArguments(arguments);
  }

  /** The class and the method, as a user would write them. */
  @Override
  public String toString() {
    return isConstructor() ? "new " + owner.getName() : owner.getName() + "." + name;
  }

  private Executable reflected() throws NoSuchMethodException {
    Executable known = reflected;
    if (known == null) {
      Class<?>[] parameters = type().parameterArray();
      known =
          isConstructor()
              ? owner.getDeclaredConstructor(parameters)
              : owner.getDeclaredMethod(name, parameters);
      reflected = Internals.opened(known);
    }
    return known;
  }
}
