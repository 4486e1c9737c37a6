package dev.jmmcheck.internal.graph;

/**
 * The type of a location. Every value travels as a long: a number sign-extended, a float or double
 * as its bits, and a reference as the number of its object, with 0 for null.
 */
public enum ValueType {
  BOOLEAN,
  BYTE,
  SHORT,
  CHAR,
  INT,
  LONG,
  FLOAT,
  DOUBLE,
  REFERENCE;

  /** The integer type of one, two, four or eight bytes. */
  public static ValueType ofSize(int size) {
    return switch (size) {
      case 1 -> BYTE;
      case 2 -> SHORT;
      case 4 -> INT;
      default -> LONG;
    };
  }

  /** The bytes of a primitive value. */
  public int size() {
    return switch (this) {
      case BOOLEAN, BYTE -> 1;
      case SHORT, CHAR -> 2;
      case INT, FLOAT -> 4;
      case LONG, DOUBLE, REFERENCE -> 8;
    };
  }

  public boolean isFloating() {
    return this == FLOAT || this == DOUBLE;
  }

  /** Whether a plain access may be made in two halves. */
  public boolean mayTear() {
    return this == LONG || this == DOUBLE;
  }

  /** The value that has the same bytes in the other order. */
  public long reverseBytes(long value) {
    return narrow(Long.reverseBytes(value) >> (Long.SIZE - Byte.SIZE * size()));
  }

  /** Cuts a value down to what a location of this type holds. */
  public long narrow(long value) {
    return switch (this) {
      case BOOLEAN -> value & 1;
      case BYTE -> (byte) value;
      case SHORT -> (short) value;
      case CHAR -> (char) value;
      case INT, FLOAT -> (int) value;
      case LONG, DOUBLE, REFERENCE -> value;
    };
  }

  long add(long left, long right) {
    return switch (this) {
      case FLOAT ->
          Float.floatToRawIntBits(
              Float.intBitsToFloat((int) left) + Float.intBitsToFloat((int) right));
      case DOUBLE ->
          Double.doubleToRawLongBits(
              Double.longBitsToDouble(left) + Double.longBitsToDouble(right));
      default -> narrow(left + right);
    };
  }
}
