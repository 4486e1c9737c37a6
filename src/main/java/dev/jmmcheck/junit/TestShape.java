package dev.jmmcheck.junit;

import dev.jmmcheck.internal.scenario.JunitTypes;
import dev.jmmcheck.internal.scenario.Refusal;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Refuses a test that JUnit runs in a way that an execution cannot repeat. */
final class TestShape {
  /** The types of segment in the unique id of a test that JUnit runs once and as it is written. */
  private static final Set<String> PLAIN_SEGMENTS =
      Set.of("engine", "class", "nested-class", "fq-nested-class", "method");

  private static final Set<Class<?>> OUR_EXTENSIONS =
      Set.of(ModelCheckExtension.class, ReplayExtension.class);

  private TestShape() {}

  static void requireRepeatable(ExtensionContext test) {
    for (ExtensionContext level = test; level != null; level = level.getParent().orElse(null)) {
      refuseTemplate(level.getUniqueId());
    }
    if (test.getRequiredTestMethod().getParameterCount() > 0) {
      throw new Refusal("it takes parameters, which nothing can inject into each execution");
    }
    requireDeclaredOuterClasses(test.getRequiredTestInstances().getAllInstances());
    for (ExtensionContext level = test; level != null; level = level.getParent().orElse(null)) {

      if (level.getTestInstanceLifecycle().orElse(null) == TestInstance.Lifecycle.PER_CLASS) {
        refuseInstanceState(level.getRequiredTestClass());
      }
    }
    RegisteredExtensions.of(test).forEach(TestShape::refuseIfActive);
  }

  /** A template can add extensions and arguments to each run, and nothing shows which. */
  private static void refuseTemplate(String uniqueId) {
    // Brackets and colons within a segment are encoded.
    String segment = uniqueId.substring(uniqueId.lastIndexOf('[') + 1, uniqueId.lastIndexOf(':'));
    if (!PLAIN_SEGMENTS.contains(segment)) {
      throw new Refusal(
          ("JUnit runs it as a %s, like a repeated or parameterized test or class; call Checker"
                  + " from such a test instead")
              .formatted(segment.replace('-', ' ')));
    }
  }

  private static void refuseIfActive(Class<?> extension) {
    Set<String> kinds = JunitTypes.activeKindsOf(extension);
    if (!kinds.isEmpty() && !OUR_EXTENSIONS.contains(extension)) {
      throw new Refusal(
          ("the extension %s (%s) would run once around the whole check, and in no execution: use"
                  + " @BeforeEach and @AfterEach methods, or keep the extension off this test")
              .formatted(extension.getName(), String.join(", ", kinds)));
    }
  }

  /** A scenario names only the innermost class, so its outer instances are of the declared ones. */
  private static void requireDeclaredOuterClasses(List<Object> instances) {
    for (int depth = 1; depth < instances.size(); depth++) {
      Class<?> inner = instances.get(depth).getClass();
      Class<?> outer = instances.get(depth - 1).getClass();
      if (!outer.equals(inner.getDeclaringClass())) {
        throw new Refusal(
            "%s inherits the @Nested class %s; move the check out of the nested class"
                .formatted(outer.getName(), inner.getName()));
      }
    }
  }

  private static void refuseInstanceState(Class<?> type) {
    for (Class<?> declaring = type; declaring != null; declaring = declaring.getSuperclass()) {
      for (Field field : declaring.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
          throw new Refusal(
              "PER_CLASS shares the field %s.%s among tests, which executions cannot do"
                  .formatted(declaring.getName(), field.getName()));
        }
      }
    }
  }
}
