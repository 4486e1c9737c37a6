package dev.jmmcheck.internal.jpf.host;

/** Replaces RunJPF.jar's exit code, which is 0 even after a violation or a crash. */
public final class ExitCode {
  private static final int NO_VERDICT = 2;

  private static volatile int code = NO_VERDICT;

  private ExitCode() {}

  static void install() {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> Runtime.getRuntime().halt(code)));
  }

  public static void set(int verdict) {
    code = verdict;
  }
}
