package dev.jmmcheck.internal.trace;

import org.jspecify.annotations.Nullable;

/**
 * The value of a read that comes before its write, in a form from which any run can get it.
 *
 * @param type the class of an object; null for a primitive and for the null reference
 * @param text a primitive's bits; the text of a string, a box, an enum or a class; an array's
 *     length; or else the object's identity hash
 * @param origin which thread gets the object, where, and on which pass; null for a constant
 */
public record FutureValue(@Nullable String type, String text, @Nullable String origin) {
  public static FutureValue ofBits(long bits) {
    return new FutureValue(null, Long.toString(bits), null);
  }
}
