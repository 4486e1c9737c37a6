package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognises the classes whose statics no execution can change. */
public final class Constants {
  private static final int MAX_DEPTH = 3;

  /** The superclasses that have no field that changes. */
  private static final Set<Class<?>> STATELESS =
      Set.of(Object.class, Number.class, Record.class, Enum.class);

  private Constants() {}

  public static boolean holdsOnlyConstants(ClassState state, Linker linker) {
    for (int i = 0; i < state.statics.size(); i++) {
      FieldRef field = state.statics.get(i);
      // An enum only ever hands out copies of the array of its constants.
      boolean enumValues = state.type.isEnum() && field.name().endsWith("$VALUES");
      // Only the JDK's serialisation would read this, and it does not see the engine's statics.
      boolean unread =
          Names.isCopy(state.info.name) && field.name().equals("serialPersistentFields");
      if (!enumValues
          && !unread
          && !(field.isFinal() && isImmutable(state.references[i], linker, 0))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isImmutable(@Nullable Object value, Linker linker, int depth) {
    if (value == null) {
      return true;
    }
    Traits traits = linker.traits(value.getClass());
    if (traits.shadowOffset < 0) {
      return traits.isValue
          || value.getClass() == Object.class
          || value instanceof VarHandle
          || value instanceof Member
          || value instanceof MethodType
          || value instanceof MethodHandles.Lookup
          || isLambdaWithoutCaptures(traits.type)
          || traits
              .type
              .getName()
              .equals("sun.util.logging.internal.LoggingProviderImpl$JULWrapper")
          || traits.type.getName().equals("java.util.logging.Logger");
    }
    if (!isStateless(traits.foreignType) && !Names.isStandIn(traits.type.getName())) {
      return false;
    }
    ClassInfo type = linker.program.outline(value.getClass());
    for (; type != null && type.isRewritten(); type = type.superclass()) {
      for (FieldRef field : type.fields()) {
        if (!field.isStatic() && !holdsImmutable(value, field, linker, depth)) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isStateless(@Nullable Class<?> foreign) {
    if (foreign == null) {
      return true;
    }
    // Reflection hides the fields of some classes in other packages.
    return (STATELESS.contains(foreign)
            || (foreign.getPackageName().equals("java.util") && !hasInstanceField(foreign)))
        && isStateless(foreign.getSuperclass());
  }

  private static boolean isLambdaWithoutCaptures(Class<?> type) {
    return type.isHidden() && type.getSuperclass() == Object.class && !hasInstanceField(type);
  }

  private static boolean hasInstanceField(Class<?> type) {
    return Stream.of(type.getDeclaredFields())
        .anyMatch(field -> !Modifier.isStatic(field.getModifiers()));
  }

  private static boolean holdsImmutable(Object holder, FieldRef field, Linker linker, int depth) {
    if (!linker.field(field).isFinal || depth == MAX_DEPTH) {
      return false;
    }
    return field.type() != ValueType.REFERENCE
        || isImmutable(
            RawMemory.JVM.getReference(holder, linker.field(field).offset), linker, depth + 1);
  }
}
