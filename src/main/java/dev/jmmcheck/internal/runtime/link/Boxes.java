package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.graph.ValueType;
import java.lang.invoke.WrongMethodTypeException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Converts between boxed primitives and bits, widening as a VarHandle call does. */
public final class Boxes {
  private Boxes() {}

  public static Object box(long bits, ValueType type) {
    return switch (type) {
      case BOOLEAN -> Boolean.valueOf(bits != 0);
      case BYTE -> Byte.valueOf((byte) bits);
      case SHORT -> Short.valueOf((short) bits);
      case CHAR -> Character.valueOf((char) bits);
      case INT -> Integer.valueOf((int) bits);
      case FLOAT -> Float.valueOf(Float.intBitsToFloat((int) bits));
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(bits));
      case LONG, REFERENCE -> Long.valueOf(bits);
    };
  }

  public static long bitsOf(Number number) {
    if (number instanceof Float value) {
      return Float.floatToRawIntBits(value);
    }
    return number instanceof Double value ? Double.doubleToRawLongBits(value) : number.longValue();
  }

  public static long unbox(@Nullable Object boxed, ValueType type) {
    if (type == ValueType.INT && boxed instanceof Integer value) {
      return value;
    }
    ValueType given = typeOf(boxed);
    if (boxed instanceof Boolean value && type == ValueType.BOOLEAN) {
      return value ? 1 : 0;
    }
    if (given == ValueType.BOOLEAN
        || given.compareTo(type) > 0
        || (type == ValueType.CHAR && given != type)) {
      throw new WrongMethodTypeException("cannot convert " + name(given) + " to " + name(type));
    }
    Number number = boxed instanceof Character value ? Integer.valueOf(value) : (Number) boxed;
    if (number == null) {
      throw new NullPointerException("null is no " + name(type));
    }
    return switch (type) {
      case FLOAT -> Float.floatToRawIntBits(number.floatValue());
      case DOUBLE -> Double.doubleToRawLongBits(number.doubleValue());
      default -> number.longValue();
    };
  }

  private static ValueType typeOf(@Nullable Object boxed) {
    if (boxed instanceof Integer) {
      return ValueType.INT;
    } else if (boxed instanceof Long) {
      return ValueType.LONG;
    } else if (boxed instanceof Boolean) {
      return ValueType.BOOLEAN;
    } else if (boxed instanceof Byte || boxed == null) {
      return ValueType.BYTE;
    } else if (boxed instanceof Short) {
      return ValueType.SHORT;
    } else if (boxed instanceof Character) {
      return ValueType.CHAR;
    } else if (boxed instanceof Float) {
      return ValueType.FLOAT;
    }
    return boxed instanceof Double ? ValueType.DOUBLE : ValueType.REFERENCE;
  }

  private static String name(ValueType type) {
    return type.name().toLowerCase(Locale.ROOT);
  }
}
