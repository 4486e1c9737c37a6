package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.runtime.jvm.Internals;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's primitive statics that never change. Libraries read them through Unsafe to learn, for
 * example, whether unaligned accesses work.
 */
final class JdkConstants {
  /** Their offsets lie above all others. */
  private static final long OFFSETS = 1L << 42;

  private final Map<Long, Field> fields = new HashMap<>();

  /** The offset that stands for a field of a foreign class, or -1 if it is no such constant. */
  long offsetOf(Class<?> holder, String name) {
    for (Field field : holder.getDeclaredFields()) {
      if (field.getName().equals(name) && isConstant(field)) {
        long offset = OFFSETS + Integer.toUnsignedLong((holder.getName() + name).hashCode());
        return fields.computeIfAbsent(offset, unused -> field).equals(field) ? offset : -1;
      }
    }
    return -1;
  }

  /** Null if there is no such constant. */
  @Nullable Object valueAt(Object base, long offset) {
    Field field = offset < OFFSETS ? null : fields.get(offset);
    try {
      return field == null || !field.getDeclaringClass().equals(base)
          ? null
          : Internals.opened(field).get(null);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("the field has been opened", e);
    }
  }

  private static boolean isConstant(Field field) {
    // These are not final, but are set once, from the platform and the JVM's options.
    boolean isSetOnce =
        field.getDeclaringClass().getName().equals("java.nio.Bits")
            && List.of("MAX_MEMORY", "UNALIGNED").contains(field.getName());
    return Modifier.isStatic(field.getModifiers())
        && field.getType().isPrimitive()
        && (isSetOnce || Modifier.isFinal(field.getModifiers()));
  }
}
