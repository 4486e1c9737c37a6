package dev.jmmcheck.internal.scenario;

import dev.jmmcheck.internal.scenario.Hierarchy.Order;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/** The JUnit set-up and tear-down methods of one class, each list in the order that it runs. */
record Lifecycle(
    List<Method> beforeAll,
    List<Method> beforeEach,
    List<Method> afterEach,
    List<Method> afterAll) {
  private static final String JUPITER = "org.junit.jupiter.api.";

  static Lifecycle of(Class<?> type, Annotations annotations) {
    refuseManagedFields(type, annotations);
    List<Method> downwards = Hierarchy.methods(type, Order.SUPERCLASS_FIRST);
    List<Method> upwards = Hierarchy.methods(type, Order.SUBCLASS_FIRST);
    return new Lifecycle(
        annotated(downwards, "BeforeAll", annotations),
        annotated(downwards, "BeforeEach", annotations),
        annotated(upwards, "AfterEach", annotations),
        annotated(upwards, "AfterAll", annotations));
  }

  private static List<Method> annotated(
      List<Method> methods, String annotation, Annotations annotations) {
    List<Method> found = new ArrayList<>();
    for (Method method : methods) {
      if (!annotations.on(method).contains(JUPITER.concat(annotation))) {
        continue;
      }
      String label =
          "@%s method %s#%s"
              .formatted(annotation, method.getDeclaringClass().getName(), method.getName());
      if (method.getParameterCount() > 0) {
        throw new Refusal(
            label + " takes parameters, which nothing can inject into each execution");
      }
      if (annotation.endsWith("All") && !Modifier.isStatic(method.getModifiers())) {
        throw new Refusal(
            label + " must be static: each execution has its own instance, unlike with PER_CLASS");
      }
      method.setAccessible(true);
      found.add(method);
    }
    return List.copyOf(found);
  }

  private static void refuseManagedFields(Class<?> type, Annotations annotations) {
    for (Class<?> declaring : Hierarchy.types(type, Order.SUBCLASS_FIRST)) {
      for (Field field : declaring.getDeclaredFields()) {
        for (String annotation : annotations.on(field)) {
          if (annotation.startsWith("org.junit.")
              && !registersPassiveExtension(field, annotation)) {
            throw new Refusal(
                ("field %s.%s is managed by JUnit (@%s), which cannot be done in each execution:"
                        + " set it in a @BeforeEach method, or move the check to another class")
                    .formatted(
                        declaring.getName(),
                        field.getName(),
                        annotation.substring(annotation.lastIndexOf('.') + 1)));
          }
        }
      }
    }
  }

  private static boolean registersPassiveExtension(Field field, String annotation) {
    return (annotation.equals(JUPITER + "extension.RegisterExtension")
            || annotation.equals(JUPITER + "Order"))
        && JunitTypes.isExtension(field.getType())
        && JunitTypes.activeKindsOf(field.getType()).isEmpty();
  }
}
