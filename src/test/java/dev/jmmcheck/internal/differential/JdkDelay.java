package dev.jmmcheck.internal.differential;

/** Is put into {@code java.base} by {@link DelayedJdk}, where the JDK's classes can call it. */
public final class JdkDelay {
  public static volatile Runnable action;

  private JdkDelay() {}

  public static void delay() {
    Runnable current = action;
    if (current != null) {
      current.run();
    }
  }
}
