package dev.jmmcheck.internal.scenario;

import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Classifies JUnit's types by name, since JUnit need not be on the checker's class path. */
public final class JunitTypes {
  private static final String EXTENSION_API = "org.junit.jupiter.api.extension.";

  /**
   * The kinds of extension that neither run code around a test nor change its result. A resolver
   * and a template provider act only on parameters and templates, which are refused themselves.
   */
  private static final Set<String> PASSIVE_KINDS =
      Set.of(
          "ExecutionCondition",
          "TestWatcher",
          "PreInterruptCallback",
          "ParameterResolver",
          "TestTemplateInvocationContextProvider",
          "ClassTemplateInvocationContextProvider",
          "TestInstantiationAwareExtension",
          "Extension");

  private static final Set<String> FAILED_ASSUMPTIONS =
      Set.of(
          "org.opentest4j.TestAbortedException", "org.junit.internal.AssumptionViolatedException");

  private JunitTypes() {}

  /**
   * The simple names of JUnit's interfaces through which an extension could change a test. One that
   * is not known here, as from a newer JUnit, is among them.
   */
  public static SortedSet<String> activeKindsOf(Class<?> extension) {
    SortedSet<String> kinds = new TreeSet<>();
    for (Class<?> type : Hierarchy.types(extension, Hierarchy.Order.SUBCLASS_FIRST)) {
      if (type.isInterface()
          && type.getName().startsWith("org.junit.")
          && isExtension(type)
          && !PASSIVE_KINDS.contains(type.getName().replace(EXTENSION_API, ""))) {
        kinds.add(type.getSimpleName());
      }
    }
    return kinds;
  }

  /** Whether JUnit skips a test that throws this class. */
  public static boolean isFailedAssumption(Class<?> thrown) {
    for (Class<?> type = thrown; type != null; type = type.getSuperclass()) {
      if (FAILED_ASSUMPTIONS.contains(type.getName())) {
        return true;
      }
    }
    return false;
  }

  static boolean isExtension(Class<?> type) {
    return Hierarchy.types(type, Hierarchy.Order.SUBCLASS_FIRST).stream()
        .anyMatch(supertype -> supertype.getName().equals(EXTENSION_API + "Extension"));
  }
}
