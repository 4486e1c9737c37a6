package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.V17;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.jvm.Debugger;
import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;

/**
 * Defines the classes of copies, which see what the classes of their originals see.
 *
 * <p>They extend the class on which the JDK builds its reflective accessors. The JVM lets such a
 * class use private members and does not verify it, so a copy keeps the original's instructions,
 * and can save an object that is not yet constructed.
 */
public final class CopyLoader extends ClassLoader {
  static final String SUPERCLASS = Names.RESUMABLE_PREFIX + "Unchecked";

  private static final @Nullable Class<?> UNCHECKED = defineSuperclass();

  /** The class of each copy of one generation, by its binary name, whichever loader has it. */
  private final Map<String, Class<?>> generation;

  private final Map<Class<?>, Copy> defined = new ConcurrentHashMap<>();

  private record Copy(MethodRef original, List<Object> constants) {}

  /** A stack trace shows the name of the loader, so a copy's has that of its original's. */
  CopyLoader(@Nullable String name, ClassLoader parent, Map<String, Class<?>> generation) {
    super(name, parent);
    this.generation = generation;
  }

  static boolean isSupported() {
    return UNCHECKED != null;
  }

  /** The method of which this class holds the copy, or null if it is any other class. */
  static @Nullable MethodRef originalOf(Class<?> type) {
    return type.getClassLoader() instanceof CopyLoader && !type.isHidden()
        ? copyIn(type).original
        : null;
  }

  /** Is called by the initialiser of a copy's class. */
  static Object constant(Class<?> type, int index) {
    return copyIn(type).constants.get(index);
  }

  /** The bootstrap method for a lambda that a copy makes. */
  public static CallSite callSite(Lookup caller, String name, MethodType type, int index) {
    return (CallSite) ((Supplier<?>) constant(caller.lookupClass(), index)).get();
  }

  /**
   * Defines the class of a copy.
   *
   * @param shownName what {@code getName} and stack traces call it
   */
  Class<?> define(
      String name, byte[] bytes, MethodRef original, List<Object> constants, String shownName) {
    Class<?> type = defineClass(name, bytes, 0, bytes.length);
    RawMemory.JVM.putReference(
        type, RawMemory.JVM.objectFieldOffset(Class.class, "name"), shownName);
    defined.put(type, new Copy(original, constants));
    generation.put(name, type);
    return type;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    Class<?> copy = generation.get(name);
    if (copy != null) {
      return copy;
    }
    String internalName = name.replace('.', '/');
    if (internalName.equals(SUPERCLASS)) {
      return Objects.requireNonNull(UNCHECKED);
    }
    boolean isOurs =
        name.startsWith(CopyLoader.class.getPackageName() + ".")
            || internalName.equals(RawFields.UNSAFE);
    return Class.forName(name, false, isOurs ? CopyLoader.class.getClassLoader() : getParent());
  }

  private static Copy copyIn(Class<?> type) {
    return Objects.requireNonNull(((CopyLoader) type.getClassLoader()).defined.get(type));
  }

  /** Only a class in one of reflection's own loaders may extend the JDK's directly. */
  private static @Nullable Class<?> defineSuperclass() {
    var writer = new ClassWriter(0);
    writer.visit(V17, ACC_PUBLIC, SUPERCLASS, null, "jdk/internal/reflect/MagicAccessorImpl", null);
    byte[] bytes = writer.toByteArray();
    var type =
        MethodType.methodType(
            Class.class, String.class, byte[].class, int.class, int.class, ClassLoader.class);
    try {
      // A breakpoint in a method would not stop its copy.
      if (!CopiedFrames.areSupported() || Debugger.isEnabled()) {
        return null;
      }
      return (Class<?>)
          Internals.trustedLookup()
              .findStatic(Class.forName("jdk.internal.reflect.ClassDefiner"), "defineClass", type)
              .invokeExact(SUPERCLASS, bytes, 0, bytes.length, CopyLoader.class.getClassLoader());
    } catch (Throwable unsupported) {
      // Threads do the same job, more slowly.
      return null;
    }
  }
}
