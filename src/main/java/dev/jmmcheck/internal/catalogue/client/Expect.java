package dev.jmmcheck.internal.catalogue.client;

/** Assertions for scenarios that ship without a test library. */
public final class Expect {
  private Expect() {}

  public static void that(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError(otherwise);
    }
  }

  public static void equal(String what, long expected, long actual) {
    if (expected != actual) {
      throw new AssertionError(what + ": expected " + expected + " but was " + actual);
    }
  }
}
