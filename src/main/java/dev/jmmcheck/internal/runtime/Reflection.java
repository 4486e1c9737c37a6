package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.rewrite.ClassInfo;
import dev.jmmcheck.internal.rewrite.ForeignTypes;
import dev.jmmcheck.internal.rewrite.Names;
import dev.jmmcheck.internal.rewrite.Program;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lets through the reflection that cannot hide an access from the engine, and refuses the rest. */
final class Reflection {
  private Reflection() {}

  static void check(@Nullable Object member, Execution execution, LinkedSite site) {
    if (member instanceof Field field) {
      check(field, execution, site);
    } else if (member instanceof Method method && !isVisible(method)) {
      throw execution.refuse(
          site,
          "Method.invoke of %s.%s cannot be checked: call it directly"
              .formatted(method.getDeclaringClass().getName(), method.getName()));
    }
  }

  /** What {@code Field.get} gives, since the JVM's own statics are never set. */
  static @Nullable Object valueOf(
      Field field, @Nullable Object real, Execution execution, LinkedSite site) {
    if (!Modifier.isStatic(field.getModifiers()) || !isRewritten(field.getDeclaringClass())) {
      return real;
    }
    return execution.addresses.readStatic(field.getDeclaringClass(), field.getName(), site);
  }

  /** {@code Class.forName}, which never loads a class of the scenario's that is not rewritten. */
  static Class<?> forName(
      String name, boolean initialize, @Nullable ClassLoader loader, Execution execution)
      throws ClassNotFoundException {
    Program program = execution.linker.program;
    String substitute = Names.substitute(name);
    Class<?> type = Class.forName(substitute, false, substitute.equals(name) ? loader : program);
    if (!initialize) {
      return type;
    }
    ClassInfo info = isRewritten(type) ? program.outline(type) : null;
    if (info == null) {
      return Class.forName(name, true, loader);
    }
    if (info.needsInitialization()) {
      execution.statics.use(
          execution.linker.classState(info), execution.linker.engineSite("forName"));
    }
    return type;
  }

  private static void check(Field field, Execution execution, LinkedSite site) {
    String operation = site.site.operation();
    if (Modifier.isStatic(field.getModifiers())) {
      boolean rewritten = isRewritten(field.getDeclaringClass());
      if (Modifier.isFinal(field.getModifiers()) && (operation.equals("get") || !rewritten)) {
        return;
      }
    } else if (execution.alone) {
      // Real memory is exact until a thread starts.
      execution.statics.requireOrder();
      execution.current.lastReadTick = execution.current.tick;
      if (operation.startsWith("set")) {
        execution.current.changedOldState();
      }
      return;
    }
    throw execution.refuse(
        site,
        "Field.%s of %s.%s cannot be checked: reflection on a field that threads may share is not modelled"
            .formatted(operation, Labels.typeName(field.getDeclaringClass()), field.getName()));
  }

  /** Whether all that the method does to memory goes through hooks. */
  private static boolean isVisible(Method method) {
    Class<?> declaring = method.getDeclaringClass();
    if (isRewritten(declaring)) {
      return !Modifier.isNative(method.getModifiers());
    }
    boolean takesObjects =
        Arrays.stream(method.getParameterTypes())
            .anyMatch(type -> !type.isPrimitive() && type != String.class);
    return !takesObjects
        && !Modifier.isStatic(method.getModifiers())
        && ForeignTypes.isLeaf(declaring.getName().replace('.', '/'));
  }

  private static boolean isRewritten(Class<?> type) {
    return type.getClassLoader() instanceof Program;
  }
}
