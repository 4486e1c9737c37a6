package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.rewrite.classes.Names;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * Throws what the JVM would. A throwable from anywhere else in the interpreter is a fault of ours.
 */
public final class JvmChecks {
  private JvmChecks() {}

  public static Object nonNull(@Nullable Object object) {
    if (object == null) {
      throw new NullPointerException((String) null);
    }
    return object;
  }

  public static @Nullable Object cast(@Nullable Object object, Class<?> type) {
    if (object != null && !type.isInstance(object)) {
      throw new ClassCastException(
          "class "
              + Names.typeName(object.getClass())
              + " cannot be cast to class "
              + type.getName());
    }
    return object;
  }

  public static void checkIndex(Object array, int index) {
    checkIndex(index, Array.getLength(array));
  }

  static void checkIndex(int index, int length) {
    if (index < 0 || index >= length) {
      throw new ArrayIndexOutOfBoundsException(
          "Index " + index + " out of bounds for length " + length);
    }
  }

  public static void checkStore(Object array, @Nullable Object value) {
    if (value != null && !array.getClass().getComponentType().isInstance(value)) {
      throw new ArrayStoreException(value.getClass().getName());
    }
  }

  public static long divisor(long value) {
    if (value == 0) {
      throw new ArithmeticException("/ by zero");
    }
    return value;
  }

  public static IllegalArgumentException argumentMismatch() {
    return new IllegalArgumentException("argument type mismatch");
  }
}
