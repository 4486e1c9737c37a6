package org.junit.lookalike;

/** A user's class in a test library's package. */
public final class Impostor {
  private Impostor() {}

  public static void touch() {}
}
