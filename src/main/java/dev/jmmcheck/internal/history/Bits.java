package dev.jmmcheck.internal.history;

/** Sets of calls, as the bits of a long. */
final class Bits {
  private Bits() {}

  static long of(int call) {
    return 1L << call;
  }

  static boolean has(long set, int call) {
    return (set >>> call & 1) != 0;
  }

  static boolean within(long part, long whole) {
    return (part & ~whole) == 0;
  }

  static int first(long set) {
    return Long.numberOfTrailingZeros(set);
  }

  static long rest(long set) {
    return set & (set - 1);
  }
}
