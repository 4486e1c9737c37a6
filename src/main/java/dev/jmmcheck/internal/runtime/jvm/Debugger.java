package dev.jmmcheck.internal.runtime.jvm;

import java.lang.invoke.MethodType;
import java.util.Arrays;

/** Tells whether a debugger may be holding threads still. */
public final class Debugger {
  private Debugger() {}

  /** Whether this JVM accepts one. The public way to ask would load many classes. */
  public static boolean isEnabled() {
    try {
      var options =
          (String[])
              Internals.trustedLookup()
                  .findStatic(
                      Class.forName("jdk.internal.misc.VM"),
                      "getRuntimeArguments",
                      MethodType.methodType(String[].class))
                  .invokeExact();
      return options != null
          && Arrays.stream(options)
              .anyMatch(option -> option.matches("-(agentlib:|agentpath:.*|Xrun)jdwp.*"));
    } catch (Throwable unknown) {
      return false;
    }
  }
}
