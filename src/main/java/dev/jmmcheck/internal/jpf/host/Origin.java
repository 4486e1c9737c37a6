package dev.jmmcheck.internal.jpf.host;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Whose code a class is, which decides what becomes of its accesses. */
public enum Origin {
  /** Its accesses are events, and its calls are screened. */
  SCENARIO,
  /** A test library: its accesses are no events, and must not race. */
  LIBRARY,
  /** Like a library, but comes from JPF and from the JDK that runs it. */
  JDK,
  /** The checker's own. */
  DRIVER;

  private static final List<String> LIBRARIES =
      List.of("org.junit.", "org.opentest4j.", "org.assertj.");
  private static final List<String> SYSTEM = List.of("java.", "jdk.internal.", "gov.nasa.jpf.");
  private static final Set<String> JDK_PACKAGES =
      ModuleLayer.boot().modules().stream()
          .flatMap(module -> module.getPackages().stream())
          .collect(Collectors.toSet());

  /** Classifies a binary name. */
  public static Origin of(String className) {
    if (className.startsWith("dev.jmmcheck.internal.jpf.driver.")) {
      return DRIVER;
    }
    String packageName = className.substring(0, Math.max(0, className.lastIndexOf('.')));
    if (JDK_PACKAGES.contains(packageName) || SYSTEM.stream().anyMatch(className::startsWith)) {
      return JDK;
    }
    return LIBRARIES.stream().anyMatch(className::startsWith) ? LIBRARY : SCENARIO;
  }
}
