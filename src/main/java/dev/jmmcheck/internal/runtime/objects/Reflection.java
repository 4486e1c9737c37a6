package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.audit.Audit;
import dev.jmmcheck.internal.rewrite.audit.Effect;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.sync.ClassInitialization;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Lets through the reflection that cannot hide an access from the engine, and refuses the rest. */
public final class Reflection {
  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final EarlyInitialization early;
  private final ClassInitialization classes;
  private final Addresses addresses;

  public Reflection(
      Linker linker,
      RunState run,
      RunPhase phase,
      Termination termination,
      EarlyInitialization early,
      ClassInitialization classes,
      Addresses addresses) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.early = early;
    this.classes = classes;
    this.addresses = addresses;
  }

  public void check(@Nullable Object member, LinkedSite site) {
    if (member instanceof Field field) {
      check(field, site);
    } else if (member instanceof Constructor<?> constructor && !isVisible(constructor)) {
      throw termination.refuse(
          site,
          "Constructor.newInstance of %s cannot be checked: call it directly"
              .formatted(constructor.getName()));
    } else if (member instanceof Method method && !isVisible(method)) {
      throw termination.refuse(
          site,
          "Method.invoke of %s.%s cannot be checked: call it directly"
              .formatted(method.getDeclaringClass().getName(), method.getName()));
    }
  }

  /** What {@code Field.get} gives, since the JVM's own statics are never set. */
  public @Nullable Object valueOf(Field field, @Nullable Object real, LinkedSite site) {
    if (!Modifier.isStatic(field.getModifiers()) || !isRewritten(field.getDeclaringClass())) {
      return real;
    }
    return addresses.readStatic(field.getDeclaringClass(), field.getName(), site);
  }

  /** {@code Class.forName}, which never loads a class of the scenario's that is not rewritten. */
  public Class<?> forName(String name, boolean initialize, @Nullable ClassLoader loader)
      throws ClassNotFoundException {
    Program program = linker.program;
    String substitute = program.substitute(name);
    Class<?> type = Class.forName(substitute, false, substitute.equals(name) ? loader : program);
    if (!initialize) {
      return type;
    }
    ClassInfo info = isRewritten(type) ? program.outline(type) : null;
    if (info == null) {
      return Class.forName(name, true, loader);
    }
    if (info.needsInitialization()) {
      classes.use(linker.classState(info), linker.engineSite("forName"));
    }
    return type;
  }

  private void check(Field field, LinkedSite site) {
    String operation = site.site.operation();
    if (Modifier.isStatic(field.getModifiers())) {
      boolean rewritten = isRewritten(field.getDeclaringClass());
      if (Modifier.isFinal(field.getModifiers()) && (operation.equals("get") || !rewritten)) {
        return;
      }
    } else if (phase.isAlone()) {
      // Real memory is exact until a thread starts.
      early.requireOrder();
      run.current().noteRead();
      if (operation.startsWith("set")) {
        run.current().changedOldState();
      }
      return;
    }
    throw termination.refuse(
        site,
        "Field.%s of %s.%s cannot be checked: reflection on a field that threads may share is not modelled"
            .formatted(operation, Names.typeName(field.getDeclaringClass()), field.getName()));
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
        && (Audit.isValue(declaring.getName().replace('.', '/'))
            || declaring.isAnnotation()
            || Enum.class.isAssignableFrom(declaring));
  }

  private static boolean isVisible(Constructor<?> constructor) {
    Class<?> declaring = constructor.getDeclaringClass();
    String name = Type.getInternalName(declaring);
    return isRewritten(declaring)
        || Throwable.class.isAssignableFrom(declaring)
        || (Audit.of(name, "<init>", Type.getConstructorDescriptor(constructor)).effect()
                != Effect.REFUSED
            && Arrays.stream(constructor.getParameterTypes())
                .allMatch(type -> type.isPrimitive() || type == String.class));
  }

  private static boolean isRewritten(Class<?> type) {
    return type.getClassLoader() instanceof Program;
  }
}
