package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.lookup.Modules;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The hooks through which a scenario finds classes by name, and the providers of services. */
public final class LoadingHooks {
  private LoadingHooks() {}

  /** Refuses a class that would run with no hook seeing it. */
  public static @Nullable Class<?> found(@Nullable Class<?> type) {
    Class<?> element = type;
    while (element != null && element.isArray()) {
      element = element.getComponentType();
    }
    if (element != null
        && !(element.getClassLoader() instanceof Program)
        && !Program.mayRunAsItIs(element)) {
      throw Intrinsics.refuse(
          element.getName()
              + " cannot be checked: it comes from another loader than the scenario's own, and so"
              + " is not rewritten");
    }
    return type;
  }

  /** Whether a loader is the scenario's own, or a descendant that adds no provider to it. */
  @SuppressWarnings("ReferenceEquality")
  public static boolean findsSameProviders(ClassLoader loader, Class<?> service) {
    Program program = program();
    ClassLoader ancestor = loader;
    while (ancestor != null && ancestor != program) {
      ancestor = ancestor.getParent();
    }
    String file = "META-INF/services/" + Names.original(service.getName());
    return loader == program
        || (ancestor != null && loader.resources(file).count() == program.resources(file).count());
  }

  /** The fields that the class had before it was rewritten. */
  public static Field[] withoutShadow(Field[] declared) {
    return Arrays.stream(declared)
        .filter(field -> !field.getName().equals(Names.SHADOW_FIELD))
        .toArray(Field[]::new);
  }

  /** The same for its methods. */
  public static Method[] withoutAdded(Method[] declared) {
    return Arrays.stream(declared).filter(method -> !isAdded(method)).toArray(Method[]::new);
  }

  private static boolean isAdded(Method method) {
    String name = method.getName();
    return method.isSynthetic()
        && !method.isBridge()
        && (name.equals("hashCode")
            || name.equals(Names.INITIALIZER)
            || name.startsWith(Names.ADDED_METHOD));
  }

  public static int countProviders(Class<?> service) {
    return program().providersOf(service).size();
  }

  public static Class<?> typeOfProvider(Class<?> service, int index) {
    Executable maker = makerOf(service, index);
    return maker instanceof Method factory ? factory.getReturnType() : maker.getDeclaringClass();
  }

  public static @Nullable Object newProvider(Class<?> service, int index)
      throws ReflectiveOperationException {
    Executable maker = makerOf(service, index);
    maker.setAccessible(true);
    return maker instanceof Method factory
        ? factory.invoke(null)
        : ((Constructor<?>) maker).newInstance();
  }

  private static Executable makerOf(Class<?> service, int index) {
    Program program = program();
    Modules.Provider provider = program.providersOf(service).get(index);
    String reason;
    try {
      Class<?> type = Class.forName(program.substitute(provider.className()), false, program);
      Method factory = provider.mayHaveFactory() ? factoryIn(type) : null;
      if (!(type.getClassLoader() instanceof Program)) {
        reason = "is not rewritten";
      } else if (service.isAssignableFrom(factory == null ? type : factory.getReturnType())) {
        return factory == null ? type.getConstructor() : factory;
      } else {
        reason = "is no subtype of it";
      }
    } catch (ClassNotFoundException e) {
      reason = "is missing";
    } catch (NoSuchMethodException e) {
      reason = "has no public constructor without parameters";
    }
    throw Intrinsics.refuse(
        "the service %s cannot be checked: its provider %s %s"
            .formatted(Names.typeName(service), provider.className(), reason));
  }

  private static @Nullable Method factoryIn(Class<?> type) {
    for (Method method : type.getDeclaredMethods()) {
      if (method.getName().equals("provider")
          && method.getParameterCount() == 0
          && Modifier.isPublic(method.getModifiers())
          && Modifier.isStatic(method.getModifiers())) {
        return method;
      }
    }
    return null;
  }

  private static Program program() {
    return Hooks.execution().linker.program;
  }
}
