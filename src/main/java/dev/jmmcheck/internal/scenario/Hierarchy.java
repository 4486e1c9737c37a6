package dev.jmmcheck.internal.scenario;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks a class and its supertypes in JUnit's order, leaving out the JDK's. */
final class Hierarchy {
  enum Order {
    SUPERCLASS_FIRST,
    SUBCLASS_FIRST
  }

  private Hierarchy() {}

  static boolean isInJdk(Class<?> type) {
    String module = type.getModule().getName();
    return module != null && (module.startsWith("java.") || module.startsWith("jdk."));
  }

  static Set<Class<?>> types(Class<?> type, Order order) {
    Set<Class<?>> types = new LinkedHashSet<>();
    collect(type, order, types);
    return types;
  }

  /** The methods that the class declares or inherits, without those that are overridden. */
  static List<Method> methods(Class<?> type, Order order) {
    List<Method> all = new ArrayList<>();
    for (Class<?> declaring : types(type, order)) {
      List<Method> declared = new ArrayList<>();
      for (Method method : declaring.getDeclaredMethods()) {
        if (!method.isSynthetic()) {
          declared.add(method);
        }
      }
      declared.sort(Hierarchy::compareAsJunitDoes);
      all.addAll(declared);
    }
    List<Method> visible = new ArrayList<>();
    for (Method method : all) {
      if (!isOverridden(method, all)) {
        visible.add(method);
      }
    }
    return visible;
  }

  private static void collect(@Nullable Class<?> type, Order order, Set<Class<?>> types) {
    if (type == null || isInJdk(type)) {
      return;
    }
    if (order == Order.SUPERCLASS_FIRST) {
      collect(type.getSuperclass(), order, types);
    } else {
      types.add(type);
    }
    for (Class<?> implemented : type.getInterfaces()) {
      collect(implemented, order, types);
    }
    if (order == Order.SUPERCLASS_FIRST) {
      types.add(type);
    } else {
      collect(type.getSuperclass(), order, types);
    }
  }

  private static int compareAsJunitDoes(Method a, Method b) {
    int byHash = Integer.compare(a.getName().hashCode(), b.getName().hashCode());
    if (byHash != 0) {
      return byHash;
    }
    int byName = a.getName().compareTo(b.getName());
    return byName != 0 ? byName : a.toString().compareTo(b.toString());
  }

  private static boolean isOverridden(Method upper, List<Method> all) {
    int modifiers = upper.getModifiers();
    if (Modifier.isStatic(modifiers) || Modifier.isPrivate(modifiers)) {
      return false;
    }
    Class<?> above = upper.getDeclaringClass();
    boolean everywhere = Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    for (Method lower : all) {
      Class<?> below = lower.getDeclaringClass();
      if (below != above
          && lower.getName().equals(upper.getName())
          && Arrays.equals(lower.getParameterTypes(), upper.getParameterTypes())
          && (above.isAssignableFrom(below) || (above.isInterface() && !below.isInterface()))
          && (everywhere || below.getPackageName().equals(above.getPackageName()))) {
        return true;
      }
    }
    return false;
  }
}
