package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.probe.Probe;
import dev.jmmcheck.internal.runtime.run.Histories;
import org.jspecify.annotations.Nullable;

/** What rewritten code calls in place of {@link Probe}. */
public final class ProbeHooks {
  private ProbeHooks() {}

  public static void noteClient() {
    histories().noteClient();
  }

  public static void open(Runnable judge, boolean lockFree) {
    histories().open(judge, lockFree);
  }

  public static int[] chooseClient(int[] groups, int maxThreads, int maxCalls) {
    return histories().chooseClient(groups, maxThreads, maxCalls);
  }

  public static void invoke(int call) {
    histories().invoke(call);
  }

  public static void respond(int call) {
    histories().respond(call);
  }

  public static void beginDeciding() {
    histories().beginDeciding();
  }

  public static void reportCall(
      int call, String text, int operation, boolean paired, long toFollow) {
    Hooks.execution().checker.reportCall(call, text, operation, paired, toFollow);
  }

  public static void reportResult(int call, String text, @Nullable String type, boolean excused) {
    Hooks.execution().checker.reportResult(call, text, type, excused);
  }

  public static int[] question() {
    return histories().question();
  }

  public static void answer(int fitting, String instead) {
    histories().answer(fitting, instead);
  }

  public static void close() {
    histories().close();
  }

  @SuppressWarnings("DoNotCallSuggester")
  public static RuntimeException refuse(String message) {
    throw histories().refuse(message);
  }

  private static Histories histories() {
    return Hooks.execution().histories;
  }
}
