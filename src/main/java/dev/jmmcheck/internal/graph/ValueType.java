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
