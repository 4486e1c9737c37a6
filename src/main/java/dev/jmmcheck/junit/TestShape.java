package dev.jmmcheck.junit;

import dev.jmmcheck.internal.scenario.Refusal;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstanceFactory;
import org.junit.jupiter.api.extension.TestInstancePostProcessor;
import org.junit.platform.commons.support.AnnotationSupport;

/** Refuses a test that JUnit sets up in a way that an execution cannot repeat. */
final class TestShape {
  private static final List<Class<?>> SETTING_UP =
      List.of(
          BeforeAllCallback.class,
          BeforeEachCallback.class,
          BeforeTestExecutionCallback.class,
          TestInstanceFactory.class,
          TestInstancePostProcessor.class);

  private TestShape() {}

  static void requireRepeatable(ExtensionContext test) {
    if (test.getRequiredTestMethod().getParameterCount() > 0) {
      throw new Refusal("it takes parameters, which nothing can inject into each execution");
    }
    requireDeclaredOuterClasses(test.getRequiredTestInstances().getAllInstances());
    for (ExtensionContext level = test; level != null; level = level.getParent().orElse(null)) {
      level.getElement().ifPresent(TestShape::refuseSetUpByExtension);
      if (level.getTestInstanceLifecycle().orElse(null) == TestInstance.Lifecycle.PER_CLASS) {
        refuseInstanceState(level.getRequiredTestClass());
      }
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

  private static void refuseSetUpByExtension(AnnotatedElement element) {
    for (ExtendWith use : AnnotationSupport.findRepeatableAnnotations(element, ExtendWith.class)) {
      for (Class<?> extension : use.value()) {
        if (SETTING_UP.stream().anyMatch(callback -> callback.isAssignableFrom(extension))) {
          throw new Refusal(
              ("the extension %s sets the test up once, which no execution would see: use a"
                      + " @BeforeEach method, or move the check to a class without the extension")
                  .formatted(extension.getName()));
        }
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
