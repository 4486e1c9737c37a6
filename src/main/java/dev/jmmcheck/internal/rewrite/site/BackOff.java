package dev.jmmcheck.internal.rewrite.site;

/** Flags that say what the delays of a loop decide, besides how long a thread spins. */
public final class BackOff {
  /** Whether, or for how long, it sleeps. */
  public static final int SLEEPS = 1;

  /** Whether, or for how long, it parks. */
  public static final int PARKS = 2;

  /** A later pause may throw, as on a product that has overflowed or on a bound of 0. */
  public static final int MAY_THROW = 4;

  private BackOff() {}
}
