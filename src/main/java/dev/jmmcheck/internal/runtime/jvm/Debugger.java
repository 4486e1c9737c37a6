package dev.jmmcheck.internal.runtime.jvm;

import java.lang.management.ManagementFactory;

/** Tells whether a debugger may be holding threads still. */
public final class Debugger {
  private Debugger() {}

  /** Whether this JVM accepts one. Asking loads many classes, so ask only when it matters. */
  public static boolean isEnabled() {
    return ModuleLayer.boot().findModule("java.management").isPresent()
        && ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .anyMatch(option -> option.matches("-(agentlib:|agentpath:.*|Xrun)jdwp.*"));
  }
}
