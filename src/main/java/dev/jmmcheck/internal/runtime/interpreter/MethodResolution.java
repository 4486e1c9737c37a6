package dev.jmmcheck.internal.runtime.interpreter;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import java.lang.reflect.Modifier;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the method that a call names and the one that it runs, as JVMS 5.4.3 and 5.4.6 say. */
public final class MethodResolution {
  private final Program program;

  public MethodResolution(Program program) {
    this.program = program;
  }

  /** The foreign method that a call names, or null if the class has none. */
  public static @Nullable ForeignMethod resolve(Class<?> named, String nameAndDescriptor) {
    for (Class<?> type = named; type != null; type = type.getSuperclass()) {
      ForeignMethod method = declared(type, nameAndDescriptor);
      if (method != null) {
        return method;
      }
    }
    ForeignMethod found = null;
    for (Class<?> type : interfacesOf(named)) {
      ForeignMethod method = declared(type, nameAndDescriptor);
      if (method != null
          && !method.is(Modifier.STATIC | Modifier.PRIVATE)
          && (found == null || found.owner.isAssignableFrom(type))) {
        found = method;
      }
    }
    return found != null ? found : declared(Object.class, nameAndDescriptor);
  }

  /**
   * The foreign method that a virtual call runs on a receiver, or null if it runs rewritten code.
   */
  public @Nullable ForeignMethod select(Class<?> receiver, ForeignMethod resolved) {
    if (resolved.is(Modifier.PRIVATE | Modifier.FINAL)) {
      return resolved;
    }
    String key = resolved.name.concat(resolved.descriptor);
    boolean inherited = resolved.is(Modifier.PUBLIC | Modifier.PROTECTED);
    for (Class<?> type = receiver; type != null; type = type.getSuperclass()) {
      boolean mayOverride =
          inherited
              || (!Program.hasDefined(type)
                  && type.getPackageName().equals(resolved.owner.getPackageName()));
      if (mayOverride && overridable(type, key) >= 0) {
        return declared(type, key);
      }
    }
    Class<?> best = null;
    for (Class<?> type : interfacesOf(receiver)) {
      int access = overridable(type, key);
      if (access >= 0
          && !Modifier.isAbstract(access)
          && (best == null || best.isAssignableFrom(type))) {
        best = type;
      }
    }
    return best == null ? resolved : declared(best, key);
  }

  /** The modifiers of an instance method that the type declares and is not private, or else -1. */
  private int overridable(Class<?> type, String key) {
    int hidden = Modifier.STATIC | Modifier.PRIVATE;
    ClassInfo outline = Program.hasDefined(type) ? program.outline(type) : null;
    if (outline != null) {
      int access = outline.methods.getOrDefault(key, hidden);
      return (access & hidden) == 0 ? access : -1;
    }
    ForeignMethod method = ClassFile.of(type).declared(key);
    return method == null || method.is(hidden)
        ? -1
        : method.is(Modifier.ABSTRACT) ? Modifier.ABSTRACT : 0;
  }

  private static @Nullable ForeignMethod declared(Class<?> type, String key) {
    return Program.hasDefined(type) ? null : ClassFile.of(type).declared(key);
  }

  private static Set<Class<?>> interfacesOf(Class<?> type) {
    Set<Class<?>> found = new LinkedHashSet<>();
    for (Class<?> next = type; next != null; next = next.getSuperclass()) {
      for (Class<?> direct : next.getInterfaces()) {
        found.add(direct);
        found.addAll(interfacesOf(direct));
      }
    }
    return found;
  }
}
