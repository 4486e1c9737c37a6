package dev.jmmcheck.internal.runtime.events;

import static dev.jmmcheck.internal.runtime.jvm.RawMemory.JVM;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.jvm.IdentityHashes;
import dev.jmmcheck.internal.trace.FutureValue;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes an object before the scenario does: an equal string or box, an empty array, or an instance
 * whose constructor has not run. The last two are filled in once the real one has been made.
 */
@SuppressWarnings("ReferenceEquality") // Identity is the subject here.
final class Placeholders {
  private static final Map<Class<?>, Function<String, Object>> VALUES =
      Map.of(
          String.class, text -> new String(text.toCharArray()),
          Boolean.class, Boolean::valueOf,
          Character.class, text -> text.charAt(0),
          Byte.class, Byte::valueOf,
          Short.class, Short::valueOf,
          Integer.class, Integer::valueOf,
          Long.class, Long::valueOf,
          Float.class, Float::valueOf,
          Double.class, Double::valueOf);

  private final Program program;
  private final Map<Class<?>, Boolean> keepThis = new HashMap<>();

  Placeholders(Program program) {
    this.program = program;
  }

  /** Whether the JVM has this one object for its value. */
  static boolean isConstant(Object object) {
    Function<String, Object> parser = VALUES.get(object.getClass());
    if (parser == null) {
      return object instanceof Class<?> type
          ? !type.isHidden() && !type.isPrimitive()
          : object instanceof Enum<?> && !Program.hasDefined(object.getClass());
    }
    // Interning the string itself would make it a constant.
    Object copy = parser.apply(object.toString());
    return (copy instanceof String text ? text.intern() : copy) == object;
  }

  static FutureValue constant(Object object) {
    if (object instanceof Class<?> type) {
      return new FutureValue(Class.class.getName(), type.getName(), null);
    }
    return object instanceof Enum<?> value
        ? new FutureValue(value.getDeclaringClass().getName(), value.name(), null)
        : new FutureValue(object.getClass().getName(), object.toString(), null);
  }

  static String textOf(Object object, int hash) {
    if (VALUES.containsKey(object.getClass())) {
      return object.toString();
    }
    return String.valueOf(object.getClass().isArray() ? Array.getLength(object) : hash);
  }

  /** Gives a new instance the identity hash that the real one would have. */
  static int hashOf(Object placeholder, FutureValue value) {
    if (VALUES.containsKey(placeholder.getClass()) || placeholder.getClass().isArray()) {
      return 0;
    }
    return Integer.parseInt(value.text());
  }

  /** The constant or a placeholder; null if there can be none. */
  @Nullable Object make(FutureValue value) {
    try {
      Class<?> type = Class.forName(Objects.requireNonNull(value.type()), false, program);
      Function<String, Object> parser = VALUES.get(type);
      if (parser != null) {
        Object made = parser.apply(value.text());
        return value.origin() == null && made instanceof String text ? text.intern() : made;
      } else if (type == Class.class) {
        return Class.forName(value.text(), false, program);
      } else if (value.origin() == null) {
        return Program.hasDefined(type) ? null : type.getField(value.text()).get(null);
      }
      int number = Integer.parseInt(value.text());
      if (type.isArray()) {
        return Array.newInstance(type.getComponentType(), number);
      } else if (!keepThis.computeIfAbsent(type, program::constructorsKeepThis)) {
        return null;
      }
      Object made = JVM.allocateInstance(type);
      IdentityHashes.suggest(made, number);
      return made;
    } catch (ReflectiveOperationException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | NegativeArraySizeException e) {
      return null;
    }
  }

  /** Copies the real object into its placeholder, and says whether they are alike then. */
  static boolean fill(Object placeholder, Object made) {
    Class<?> type = made.getClass();
    if (VALUES.containsKey(type)) {
      return placeholder.equals(made);
    } else if (type.isArray()) {
      int length = Array.getLength(placeholder);
      System.arraycopy(made, 0, placeholder, 0, Math.min(length, Array.getLength(made)));
      return length == Array.getLength(made);
    }
    for (; type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          copy(made, placeholder, JVM.objectFieldOffset(type, field.getName()), field.getType());
        }
      }
    }
    return true;
  }

  private static void copy(Object from, Object to, long offset, Class<?> type) {
    if (type.isPrimitive()) {
      ValueType bits = ValueType.valueOf(type.getName().toUpperCase(Locale.ROOT));
      JVM.putBits(to, offset, bits, JVM.getBits(from, offset, bits));
    } else {
      JVM.putReference(to, offset, JVM.getReference(from, offset));
    }
  }
}
